// The solver of `redfield` and `forster`: master equations for states in harmonic baths.
import type { Theory } from "../../engine/master.js";
import { quadraticOf, type VibronicPotential } from "../../engine/potential.js";
import { byGroup, summed } from "../../engine/series.js";
import { brief } from "../../job/errors.js";
import { LIMITS } from "../../job/limits.js";
import { emptyDiagnostics } from "../../job/result.js";
import { certain, type Estimates } from "../../problem/estimates.js";
import { type Problem, type ProductStart, potentialOf, type Times } from "../../problem/problem.js";
import { type Context, performEach } from "../../workers/context.js";
import { normError, unconvergedWarnings } from "../convergence.js";
import { coupledChannels, NO_CONTINUUM } from "../hierarchy/baths.js";
import { adiabaticWarnings } from "../hierarchy/start.js";
import { defineSolver, type Obstacle, OutOfReach, type Solver } from "../solver.js";
import { solveMaster } from "./converge.js";
import { assumptionWarnings } from "./doubts.js";
import { type Options, requestOf } from "./request.js";

type InBaths = Problem<ProductStart, Times>;

function systemObstacle(problem: Problem, theory: Theory, { bath }: Options): Obstacle | undefined {
  const potential = potentialOf(problem, true);
  if (potential.kind !== "vibronic" || quadraticOf(potential).length > 0) {
    const reason = `${theory} needs states that are linearly coupled to harmonic modes, as in spin-boson, fmo or a linear vibronic model`;
    return { path: ["method"], reason };
  }
  if (bath === "continuum" && !problem.system.continuum) return NO_CONTINUUM;
  const channels = coupledChannels(potential);
  if (channels.length * potential.states ** 2 > LIMITS.masterElements) {
    const reason = `${channels.length} coupling matrices of ${potential.states} states are more than the limit of ${brief(LIMITS.masterElements)} elements for ${theory}`;
    return { path: ["method"], reason };
  }
  const modulatesCoupling = channels.some(({ operator }) =>
    operator.some(({ row, column, value }) => row !== column && value !== 0),
  );
  if (theory === "redfield" || !modulatesCoupling) return undefined;
  const reason = "forster needs constant couplings between the states, and here a mode changes one; use redfield";
  return { path: ["method"], reason };
}

function startObstacle({ start, laser }: InBaths, theory: Theory): Obstacle | undefined {
  if (laser && theory === "forster")
    return { path: ["pulses"], reason: "forster takes no laser pulses; start in the excited state, or use redfield" };
  if (start.nuclei.kind === "wigner") return undefined;
  return {
    path: ["initial", "nuclei", "kind"],
    reason: `${theory} needs a bath in thermal equilibrium, which is wigner`,
  };
}

async function solve(problem: InBaths, theory: Theory, options: Options, context: Context): Promise<Estimates> {
  const [{ engine }, potential] = [context.pool, potentialOf(problem, true) as VibronicPotential];
  const request = requestOf(engine, problem, theory, options);
  const [solution] = await performEach(solveMaster, [request], context);
  if (typeof solution === "string") throw new OutOfReach(solution);
  const { errorEstimate, step } = solution;
  const series = summed(solution.series, byGroup(problem.system.groups));
  const warnings = [
    ...assumptionWarnings(request, solution),
    ...unconvergedWarnings(errorEstimate, options.tolerance, theory),
    ...adiabaticWarnings(engine, potential, problem.start, options.tolerance, theory),
  ];
  const maxNormError = normError(series, /^population\./);
  return {
    series: certain(series),
    diagnostics: { ...emptyDiagnostics(), step, errorEstimate, maxNormError, warnings },
  };
}

export function byMasterEquation(theory: Theory, options: Options): Solver {
  return defineSolver(
    {
      name: theory,
      solver: "master-equation",
      starts: ["product"],
      schedules: ["times"],
      measures: ["electronic"],
      system: (problem) => systemObstacle(problem, theory, options),
    },
    {
      operation: solveMaster.name,
      obstacle: (problem) => startObstacle(problem, theory),
      cost: () => ({ remark: "It follows one density matrix, and halves its step until two runs agree." }),
      solve: (problem, context) => solve(problem, theory, options, context),
    },
  );
}
