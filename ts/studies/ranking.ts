// How far methods lie from the reference, or from each other, and which of those distances the noise leaves open.
import type { Series } from "../job/result.js";
import type { Result } from "../run.js";
import { taskOf } from "../tasks/index.js";
import { differences, largest, readingOf, rootMeanSquare } from "./readings.js";

/** A gap of fewer standard errors decides nothing. */
export const DECISIVE = 2;

export interface Finished {
  /** The method's name, with any options that were given. */
  method: string;
  /** Wall-clock time, the choice of step and the start of the workers included. */
  seconds: number;
  /** What `run` gives for this method. Its warnings are in `diagnostics.warnings`. */
  result: Result;
}

export interface Ranked extends Finished {
  /** The root mean square distance from the reference; without one, from the methods' median. */
  error: number;
  /** The largest distance at any point. */
  maxError: number;
  /** The root mean square of the standard errors: the `error` that sampling alone would give. */
  noise: number;
  /** The methods whose `error` differs from this one's by less than their noise can explain. */
  tiedWith: string[];
}

/** The root mean square difference of the two methods that differ most beyond their noise. */
export interface Spread {
  between: [string, string];
  difference: number;
  noise: number;
}

/**
 * Rates span many orders, so their decimal logarithms are compared, at the points where all are resolved. Spectra count
 * as shares of the peak of the `reference`, or else of their median.
 */
export function readingsOf(runs: Finished[], names: string[], reference?: Finished): Series[] {
  const readings = runs.map(({ result }) => readingOf(result, names));
  const { logarithmic, relative } = taskOf(runs[0].result.job).comparing ?? {};
  if (relative) {
    const peak = largest((reference ? readingOf(reference.result, names) : medianOf(readings)).mean) || 1;
    const shares = (values: number[]): number[] => values.map((value) => value / peak);
    return readings.map(({ mean, stderr }) => ({ mean: shares(mean), stderr: shares(stderr) }));
  }
  if (!logarithmic) return readings;
  const resolved = [...readings[0].mean.keys()].filter((point) => readings.every(({ mean }) => mean[point] > 0));
  return readings.map(({ mean, stderr }) => ({
    mean: resolved.map((point) => Math.log10(mean[point])),
    stderr: resolved.map((point) => stderr[point] / mean[point] / Math.LN10),
  }));
}

export function medianOf(readings: Series[]): Series {
  const mean = readings[0].mean.map((_, point) => {
    const sorted = readings.map((reading) => reading.mean[point]).sort((a, b) => a - b);
    return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  });
  return { mean, stderr: mean.map(() => 0) };
}

/**
 * Nearest to `target` first; `doubt` is the target's own error. By the triangle inequality, sampling moves an `error` by
 * no more than about its `noise`, however the points are correlated.
 */
export function rank(runs: Finished[], readings: Series[], target: Series, doubt: number): Ranked[] {
  const scored = runs
    .map((run, index) => {
      const gaps = differences(readings[index], target);
      return {
        ...run,
        error: rootMeanSquare(gaps),
        maxError: largest(gaps),
        noise: rootMeanSquare(readings[index].stderr),
      };
    })
    .sort((a, b) => a.error - b.error);
  return scored.map((own) => {
    const { method, error, maxError, noise, seconds, result } = own;
    const tied = scored.filter(
      (other) => other !== own && Math.abs(other.error - error) <= DECISIVE * Math.hypot(noise, other.noise, doubt),
    );
    return { method, error, maxError, noise, tiedWith: tied.map((other) => other.method), seconds, result };
  });
}

export function spreadOf(runs: Finished[], readings: Series[]): Spread | undefined {
  const gaps = readings.flatMap((a, i) =>
    readings.slice(0, i).map(
      (b, j): Spread => ({
        between: [runs[j].method, runs[i].method],
        difference: rootMeanSquare(differences(a, b)),
        noise: Math.hypot(rootMeanSquare(a.stderr), rootMeanSquare(b.stderr)),
      }),
    ),
  );
  const beyondNoise = ({ difference, noise }: Spread): number => difference - DECISIVE * noise;
  return gaps.sort((a, b) => beyondNoise(b) - beyondNoise(a))[0];
}
