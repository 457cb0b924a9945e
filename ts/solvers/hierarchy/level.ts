// One solution of the hierarchical equations, whose exponentials, auxiliaries and step all aim at one error.
import type { Engine } from "../../engine/engine.js";
import type { HierarchyKernel, HierarchySpec } from "../../engine/hierarchy.js";
import { brief } from "../../job/errors.js";
import { LIMITS } from "../../job/limits.js";
import { diagonalElements } from "../../models/matrix.js";
import { byName } from "../../problem/estimates.js";
import type { Operation, Report } from "../../workers/operation.js";
import { ADVICE, type Expansion, expand, termsOf } from "./expand.js";
import { correlation, dynamics, relax, relaxingDensities, turned } from "./experiments.js";
import { withinReach } from "./ladder.js";
import { within } from "./sectors.js";
import {
  type BathProblem,
  beatOf,
  cycledShare,
  fieldFrequency,
  meanShift,
  rotatingFrame,
  spreadOf,
  squareOf,
} from "./system.js";

export interface Level {
  problem: BathProblem;
  /** Counts from 0. */
  index: number;
  aim: number;
  budget: { work: number; auxiliaries: number };
}

export interface BathSolution {
  series: Record<string, Float64Array>;
  /** Of one level: only what no other level would show. */
  errorEstimate: number;
  step: number;
  terms: number;
  auxiliaries: number;
}

/** The Runge-Kutta step is stable up to 2.83 over the highest frequency. */
const STABLE_PHASE = 2.6;
/** A relaxation that falls short is tried again, longer by a factor between these. */
const LONGER = [1.5, 8];
const MAX_RELAXATIONS = 5;

/**
 * A step within `bound` that divides the outputs' interval. Rounding alone could give two levels the same step, and hide
 * its error, so each level that divides the interval does so more finely than the one before.
 */
function dividing(times: number[], bound: number, index: number): number {
  const interval = times.length > 1 ? times[1] - times[0] : 0;
  if (interval <= bound) return bound;
  let steps = 1;
  for (let back = index; back >= 0; back--) {
    const needed = Math.ceil(interval / bound / Math.SQRT2 ** back);
    if (needed > 1) steps = Math.max(needed, Math.ceil(1.3 * steps));
  }
  return interval / steps;
}

function specOf(
  engine: Engine,
  { problem, index, aim, budget }: Level,
  expansions: Expansion[],
  duration: number,
): HierarchySpec {
  const { states, baths, experiment, times, ladder } = problem;
  const drive = experiment.kind === "dynamics" ? experiment.drive : undefined;
  const { carrier, shifts } = rotatingFrame(drive, states);
  const hamiltonian = [
    ...problem.hamiltonian,
    ...diagonalElements(shifts.map((shift) => -shift)),
    ...baths.flatMap(({ operator }, bath) => squareOf(operator, expansions[bath].instant[1])),
  ];
  const spread = spreadOf(engine, hamiltonian, states) + meanShift(engine, problem);
  const bathFrequencies = expansions.flatMap(({ exponentials, width }) => [
    width,
    ...exponentials.map(({ frequency }) => frequency),
  ]);
  const fastest = spread + Math.max(0, ...bathFrequencies) + (drive ? fieldFrequency(drive, carrier) : 0);
  const isFree = experiment.kind === "dynamics" && !drive;
  const beat = isFree ? beatOf(engine, hamiltonian, experiment.density) + meanShift(engine, problem) : spread;
  // Only neighbouring levels beat, however many there are, unless the carrier itself must be followed.
  const isSlow = ladder && (carrier > 0 || drive?.laser.pulses.length === 0);
  const typical = isSlow ? 2 * ladder.spacing : Math.max(beat, spread / 2.5);
  // A Runge-Kutta step that turns by an angle errs by its fifth power over 120, and a coherence is at most a half.
  const accurate = ((240 * aim) / (1 + typical * duration)) ** 0.25 / typical;
  return {
    states,
    hamiltonian,
    spread,
    baths: baths.map(({ operator, reorganization, displacement }, bath) => {
      const { exponentials, instant } = expansions[bath];
      return { operator, exponentials, white: instant[0], reorganization: reorganization + instant[1], displacement };
    }),
    drive,
    carrier,
    densities:
      experiment.kind === "dynamics"
        ? [turned(experiment.density, shifts, -(drive?.start ?? 0))]
        : relaxingDensities(engine, problem, experiment),
    duration,
    maxStep: dividing(times, Math.min(duration, accurate, (6 * aim ** 0.25) / fastest), index),
    maxPhase: STABLE_PHASE,
    threshold: (aim ** 1.3 / 2) * cycledShare(drive) ** 2,
    maxElements: Math.min(LIMITS.hierarchyElements, budget.auxiliaries * states ** 2),
    maxWork: budget.work,
  };
}

