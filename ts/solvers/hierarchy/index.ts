// The solver for a few states in harmonic baths: the hierarchical equations of motion.
import type { Engine, OperatorElement } from "../../engine/engine.js";
import { MAX_TERMS } from "../../engine/hierarchy.js";
import { quadraticOf, type VibronicPotential } from "../../engine/potential.js";
import { byGroup, summed } from "../../engine/series.js";
import { LIMITS } from "../../job/limits.js";
import { emptyDiagnostics } from "../../job/result.js";
import type { Continuum } from "../../models/continuum.js";
import { certain, type Estimates } from "../../problem/estimates.js";
import { ofKind } from "../../problem/observable.js";
import { type Problem, type ProductStart, potentialOf, type ThermalStart, type Times } from "../../problem/problem.js";
import { type Context, shareOut } from "../../workers/context.js";
import type { Report } from "../../workers/operation.js";
import { normError, unconvergedWarnings } from "../convergence.js";
import { driveOf } from "../drive.js";
import { type Cost, defineSolver, type Obstacle, OutOfReach, type Solver } from "../solver.js";
import { attached, continuumWarning, coupledChannels } from "./baths.js";
import { normOf } from "./experiments.js";
import { type BathSolution, solveLevel } from "./level.js";
import { converge } from "./solve.js";
import { adiabaticWarnings, startingDensity } from "./start.js";
import { type BathProblem, type Experiment, sectorsOf } from "./system.js";

/** Up to so many periods of each bath's fastest mode, or modes if those are fewer, the modes are taken as they are. */
const FEW_OSCILLATIONS = 10;

type Form = "modes" | "continuum";
/** How the job asks to take the baths. */
type Treatment = Form | undefined;
type InBaths = Problem<ProductStart | ThermalStart, Times>;

function vibronic(problem: Problem): VibronicPotential {
  return potentialOf(problem, true) as VibronicPotential;
}

function systemObstacle(problem: Problem, bath: Treatment): Obstacle | undefined {
  const potential = potentialOf(problem, true);
  if (potential.kind !== "vibronic" || problem.system.levelSpacing) {
    const reason = "applies only to a few states that are linearly coupled to harmonic modes";
    return { path: ["method", "bath"], reason, otherSystem: true };
  }
  if (quadraticOf(potential).length > 0) {
    const reason =
      "the hierarchy of exact needs couplings that are linear in the modes, and this model has quadratic terms";
    return { path: ["model"], reason };
  }
  const baths = coupledChannels(potential).length;
  const excess =
    (potential.states > LIMITS.hierarchyStates &&
      `${LIMITS.hierarchyStates} states in a bath, and this model has ${potential.states}`) ||
    (baths > MAX_TERMS / 2 &&
      `${MAX_TERMS / 2} baths, and the modes of this model couple through ${baths} different matrices`);
  if (excess) return { path: ["method"], reason: `exact takes at most ${excess}` };
  if (bath !== "continuum" || problem.system.continuum) return undefined;
  return {
    path: ["method", "bath"],
    reason: "continuum needs a bath with a spectral density, and this model has only discrete modes",
  };
}

function startObstacle(problem: InBaths, bath: Treatment): Obstacle | undefined {
  const { start, system } = problem;
  if (start.kind === "product") {
    const reason = "exact needs a bath in thermal equilibrium, which is wigner";
    return start.nuclei.kind === "wigner" ? undefined : { path: ["initial", "nuclei", "kind"], reason };
  }
  const { constant, channels, states } = vibronic(problem);
  const sectors = new Set(sectorsOf([...constant, ...channels.flatMap(({ operator }) => operator)], states));
  const lack =
    ((bath === "modes" || !system.continuum) && "which takes a continuum, and not discrete modes") ||
    (sectors.size > 1 && "and nothing couples some of these states to the others");
  if (!lack) return undefined;
  return { path: ["method"], reason: `exact finds the equilibrium by letting the states relax in their bath, ${lack}` };
}

/** The ways to take the baths, in the order in which they are tried. A Debye tail makes many modes hopeless. */
function formsOf(problem: InBaths, bath: Treatment): Form[] {
  const { system, start, schedule } = problem;
  if (bath || !system.continuum) return [bath ?? "modes"];
  const { channels } = system.continuum;
  const oscillations = channels.reduce((sum, { modes }) => {
    const highest = modes.reduce((most, { frequency }) => Math.max(most, frequency), 0);
    return sum + Math.min(modes.length, (highest * schedule.end) / (2 * Math.PI));
  }, 0);
  const hasTail = channels.some(({ densities }) => densities.some(({ density }) => density.kind === "debye"));
  return start.kind === "thermal" || (hasTail && oscillations > FEW_OSCILLATIONS)
    ? ["continuum"]
    : ["modes", "continuum"];
}

