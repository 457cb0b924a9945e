// Runs a job again with half its step on the same samples, and judges the change against the noise of that change.
import { version } from "../../package.json";
import { JobError } from "../job/errors.js";
import { FORMAT } from "../job/format.js";
import type { Series } from "../job/result.js";
import { type Result, type RunOptions, runInline, withFiles } from "../run.js";
import { taskOf } from "../tasks/index.js";
import { Ledger } from "../workers/ledger.js";
import type { Platform } from "../workers/platform.js";
import { DECISIVE } from "./ranking.js";
import { differences, largest, observables, readingOf, rootMeanSquare, seriesToCompare, tableOf } from "./readings.js";

export const DEFAULT_TOLERANCE = 0.002;
/** The chance that noise alone fails a converged step, at the most. */
const FALSE_ALARM = 0.01;
/** Further pairs of runs that measure the noise of the change, each with this share of the trajectories. */
const [PAIRS, PAIR_SHARE, SMALLEST_PAIR] = [8, 1 / 16, 8];
/** Points with less than this share of the largest noise are too near to rounding to tell how the runs are correlated. */
const FAINT = 0.05;
const PROBABILITY = /^(population|amplitude|inconsistency|coherence|transmission|reflection)\b/;

export interface CheckOptions extends RunOptions {
  /** The change that counts as none: of a probability, or as a share of another series' largest value. */
  tolerance?: number;
  /** The series to judge by, in place of all that describe the system. */
  series?: readonly string[];
}

/** Changes and noises are those of probabilities, or shares of a series' largest value. */
export interface Change {
  verdict: "converged" | "not-converged" | "within-noise";
  tolerance: number;
  /** The largest change; where some are beyond the noise and the tolerance, the largest of those. */
  change: number;
  /** The standard error of that change. */
  noise: number;
  series: string;
  at: { name: string; unit: string; value: number };
  /** No change is likely to be larger. */
  bound: number;
}

export type StepCheck = { format: 1; version: string; warnings: string[] } & (
  | { verdict: "no-step"; errorEstimate?: number }
  | (Change & { steps: number[]; energyDrifts: number[] })
);

/** A result's job, as far as the check reads it. */
interface Stepped {
  method?: { name: string; tolerance?: number };
  time: object;
  trajectories: number;
  targetError?: unknown;
  seed: number;
}

type Pair = [Series, Series];

/** The size of each named series: that of its family, so that a small imaginary part is held against the real one. */
function scalesOf(result: Result, names: string[]): number[] {
  const { series } = tableOf(result);
  const familyOf = (name: string): string => name.split(".")[0];
  const sizeOf = (own: string): number =>
    largest(names.filter((name) => familyOf(name) === familyOf(own)).flatMap((name) => series[name].mean));
  return names.map((name) => (PROBABILITY.test(name) ? 1 : sizeOf(name) || 1));
}

/** What the noise of the change would be if the two runs shared nothing. */
function independentNoise([coarse, fine]: Pair): number[] {
  return coarse.stderr.map((error, point) => Math.hypot(error, fine.stderr[point]));
}

/** The share of that noise that is left at the worst point: near 0 for smooth motion, and 1 after hops or chaos. */
function decorrelation(pairs: Pair[]): number {
  const [changes, noises] = [pairs.map((pair) => differences(...pair)), pairs.map(independentNoise)];
  const typical = noises[0].map((_, point) => rootMeanSquare(noises.map((noise) => noise[point])));
  const faint = FAINT * largest(typical);
  if (faint === 0) return 1;
  const shares = typical.map((noise, point) => {
    const mean = changes.reduce((sum, change) => sum + change[point], 0) / pairs.length;
    const scatter = rootMeanSquare(changes.map((change) => change[point] - mean));
    return noise > faint ? (scatter * Math.sqrt(pairs.length / (pairs.length - 1))) / noise : 0;
  });
  return Math.min(1, largest(shares));
}

