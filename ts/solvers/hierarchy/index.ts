// The solver for a few states in harmonic baths: the hierarchical equations of motion.
import { MAX_TERMS } from "../../engine/hierarchy.js";
import { quadraticOf, type VibronicPotential } from "../../engine/potential.js";
import { byGroup, summed } from "../../engine/series.js";
import { LIMITS } from "../../job/limits.js";
import { emptyDiagnostics } from "../../job/result.js";
import type { Continuum } from "../../models/continuum.js";
import { membersOf, multipletsOf } from "../../models/groups.js";
import { certain, type Estimates } from "../../problem/estimates.js";
import { ofKind } from "../../problem/observable.js";
import { type Problem, type ProductStart, potentialOf, type ThermalStart, type Times } from "../../problem/problem.js";
import { type Context, shareOut } from "../../workers/context.js";
import type { Report } from "../../workers/operation.js";
import { normError, unconvergedWarnings } from "../convergence.js";
import { driveOf } from "../drive.js";
import { type Cost, defineSolver, type Obstacle, OutOfReach, type Solver } from "../solver.js";
import { attached, continuumWarning, coupledChannels, NO_CONTINUUM } from "./baths.js";
import { type Correlating, correlate, NO_RELAXATION, normsOf } from "./equilibrium.js";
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
  const { levelSpacing } = problem.system;
  if (potential.kind !== "vibronic" || (levelSpacing && problem.start.kind !== "product")) {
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
    (!levelSpacing &&
      potential.states > LIMITS.hierarchyStates &&
      `${LIMITS.hierarchyStates} states in a bath, and this model has ${potential.states}`) ||
    (baths > MAX_TERMS / 2 &&
      `${MAX_TERMS / 2} baths, and the modes of this model couple through ${baths} different matrices`);
  if (excess) return { path: ["method"], reason: `exact takes at most ${excess}` };
  return bath === "continuum" && !problem.system.continuum ? NO_CONTINUUM : undefined;
}

function startObstacle(problem: InBaths, bath: Treatment): Obstacle | undefined {
  const { start, system } = problem;
  if (start.kind === "product") {
    const reason = "exact needs a bath in thermal equilibrium, which is wigner";
    return start.nuclei.kind === "wigner" ? undefined : { path: ["initial", "nuclei", "kind"], reason };
  }
  const mustRelax = sectorSizes(problem).every((size) => size > 1);
  return mustRelax && (bath === "modes" || !system.continuum) ? { path: ["method"], reason: NO_RELAXATION } : undefined;
}

/** For each state, how many are coupled to it, itself included. */
function sectorSizes(problem: Problem): number[] {
  const { constant, channels, states } = vibronic(problem);
  const sectors = sectorsOf([...constant, ...channels.flatMap(({ operator }) => operator)], states);
  return sectors.map((own) => sectors.filter((other) => other === own).length);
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
  const relaxes = start.kind === "thermal" && sectorSizes(problem).some((size) => size > 1);
  return relaxes || (hasTail && oscillations > FEW_OSCILLATIONS) ? ["continuum"] : ["modes", "continuum"];
}

function operatorsOf(start: ThermalStart, { observables }: Problem): Pick<Correlating, "a" | "b"> {
  return { a: start.operator, b: ofKind(observables, "correlation")[0].operator };
}

async function solve(problem: InBaths, tolerance: number, bath: Treatment, context: Context): Promise<Estimates> {
  const [{ start, schedule, system }, potential, { engine }] = [problem, vibronic(problem), context.pool];
  const { end, points, times = Array.from({ length: points }, (_, point) => (end * point) / (points - 1)) } = schedule;
  const ladder = system.levelSpacing ? { groups: system.groups as number[], spacing: system.levelSpacing } : undefined;
  const posed = (form: Form, center?: number): Omit<BathProblem, "experiment"> => {
    const continuum = form === "continuum" ? system.continuum : undefined;
    return { ...attached(potential, continuum, center), beta: start.beta, times, ladder };
  };
  const attempt = (form: Form, place: string, own: Context): Promise<BathSolution | string> => {
    if (start.kind === "thermal") {
      const request = { ...operatorsOf(start, problem), canRelax: form === "continuum" };
      return correlate({ ...request, posed: (center) => posed(form, center) }, tolerance, place, own);
    }
    const { center: state } = start.nuclei;
    const center = ladder && state !== undefined ? membersOf(system, state)[0] : state;
    const drive = driveOf(engine, potential, { ...problem, start })?.drive;
    const experiment: Experiment = { kind: "dynamics", density: startingDensity(engine, potential, start), drive };
    return converge({ ...posed(form, center), experiment }, tolerance, place, own);
  };
  const scale = start.kind === "thermal" ? normsOf(operatorsOf(start, problem)).reduce((a, b) => a * b) : 1;
  const [forms, key] = [formsOf(problem, bath), `${solveLevel.name}.0`];
  const find = async (report: Report): Promise<BathSolution & { form?: Form }> => {
    let refusal = "";
    for (const form of forms) {
      const found = await attempt(form, `${key}.${form}`, { ...context, report });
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
  const series = summed(solution.series, byGroup(multipletsOf(system)));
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
