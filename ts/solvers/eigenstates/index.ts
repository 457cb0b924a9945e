// The solver for correlation functions of a few coordinates, with the quantum thermal density of the whole.
import type { Engine, OperatorElement } from "../../engine/engine.js";
import { brief } from "../../job/errors.js";
import { LIMITS } from "../../job/limits.js";
import { emptyDiagnostics } from "../../job/result.js";
import { certain, type Estimates, selected } from "../../problem/estimates.js";
import { ofKind } from "../../problem/observable.js";
import { type Problem, potentialOf, type ThermalStart, type Times } from "../../problem/problem.js";
import { type Context, performEach } from "../../workers/context.js";
import { unconvergedWarnings } from "../convergence.js";
import { UNBOUND } from "../number-basis/index.js";
import { expansionOf } from "../number-basis/terms.js";
import { type Cost, defineSolver, type Obstacle, OutOfReach, type Solver } from "../solver.js";
import type { Anharmonic } from "../trajectories/sampling/thermal/lines.js";
import { BUDGETS, type Correlating, refusalOf, sumEigenstates, thermalCount } from "./converge.js";
import { dvrOf } from "./dvr.js";
import { guessedExtent, type NumberBasis, numberBasisOf } from "./occupations.js";
import { type Extent, isWithin, secondsOf } from "./trace.js";

type Thermal = Problem<ThermalStart, Times>;

function systemObstacle(problem: Problem): Obstacle | undefined {
  const { coordinates, hasBath } = problem.system;
  const isHarmonic = potentialOf(problem, true).kind === "vibronic";
  const most = isHarmonic ? LIMITS.numberModes : LIMITS.exactCoordinates;
  if (coordinates.length <= most) return undefined;
  const reason = `exact finds the eigenstates of at most ${most} ${isHarmonic ? "harmonic modes" : "coordinates"}, and this model has ${coordinates.length}${hasBath ? ", with the modes of its bath" : ""}; take fewer, or use fbts, jfbts, pbme, tbsh, ildm or ehrenfest`;
  return { path: ["method"], reason };
}

/** Nothing unless all coordinates are harmonic modes. */
function harmonicBasis(problem: Thermal, tolerance: number): NumberBasis | undefined {
  const potential = potentialOf(problem, true);
  if (potential.kind !== "vibronic") return undefined;
  return numberBasisOf(expansionOf(potential, [...Array(potential.states).keys()]), problem.start.beta, tolerance);
}

function basisOf(engine: Engine, problem: Thermal, tolerance: number): Correlating["basis"] {
  const names = problem.system.coordinates.map(({ name }) => name);
  return (
    harmonicBasis(problem, tolerance) ??
    dvrOf(engine, potentialOf(problem, true) as Anharmonic, names, problem.start.beta, tolerance)
  );
}

/** Of the second basis, which the error estimate needs. */
function extentOf(basis: NumberBasis, { start: { beta }, schedule }: Thermal, tolerance: number): Extent {
  return { ...guessedExtent(basis, 1, schedule.end), thermal: thermalCount({ basis, beta, tolerance }) };
}

/** The size of a grid is known only once the potential has been searched. */
function obstacle(problem: Thermal, tolerance: number): Obstacle | undefined {
  const basis = harmonicBasis(problem, tolerance);
  if (!basis) return undefined;
  if (!basis.extents.every(Number.isFinite)) return UNBOUND;
  const extent = extentOf(basis, problem, tolerance);
  return isWithin(extent, BUDGETS[1]) ? undefined : { path: ["method"], reason: refusalOf(extent) };
}

function costOf(problem: Thermal, tolerance: number): Cost {
  const basis = harmonicBasis(problem, tolerance);
  if (!basis) return { remark: `It finds eigenstates on a grid, which grows until the error is below ${tolerance}.` };
  const extent = extentOf(basis, problem, tolerance);
  const remark = `It finds eigenstates among ${brief(extent.size)} basis states, and more until the error is below ${tolerance}.`;
  return { seconds: secondsOf(extent), remark };
}

function elementsOf(matrix: Float64Array, states: number): OperatorElement[] {
  return Array.from({ length: states ** 2 }, (_, at) => ({
    row: Math.floor(at / states),
    column: at % states,
    re: matrix[2 * at],
    im: matrix[2 * at + 1],
  })).filter(({ re, im }) => re !== 0 || im !== 0);
}

async function solve(problem: Thermal, tolerance: number, context: Context): Promise<Estimates> {
  const { system, start, schedule, observables } = problem;
  const { end, points, times = Array.from({ length: points }, (_, point) => (point * end) / (points - 1)) } = schedule;
  const [a, b] = [elementsOf(start.operator, system.states), ofKind(observables, "correlation")[0].operator];
  const basis = basisOf(context.pool.engine, problem, tolerance);
  const request = { basis, states: system.states, beta: start.beta, a, b, times, tolerance };
  const [answer] = await performEach(sumEigenstates, [request], context);
  if (typeof answer === "string") throw new OutOfReach(answer);
  const { series, ...found } = answer;
  const warnings = unconvergedWarnings(found.errorEstimate, tolerance);
  return { series: selected(problem, certain(series)), diagnostics: { ...emptyDiagnostics(), ...found, warnings } };
}

export function byEigenstates(tolerance: number): Solver {
  return defineSolver(
    {
      name: "exact",
      solver: "eigenstates",
      starts: ["thermal"],
      schedules: ["times"],
      measures: ["correlation"],
      system: systemObstacle,
    },
    {
      operation: sumEigenstates.name,
      obstacle: (problem) => obstacle(problem, tolerance),
      cost: (problem) => costOf(problem, tolerance),
      solve: (problem, context) => solve(problem, tolerance, context),
    },
  );
}