function judge(pair: Pair, share: number, tolerance: number, result: Result, names: string[]): Change {
  const changes = differences(...pair).map(Math.abs);
  const noises = independentNoise(pair).map((noise) => share * noise);
  // The Gaussian tail bound, shared out among the points.
  const significant = Math.sqrt(2 * Math.log(changes.length / FALSE_ALARM));
  const real = changes.map((change, point) => (change > Math.max(tolerance, significant * noises[point]) ? change : 0));
  const failed = largest(real) > 0;
  const worst = failed ? real.indexOf(largest(real)) : changes.indexOf(largest(changes));
  const bound = largest(changes.map((change, point) => change + DECISIVE * noises[point]));
  const { name, unit, values } = tableOf(result).axis;
  return {
    verdict: failed ? "not-converged" : bound <= tolerance ? "converged" : "within-noise",
    tolerance,
    change: changes[worst],
    noise: noises[worst],
    series: names[Math.floor(worst / values.length)],
    at: { name, unit, value: values[worst % values.length] },
    bound,
  };
}

async function checkInline(platform: Platform, given: unknown, options: CheckOptions): Promise<StepCheck> {
  // In units of the job's own cost.
  const total = 3 * (1 + PAIRS * PAIR_SHARE);
  let spent = 0;
  const run = async (job: unknown, cost: number, ledger?: Ledger): Promise<Result> => {
    const onProgress: RunOptions["onProgress"] = ({ fraction }) =>
      options.onProgress?.({ fraction: (spent + fraction * cost) / total });
    const result = await runInline(platform, job, { ...options, onProgress, ledger });
    spent += cost;
    return result;
  };
  const ledger = new Ledger();
  const coarse = await run(given, 1, ledger);
  const asked = options.series && seriesToCompare([coarse], options.series);
  const { step, errorEstimate, warnings } = coarse.diagnostics;
  // All runs must have the trajectories at which the first one stopped.
  const { targetError, ...stepped } = coarse.job as Stepped;
  const job = targetError ? { ...stepped, trajectories: ledger.reach() } : stepped;
  if (job.method?.name === taskOf(job).methods?.reference.name || step === undefined)
    return { format: FORMAT, version, verdict: "no-step", errorEstimate, warnings };

  // The job's own step is only a bound, and half of it need not halve the step that was taken.
  const halved = { ...job, time: { ...job.time, step: step / 2 } };
  const fine = await run(halved, 2);
  const names = asked ?? observables([coarse, fine]);
  const scales = scalesOf(fine, names);
  const points = tableOf(fine).axis.values.length;
  const read = (result: Result): Series => {
    const { mean, stderr } = readingOf(result, names);
    const scaled = (value: number, index: number): number => value / scales[Math.floor(index / points)];
    return { mean: mean.map(scaled), stderr: stderr.map(scaled) };
  };
  const measureDecorrelation = async (): Promise<number> => {
    const trajectories = Math.max(SMALLEST_PAIR, Math.ceil(PAIR_SHARE * job.trajectories));
    const pairs: Pair[] = [];
    try {
      for (let pair = 1; pair <= PAIRS; pair++) {
        const sampling = {
          trajectories,
          seed: job.seed > PAIRS ? job.seed - pair : job.seed + pair,
          saveTrajectories: undefined,
        };
        const [long, short] = [job, halved].map((whole) => JSON.parse(JSON.stringify({ ...whole, ...sampling })));
        pairs.push([read(await run(long, PAIR_SHARE)), read(await run(short, 2 * PAIR_SHARE))]);
      }
    } catch (error) {
      // So few trajectories may give no result. The runs then count as sharing nothing.
      if (error instanceof JobError) return 1;
      throw error;
    }
    return decorrelation(pairs);
  };
  const pair: Pair = [read(coarse), read(fine)];
  const tolerance = options.tolerance ?? job.method?.tolerance ?? DEFAULT_TOLERANCE;
  const cautious = judge(pair, 1, tolerance, fine, names);
  const change =
    cautious.verdict === "within-noise" ? judge(pair, await measureDecorrelation(), tolerance, fine, names) : cautious;
  const isStill = names.every((name) => {
    const { mean } = tableOf(fine).series[name];
    return mean.length > 1 && largest(mean.map((value) => value - mean[0])) < 1e-9;
  });
  return {
    format: FORMAT,
    version,
    ...change,
    steps: [step, fine.diagnostics.step as number],
    energyDrifts: [coarse, fine].map(({ diagnostics }) => diagnostics.maxEnergyDrift),
    warnings: isStill
      ? [...warnings, "The checked series are constant, so they say little of the step. Judge by the energy drift."]
      : warnings,
  };
}

export function checkStepOn(platform: Platform, job: unknown, options: CheckOptions): Promise<StepCheck> {
  return withFiles(platform, job, options, (inline, inner) => checkInline(platform, inline, inner));
}
