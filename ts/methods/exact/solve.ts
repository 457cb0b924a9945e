// Propagates one pure state on finer and finer grids and steps, until two levels agree.
import { type Engine, GridTooLarge, type WavepacketKernel, type WavepacketSpec } from "../../engine/engine.js";
import { brief, JobError } from "../../job/errors.js";
import { energyIndex } from "../series.js";
import { type ExactProblem, levelSpec, maxGridPoints, type Resolution } from "./grid.js";

const MAX_LEVELS = 9;
/** Grid points times states times steps: about an hour for one level. */
const MAX_WORK = 1e11;

export interface ExactSolution extends Resolution {
  /** `dynamics`: the series at each time. `scattering`: one row, with the channels and then what is still inside. */
  rows: Float64Array[];
  errorEstimate: number;
}

type Report = (fraction: number) => void;

function follow(kernel: WavepacketKernel, interval: number, points: number, report: Report): Float64Array[] {
  return Array.from({ length: points }, (_, point) => {
    if (point > 0) kernel.advance(interval);
    report(point / points);
    return kernel.observe();
  });
}

function scatter(
  kernel: WavepacketKernel,
  { transit, maxTime }: { transit: number; maxTime: number },
  tolerance: number,
  report: Report,
): Float64Array {
  const interval = Math.min(transit / 8, maxTime);
  let channels = kernel.channels();
  for (let time = 0; time < maxTime * (1 - 1e-9) && channels[channels.length - 1] > tolerance / 10; time += interval) {
    kernel.advance(Math.min(interval, maxTime - time));
    channels = kernel.channels();
    report(time / (time + transit));
  }
  return channels;
}

function checkReach({ schedule, potential }: ExactProblem, { axes, maxStep, maxPoints }: WavepacketSpec): void {
  const points = axes.reduce((product, axis) => product * axis.points, 1);
  const fastest = Math.max(
    0,
    ...axes.map(({ points, length, mass }) => ((Math.PI * points) / length) ** 2 / (2 * mass)),
  );
  const duration = schedule.kind === "dynamics" ? schedule.interval * (schedule.points - 1) : schedule.transit;
  const steps = duration / Math.min(maxStep, Math.PI / fastest);
  if (!(points <= maxPoints)) throw new GridTooLarge();
  if (!(steps * Math.max(points, 100) * potential.states <= MAX_WORK)) {
    throw new JobError(
      ["method"],
      `exact would need ${brief(steps)} steps on ${points} grid points, which is past its limit; use a shorter time or a trajectory method`,
    );
  }
}

function propagate(
  engine: Engine,
  problem: ExactProblem,
  spec: WavepacketSpec,
  report: Report,
): Omit<ExactSolution, "errorEstimate"> {
  checkReach(problem, spec);
  const { schedule, tolerance } = problem;
  const kernel = engine.wavepacket(spec);
  try {
    const rows =
      schedule.kind === "dynamics"
        ? follow(kernel, schedule.interval, schedule.points, report)
        : [scatter(kernel, schedule, tolerance, report)];
    return { rows, axes: kernel.axes(), step: kernel.shortestStep() };
  } finally {
    kernel.free();
  }
}

/** The largest change of any probability or coherence. */
function difference(coarse: Float64Array[], fine: Float64Array[], states: number): number {
  let largest = 0;
  for (const [point, row] of fine.entries()) {
    for (const [index, value] of row.subarray(0, Math.max(energyIndex(states), 2 * states)).entries()) {
      largest = Math.max(largest, Math.abs(value - coarse[point][index]));
    }
  }
  return largest;
}

/** The finest level reached. Its `errorEstimate` is above the tolerance if the limits came first. */
export function solveExact(engine: Engine, problem: ExactProblem, report: Report): ExactSolution {
  const { states } = problem.potential;
  let best: ExactSolution | undefined;
  for (let level = 0, done = 0; level < MAX_LEVELS && !(best && best.errorEstimate <= problem.tolerance); level++) {
    // Most jobs end with the second level, which costs about four times the first.
    const share = (1 - done) * (level === 0 ? 0.15 : 0.8);
    try {
      const next = propagate(engine, problem, levelSpec(problem, level, best), (fraction) =>
        report(done + share * fraction),
      );
      // A second-order error would be a third of the change; half leaves room for the grid's share.
      best = { ...next, errorEstimate: best ? difference(best.rows, next.rows, states) / 2 : Number.POSITIVE_INFINITY };
    } catch (error) {
      if (level >= 2 && (error instanceof GridTooLarge || error instanceof JobError)) break;
      if (!(error instanceof GridTooLarge)) throw error;
      throw new JobError(
        ["method"],
        `exact needs more than the limit of ${maxGridPoints(states)} grid points for this wavepacket; use a shorter time or a trajectory method`,
      );
    }
    done += share;
  }
  return best as ExactSolution;
}
