// Propagates one pure state in wider and wider bases, until two runs agree.
import type { NumberBasisSpec } from "../../engine/number-basis.js";
import { dynamicsSeries } from "../../engine/series.js";
import { brief } from "../../job/errors.js";
import { LIMITS } from "../../job/limits.js";
import type { Times } from "../../problem/problem.js";
import { type Context, performInStretches } from "../../workers/context.js";
import { largestChange } from "../convergence.js";
import { OutOfReach } from "../solver.js";
import { propagateNumberBasis, type Run } from "./propagate.js";

const MOST_RUNS = 6;
/** By how much the threshold falls from one run to the next. */
const TIGHTENING = 30;
/** The share of the progress that each of the first two runs stands for. */
const SHARES = [0.25, 0.7];
/** The longest step, in radians of the fastest mode: a packet cannot meet the basis' edge and leave it unseen. */
const LONGEST_STEP = 2.5;

export interface Wavefunction extends Pick<NumberBasisSpec, "states" | "modes" | "terms" | "amplitudes"> {
  schedule: Times;
  adiabatic: boolean;
  tolerance: number;
}

export interface Solution extends Pick<Run, "size" | "levels"> {
  series: Record<string, Float64Array>;
  step: number;
  errorEstimate: number;
}

function fastestOf({ modes }: Wavefunction): number {
  return Math.max(...modes.map(({ frequency }) => frequency));
}

function specOf(wavefunction: Wavefunction, level: number): NumberBasisSpec {
  const { schedule, adiabatic, tolerance, ...system } = wavefunction;
  // What is cut off at the edge shifts the energies, so its error grows with time.
  const threshold = tolerance / Math.max(20, fastestOf(wavefunction) * schedule.end) / TIGHTENING ** level;
  const quadrature = {
    fineness: [0.9 * 1.2 ** level, 32 * 2 ** level] as [number, number],
    points: Math.min(2e5, 20 / tolerance) * 3 ** level,
    lightest: Math.min(1e-3, 150 * tolerance ** 2) / 4 ** level,
  };
  return { ...system, threshold, maxSize: LIMITS.numberStates, ...(adiabatic && { quadrature }) };
}

function seriesOf({ states }: Wavefunction, { rows }: Run): Record<string, Float64Array> {
  return Object.fromEntries(
    dynamicsSeries(states).map((name, at) => [name, Float64Array.from(rows, (row) => row[at])]),
  );
}

function outOfReach({ size }: Run, share: number): OutOfReach {
  return new OutOfReach(
    `exact reached the limit of its number basis, or of its work, with ${size} states at ${brief(100 * share)}% of the run; use a shorter time, a larger method.tolerance or a trajectory method`,
  );
}

/** The ledger keeps each run under `key` and its number. `errorEstimate` is above the tolerance if the limits came first. */
export async function converge(wavefunction: Wavefunction, key: string, context: Context): Promise<Solution> {
  const { schedule, tolerance } = wavefunction;
  const [outputs, interval] = [schedule.points, schedule.end / (schedule.points - 1)];
  const stepsPerOutput = Math.ceil((interval * fastestOf(wavefunction)) / LONGEST_STEP);
  const [step, done] = [interval / stepsPerOutput, [0, 0]];
  const run = (level: number): Promise<Run> => {
    const advance = (fraction: number): void => {
      done[level] = fraction * (SHARES[level] ?? 0.05 / MOST_RUNS);
      context.report(done.reduce((sum, share) => sum + share));
    };
    const leg = { spec: specOf(wavefunction, level), step, stepsPerOutput, outputs, maxWork: LIMITS.numberWork };
    return performInStretches(propagateNumberBasis, leg, `${key}.${level}`, { ...context, report: advance });
  };
  const compared = (coarse: Run, fine: Run, level: number): Solution => {
    const series = seriesOf(wavefunction, fine);
    const change = (parts: RegExp): number => largestChange(seriesOf(wavefunction, coarse), series, parts);
    // The error of sampling only halves from run to run. Two runs agree by chance if neither had to widen its basis.
    const errorEstimate = Math.max(
      0.5 * change(/^(population|coherence)\./),
      0.7 * change(/\.adiabatic\./),
      10 * specOf(wavefunction, level).threshold,
    );
    return { series, step, size: fine.size, levels: fine.levels, errorEstimate };
  };
  let [coarse, fine] = await Promise.all([run(0), run(1)]);
  const stopped = [coarse, fine].find(({ outgrown }) => outgrown);
  if (stopped) throw outOfReach(stopped, stopped.steps / stepsPerOutput / (outputs - 1));
  let solution = compared(coarse, fine, 1);
  for (let level = 2; level < MOST_RUNS && solution.errorEstimate > tolerance; level++) {
    [coarse, fine] = [fine, await run(level)];
    if (fine.outgrown) break;
    solution = compared(coarse, fine, level);
  }
  return solution;
}
