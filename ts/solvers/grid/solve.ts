// Propagates one pure state on finer and finer grids and steps, until two levels agree.

import { countStops, type Engine } from "../../engine/engine.js";
import { drivenTime } from "../../engine/laser.js";
import { GridTooLarge, type WavepacketSpec } from "../../engine/wavepacket.js";
import { brief, JobError } from "../../job/errors.js";
import { wanted } from "../../problem/estimates.js";
import { notFiniteMean, ofKind } from "../../problem/observable.js";
import type { Report, Stretched } from "../../workers/operation.js";
import { type ExactProblem, gridPoints, levelSpec, type Propagation } from "./grid.js";
import { overMultiplets } from "./multiplets.js";
import { type Paused, propagate } from "./propagate.js";

const MAX_LEVELS = 9;
// Work is grid points times states times steps. These are about an hour, a few minutes and a second.
const MAX_WORK = 1e11;
const MAX_FURTHER_WORK = 5e9;
const MAX_FUTILE_WORK = 2e7;
/** Seconds that a whole run typically takes, with its growth and refinement, for each unit of work that it begins with. */
const SECONDS_PER_WORK = 3e-6;
/** Below this, rounding would keep a polarisation from ever converging. */
const FAINTEST_POLARIZATION = 1e-9;
const ADVICE = "use a shorter time or a trajectory method";

export interface ExactSolution extends Propagation {
  errorEstimate: number;
}

/** The levels that are finished, and the one that is under way. */
interface Unfinished {
  levels: ExactSolution[];
  /** The share of the progress that they stand for. */
  done: number;
  paused: Paused;
}

/** How many steps a level takes at the least, and how much work. */
function effort(
  { schedule, potential }: ExactProblem,
  { axes, maxStep }: WavepacketSpec,
): { steps: number; work: number } {
  const fastest = Math.max(
    0,
    ...axes.map(({ points, length, mass }) => ((Math.PI * points) / length) ** 2 / (2 * mass)),
  );
  const duration =
    schedule.kind === "dynamics"
      ? drivenTime(
          schedule.drive,
          schedule.legs.reduce((sum, leg) => sum + leg.step * leg.steps * leg.repeat, 0),
          countStops(schedule, "output"),
        )
      : schedule.transit;
  const steps = duration / Math.min(maxStep, Math.PI / fastest);
  return { steps, work: steps * Math.max(gridPoints(axes), 100) * potential.states };
}

function tooMuchWork(steps: number, { axes }: WavepacketSpec): JobError {
  return new JobError(
    ["method"],
    `exact would need ${brief(steps)} steps on ${gridPoints(axes)} grid points, which is past its limit; ${ADVICE}`,
  );
}

function tooManyPoints({ maxPoints }: WavepacketSpec): JobError {
  return new JobError(
    ["method"],
    `exact needs more than the limit of ${maxPoints} grid points, or of its work, for this wavepacket; ${ADVICE}`,
  );
}

/** The coarsest level as it begins, and a guess of the time for all levels. */
export function firstEffort(problem: ExactProblem): { points: number[]; steps: number; seconds: number } {
  const spec = levelSpec(problem, 0, MAX_WORK);
  const { steps, work } = effort(problem, spec);
  if (!(gridPoints(spec.axes) <= spec.maxPoints)) throw tooManyPoints(spec);
  if (!(work <= MAX_WORK)) throw tooMuchWork(steps, spec);
  return { points: spec.axes.map(({ points }) => points), steps, seconds: SECONDS_PER_WORK * work };
}

function peakOf(...series: Float64Array[]): number {
  return Math.max(...series.map((values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)));
}

function energyScaleOf({ kineticEnergy, energies }: ExactProblem["scales"]): number {
  return kineticEnergy + energies[1] - energies[0];
}

/**
 * What a change of each series is measured against. A polarisation of high order is small whatever its error, and the
 * mean of a formula can have any size, so they converge against their own peaks.
 */
function sizesOf({ series }: Propagation, { asked, scales }: ExactProblem): Map<string, number> {
  const sizes = new Map(
    Object.keys(series)
      .filter(wanted(asked))
      .map((name) => [name, 1]),
  );
  sizes.delete("energy");
  if (sizes.has("energy.diagonal")) sizes.set("energy.diagonal", energyScaleOf(scales));
  for (const { name } of ofKind(asked.observables, "mean")) {
    if (!series[name].every(Number.isFinite)) throw notFiniteMean(name);
    sizes.set(name, Math.max(1, peakOf(series[name])));
  }
  const polarization = [...sizes.keys()].filter((name) => name.startsWith("polarization."));
  const peak = Math.min(1, Math.max(FAINTEST_POLARIZATION, peakOf(...polarization.map((name) => series[name]))));
  for (const name of polarization) sizes.set(name, peak);
  return sizes;
}

function estimateError(coarse: Propagation, fine: Propagation, problem: ExactProblem): number {
  const { scales } = problem;
  let change = 0;
  for (const [name, size] of sizesOf(fine, problem))
    change = Math.max(
      change,
      peakOf(fine.series[name].map((value, point) => value - coarse.series[name][point])) / size,
    );
  // Populations can sit still while the nuclei go wrong, as they must with one state.
  const scale = energyScaleOf(scales);
  // A second-order error would be a third of the change; half leaves room for the grid's share.
  return Math.max(change / 2, scales.kineticEnergy > 0 ? (0.1 * fine.energyDrift) / scale : 0);
}

/** The finest level reached. Its `errorEstimate` is above the tolerance if the limits came first. */
function refine(
  engine: Engine,
  problem: ExactProblem,
  before: Unfinished | undefined,
  report: Report,
): ExactSolution | Unfinished {
  const levels = [...(before?.levels ?? [])];
  for (let done = before?.done ?? 0, paused = before?.paused; levels.length < MAX_LEVELS; paused = undefined) {
    const [last, previous] = [levels.at(-1), levels.at(-2)];
    if (last && last.errorEstimate <= problem.tolerance) break;
    // A jump or a cusp in the potential converges so slowly that more work is not worth it.
    const futile = last && previous && last.errorEstimate > previous.errorEstimate / 2;
    const budget = futile ? MAX_FUTILE_WORK : previous ? MAX_FURTHER_WORK : MAX_WORK;
    const spec = levelSpec(problem, levels.length, budget, last);
    const { steps, work } = effort(problem, spec);
    if (previous && work > budget) break;
    // Most jobs end with the second level, which costs about four times the first.
    const share = (1 - done) * (last ? 0.8 : 0.15);
    try {
      if (!(gridPoints(spec.axes) <= spec.maxPoints)) throw new GridTooLarge();
      if (!(work <= MAX_WORK)) throw tooMuchWork(steps, spec);
      const next = overMultiplets(problem.multiplets, spec, (own) =>
        propagate(engine, problem, own, paused, (fraction) => report(done + share * fraction)),
      );
      if ("wavefunction" in next) return { levels, done, paused: next };
      levels.push({ ...next, errorEstimate: last ? estimateError(last, next, problem) : Number.POSITIVE_INFINITY });
    } catch (error) {
      if (!(error instanceof GridTooLarge)) throw error;
      if (previous) break;
      throw tooManyPoints(spec);
    }
    done += share;
  }
  return levels[levels.length - 1];
}

export const solveExact: Stretched<{ problem: ExactProblem }, ExactSolution | Unfinished> = {
  name: "exact",
  run: ({ problem, last }, { engine }, report) => refine(engine, problem, last as Unfinished | undefined, report),
  stateOf: (answer) => ("paused" in answer ? answer.paused.wavefunction : undefined),
};