/** What an experiment gave, with the error that it knows of. */
type Outcome = { rows: Record<string, number>[] | undefined; error: number };

/** The solution, or the reason why it is out of reach. */
function propagate(
  engine: Engine,
  level: Level,
  duration: number,
  experiment: (kernel: HierarchyKernel) => Outcome,
): BathSolution | string {
  const { problem, aim } = level;
  const expansions = expand(engine, problem, duration, aim);
  if (typeof expansions === "string") return expansions;
  const spec = specOf(engine, level, expansions, duration);
  const kernel = engine.hierarchy(spec);
  try {
    const [{ rows, error }, terms] = [experiment(kernel), termsOf(expansions)];
    if (!rows)
      return `exact would pass its limit of work on the hierarchy of these baths, with ${problem.states} states, ${terms} exponentials and over ${kernel.auxiliaries()} auxiliary matrices; raise method.tolerance, or ${ADVICE}`;
    const [step, { spread }] = [kernel.shortestStep(), spec];
    // Where the outputs set the step, two levels share it, and their difference cannot show its error.
    const isShared = step > (problem.times[1] - problem.times[0]) * (1 - 1e-9);
    const stepError = isShared ? (spread * duration * (spread * step) ** 4) / 120 : 0;
    return {
      series: rows.length > 0 ? byName(rows) : {},
      errorEstimate: Math.max(error, stepError, ...expansions.map(({ misfit }) => misfit)),
      step,
      terms,
      auxiliaries: kernel.auxiliaries(),
    };
  } finally {
    kernel.free();
  }
}

function solve(engine: Engine, level: Level, report: Report): BathSolution | string {
  const { problem, aim } = level;
  const { experiment, times, beta, hamiltonian } = problem;
  const end = times[times.length - 1];
  if (experiment.kind === "dynamics") {
    if (problem.states > LIMITS.hierarchyLevels)
      return `exact takes at most ${LIMITS.hierarchyLevels} levels in a bath, and this run reaches ${problem.states}; treat the mode classically by a trajectory method`;
    const run = (kernel: HierarchyKernel): Outcome => ({
      rows: dynamics(kernel, problem, experiment, report),
      error: 0,
    });
    return propagate(engine, level, end + (experiment.drive?.probe?.window ?? 0), run);
  }
  // The baths start about the minima of a single state, which is its equilibrium. One step lays out the kernel's matrices.
  if (experiment.sector.length === 1)
    return propagate(engine, level, 1.1 * end, (kernel) => {
      const isReady = kernel.advance(Math.min(0.1 * end, kernel.shortestStep()));
      return { rows: isReady ? correlation(kernel, problem, experiment, report) : undefined, error: 0 };
    });
  // The exponentials must serve for the relaxation too, so a longer one starts afresh.
  const spread = spreadOf(engine, within(hamiltonian, experiment.sector), experiment.sector.length);
  let relaxation = Math.max(end, beta, 20 / (spread || 1 / beta));
  for (let attempt = 1; ; attempt++) {
    const share = relaxation / (relaxation + end);
    let left = 0;
    const solution = propagate(engine, level, relaxation + end, (kernel) => {
      const error = relax(kernel, relaxation, (fraction) => report(share * fraction));
      left = error ?? 0;
      if (error === undefined || error > aim) return { rows: error === undefined ? undefined : [], error: left };
      return { rows: correlation(kernel, problem, experiment, (own) => report(share + (1 - share) * own)), error };
    });
    if (left <= aim) return solution;
    if (attempt === MAX_RELAXATIONS)
      return `exact finds the equilibrium by letting the states relax in their bath, and after ${brief(relaxation)} a.u. they are still ${brief(left)} from it; use a trajectory method`;
    relaxation *= Math.min(LONGER[1], Math.max(LONGER[0], (1.2 * Math.log(aim)) / Math.log(Math.min(0.9, 2 * left))));
  }
}

export const solveLevel: Operation<Level, BathSolution | string> = {
  name: "baths",
  run: (level, { engine }, report) =>
    solve(engine, { ...level, problem: withinReach(level.problem, level.aim, level.index) }, report),
};