/** A correlation function is solved for operators of unit norm, and `scale` restores them. */
function experimentOf(engine: Engine, problem: InBaths): { experiment: Experiment; scale: number } {
  const [{ start }, potential] = [problem, vibronic(problem)];
  if (start.kind === "product") {
    const drive = driveOf(engine, potential, { ...problem, start })?.drive;
    return { experiment: { kind: "dynamics", density: startingDensity(engine, potential, start), drive }, scale: 1 };
  }
  const [{ states }, [{ operator: b }]] = [potential, ofKind(problem.observables, "correlation")];
  const a = Array.from({ length: states ** 2 }, (_, at): OperatorElement => {
    const [re, im] = start.operator.subarray(2 * at);
    return { row: Math.floor(at / states), column: at % states, re, im };
  });
  const [first, second] = [a, b].map(normOf);
  const experiment: Experiment = {
    kind: "correlation",
    a: start.operator.map((value) => value / first),
    b: b.map((element) => ({ ...element, re: element.re / second, im: element.im / second })),
  };
  return { experiment, scale: first * second };
}

async function solve(problem: InBaths, tolerance: number, bath: Treatment, context: Context): Promise<Estimates> {
  const [{ start, schedule, system }, potential, { engine }] = [problem, vibronic(problem), context.pool];
  const { experiment, scale } = experimentOf(engine, problem);
  const { end, points, times = Array.from({ length: points }, (_, point) => (end * point) / (points - 1)) } = schedule;
  const posed = (form: Form): BathProblem => {
    const center = start.kind === "product" ? start.nuclei.center : undefined;
    const continuum = form === "continuum" ? system.continuum : undefined;
    return { ...attached(potential, continuum, center), beta: start.beta, experiment, times };
  };
  const [forms, key] = [formsOf(problem, bath), `${solveLevel.name}.0`];
  const find = async (report: Report): Promise<BathSolution & { form?: Form }> => {
    let refusal = "";
    for (const form of forms) {
      const found = await converge(posed(form), tolerance, `${key}.${form}`, {
        ...context,
        report,
      });
      if (typeof found !== "string") return { ...found, form };
      refusal = found;
    }
    throw new OutOfReach(refusal);
  };
  // The checkpoints of release 0.1 name no form.
  const [{ form = forms[0], errorEstimate, step, terms, auxiliaries, ...solution }] = await shareOut(
    1,
    context,
    (_, report) => context.ledger.recall(key, () => find(report)),
  );
  const diagnostics = {
    ...emptyDiagnostics(),
    step,
    errorEstimate: scale * errorEstimate,
    hierarchy: { bath: form, terms, auxiliaries },
    warnings: unconvergedWarnings(scale * errorEstimate, scale * tolerance),
  };
  if (form === "continuum")
    diagnostics.warnings.push(continuumWarning(engine, system.continuum as Continuum, posed(form)));
  if (start.kind === "thermal") return { series: certain(solution.series, scale), diagnostics };
  diagnostics.warnings.push(...adiabaticWarnings(engine, potential, start, tolerance));
  const series = summed(solution.series, byGroup(system.groups));
  return { series: certain(series), diagnostics: { ...diagnostics, maxNormError: normError(series, /^population\./) } };
}

function costOf(problem: InBaths, bath: Treatment): Cost {
  const { length } = coupledChannels(vibronic(problem));
  const form = formsOf(problem, bath)[0] === "continuum" ? "a continuum" : "discrete modes";
  return {
    remark: `It takes ${length} ${length === 1 ? "bath" : "baths"} as ${form}, and deepens until it converges. The time grows steeply with the coupling, and as the temperature falls.`,
  };
}

export function takesContinuum(bath: Treatment, problem: Problem): boolean {
  if (!problem.system.continuum || problem.schedule.kind !== "times") return false;
  return formsOf(problem as InBaths, bath)[0] === "continuum";
}

export function byHierarchy(tolerance: number, bath: Treatment): Solver {
  return defineSolver(
    {
      name: "exact in a bath",
      solver: "hierarchy",
      starts: ["product", "thermal"],
      schedules: ["times"],
      measures: ["electronic", "polarization", "signal", "correlation"],
      system: (problem) => systemObstacle(problem, bath),
    },
    {
      operation: solveLevel.name,
      obstacle: (problem) => startObstacle(problem, bath),
      cost: (problem) => costOf(problem, bath),
      solve: (problem, context) => solve(problem, tolerance, bath, context),
    },
  );
}
