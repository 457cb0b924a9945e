// Runs a master equation with half the step each time, until two runs agree.
import type { Engine } from "../../engine/engine.js";
import type { MasterRecord } from "../../engine/master.js";
import { pairs } from "../../engine/potential.js";
import { brief } from "../../job/errors.js";
import { LIMITS } from "../../job/limits.js";
import type { Operation, Report } from "../../workers/operation.js";
import { largestChange } from "../convergence.js";
import type { MasterRequest } from "./request.js";

export interface MasterSolution extends Pick<MasterRecord, "mixing" | "flux"> {
  series: Record<string, Float64Array>;
  step: number;
  errorEstimate: number;
  /** The lowest eigenvalue of the density matrix at any output, and the time since the start. */
  lowest: { value: number; time: number };
}

/** It has fewer densities than outputs if it grew without bound. */
interface Run extends MasterRecord {
  densities: Float64Array[];
  step: number;
}

const MOST_HALVINGS = 12;
/** No element of a density matrix passes 1. */
const UNBOUNDED = 10;
/** Between two reports. */
const PIECE_WORK = 2e7;
/** After this share of the limit of work, a run's pace is taken to last. Förster's may by then have become much faster. */
const TRIAL = 0.02;
/** Populations that move by less count as moving by this. */
const LEAST_MOVED = 1e-6;
/** The first run's share of the progress, and each later one's of what is left. */
const SHARES = [0.15, 0.5];

/** Nothing if it would pass the limits. `steps` lie between two outputs. */
function runWith(
  engine: Engine,
  { equation, end, points }: MasterRequest,
  steps: number,
  report: Report,
): Run | undefined {
  const total = steps * (points - 1);
  if (!(total <= LIMITS.stepsPerTrajectory)) return undefined;
  const kernel = engine.master({ ...equation, step: end / total });
  try {
    const densities = [kernel.density()];
    let record = kernel.record();
    for (let done = 0, piece = 1; done < total; ) {
      const [count, before] = [Math.min(piece, steps - (done % steps)), record];
      kernel.advance(count);
      [done, record] = [done + count, kernel.record()];
      const foreseen = (cost: "work" | "stored"): number =>
        record[cost] + ((record[cost] - before[cost]) * (total - done)) / count;
      const isTooLong = record.work > TRIAL * LIMITS.masterWork && foreseen("work") > LIMITS.masterWork;
      if (isTooLong || record.stored > LIMITS.masterElements) return undefined;
      if (count === piece && record.work - before.work < PIECE_WORK) piece *= 2;
      report(done / total);
      if (done % steps > 0) continue;
      const density = kernel.density();
      if (!density.every((value) => Math.abs(value) < UNBOUNDED)) break;
      densities.push(density);
    }
    return { ...record, densities, step: end / total };
  } finally {
    kernel.free();
  }
}

function seriesOf({ densities }: Run, states: number): Record<string, Float64Array> {
  const along = (row: number, column: number, part: number): Float64Array =>
    Float64Array.from(densities, (density) => density[2 * (row * states + column) + part]);
  return Object.fromEntries([
    ...Array.from({ length: states }, (_, state) => [`population.diabatic.${state}`, along(state, state, 0)]),
    ...pairs(states, 1).flatMap(([i, j]) =>
      ["re", "im"].map((name, part) => [`coherence.${i}.${j}.${name}`, along(i, j, part)]),
    ),
  ]);
}

/** The real matrix [[Re, -Im], [Im, Re]] has each eigenvalue twice. Of many large matrices, an even sample is taken. */
function lowestEigenvalue(
  engine: Engine,
  { densities }: Run,
  { equation: { states }, end }: MasterRequest,
): MasterSolution["lowest"] {
  const [size, lowest] = [2 * states, { value: 0, time: 0 }];
  const stride = Math.ceil((densities.length * size ** 3) / (10 * PIECE_WORK));
  for (let point = densities.length - 1; point > 0; point -= stride) {
    const matrix = new Float64Array(size * size).map((_, at) => {
      const [row, column] = [Math.floor(at / size), at % size];
      const [place, block] = [
        2 * ((row % states) * states + (column % states)),
        Number(row >= states) - Number(column >= states),
      ];
      return block === 0 ? densities[point][place] : block * densities[point][place + 1];
    });
    const [value] = engine.symmetricEigen(matrix, size).values;
    if (value < lowest.value) Object.assign(lowest, { value, time: (end * point) / (densities.length - 1) });
  }
  return lowest;
}

/** How far any population gets from its start. A slow transfer or a weak pulse must be right against that. */
function movedIn(series: Record<string, Float64Array>): number {
  const populations = Object.entries(series).filter(([name]) => name.startsWith("population."));
  const moves = populations.map(([, own]) => own.reduce((most, value) => Math.max(most, Math.abs(value - own[0])), 0));
  return Math.max(LEAST_MOVED, ...moves);
}

/** The finest solution reached, or the reason why there is none. */
function converge(engine: Engine, request: MasterRequest, report: Report): MasterSolution | string {
  const { equation, end, points, step, tolerance } = request;
  const [{ theory, states }, first] = [equation, Math.ceil((end / (points - 1) / step) * (1 - 1e-12))];
  let best: { run: Run; series: MasterSolution["series"]; errorEstimate: number } | undefined;
  let [lengths, progress] = [[] as number[], 0];
  for (let level = 0; level <= MOST_HALVINGS; level++) {
    const share = (1 - progress) * SHARES[Math.min(level, 1)];
    const run = runWith(engine, request, first * 2 ** level, (fraction) => report(progress + share * fraction));
    if (!run) break;
    const { length } = run.densities;
    [lengths, progress] = [[length, ...lengths], progress + share];
    if (length < points) {
      if (lengths[1] === length && lengths[2] === length)
        return `the density matrix of ${theory} grows without bound within ${brief((end * length) / (points - 1))} a.u., whatever the step: the coupling is too strong for this theory. Use exact or a trajectory method`;
      best = undefined;
      continue;
    }
    const [coarse, series] = [best?.series, seriesOf(run, states)];
    best = { run, series, errorEstimate: coarse ? largestChange(coarse, series) : Number.POSITIVE_INFINITY };
    if (
      coarse &&
      best.errorEstimate <= tolerance &&
      largestChange(coarse, series, /^population/) <= tolerance * movedIn(series)
    )
      break;
    // The next run costs at least twice as much.
    if (2 * run.work > LIMITS.masterWork) break;
  }
  if (!best || best.errorEstimate === Number.POSITIVE_INFINITY)
    return `${theory} would pass its limit of work, with ${states} states and ${brief(2 * first * (points - 1))} steps or more; use a shorter time, or fewer modes or states`;
  const { run, ...found } = best;
  return {
    ...found,
    step: run.step,
    mixing: run.mixing,
    flux: run.flux,
    lowest: lowestEigenvalue(engine, run, request),
  };
}

export const solveMaster: Operation<MasterRequest, MasterSolution | string> = {
  name: "master-equation",
  run: (request, { engine }, report) => converge(engine, request, report),
};
