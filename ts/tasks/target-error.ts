// The field `targetError`: how far a result is from it, and how many trajectories to try next.
import * as z from "zod";
import { brief, JobError } from "../job/errors.js";
import { fields, listOf } from "../job/fields.js";
import { numberedSeries } from "../job/labels.js";
import type { Table } from "../job/result.js";
import { unknown } from "../job/suggest.js";
import { BLOCK } from "../solvers/trajectories/chunks.js";

/** With fewer, the error bars are themselves too rough to stop on. */
export const FIRST_GOAL = 256;
/**
 * A step aims this much beyond the estimate of what is needed, and grows the count by no more than this factor. That
 * estimate is for an error that falls as the root of the count. So a run is seldom judged more than once near its
 * target, and stopping on a luckily small error costs the coverage no more than the widening of the error bars gives.
 */
const [MARGIN, MOST_GROWTH] = [1.1, 4];
const MOST_SERIES = 1000;
/** Its standard error grows with the number of trajectories. */
const BOOKKEEPING = "effectiveSamples";
/** An outcome that none of n trajectories had can still have a probability of 3/n (the rule of three). */
const UNSEEN = { series: /^(population|transmission|reflection)\./, count: 3 };

const bound = z.number().positive("must be a positive number");

export const targetErrorField = z
  .union(
    [bound, fields({ below: bound, series: listOf(z.string(), "series", MOST_SERIES).optional() })],
    "must be a positive number, or { below, series }",
  )
  .optional()
  .describe("Stops the run once the standard errors are below this; or { below, series }.");

export type TargetError = NonNullable<z.output<typeof targetErrorField>>;

export interface Verdict {
  /** About how many trajectories reach the target. */
  needed: number;
  /** Absent if the target is reached. */
  warning?: string;
}

/** A name in `series` also stands for those that go on from it, as `population` does for `population.diabatic.0`. */
function watchedSeries(all: string[], asked?: string[], labels?: string[]): string[] {
  const names = all.filter((name) => name !== BOOKKEEPING);
  const watched = asked?.flatMap((given, index) => {
    const numbered = numberedSeries(given, labels);
    const matching = names.filter((name) => name === numbered || name.startsWith(`${numbered}.`));
    if (matching.length > 0) return matching;
    const families = new Set(names.map((name) => name.split(".")[0]));
    throw new JobError(
      ["targetError", "series", index],
      unknown("series", given, [...new Set([...families, ...names])]),
    );
  });
  return watched ?? names;
}

/** Holds a table of `count` trajectories against the target. */
export function judge(target: TargetError, { series, job }: Table & { job: unknown }, count: number): Verdict {
  const { below, series: asked } = typeof target === "number" ? { below: target, series: undefined } : target;
  const names = watchedSeries(Object.keys(series), asked, (job as { model: { labels?: string[] } }).model.labels);
  let [error, worst] = [0, ""];
  for (const name of names) for (const value of series[name].stderr) if (value > error) [error, worst] = [value, name];
  const forRareOutcomes = names.some((name) => UNSEEN.series.test(name)) ? UNSEEN.count / below : 0;
  const needed = Math.max(count * (error / below) ** 2, forRareOutcomes);
  if (error < below && count >= forRareOutcomes) return { needed };
  const cause =
    error < below
      ? "an outcome that none of them had could still pass it"
      : `${worst} has a standard error of ${brief(error)}`;
  const narrowing = asked || error < below ? "" : ", or name the series that matter in targetError.series";
  return {
    needed,
    warning: `targetError ${below} was not reached with ${count} trajectories: ${cause}. Raise trajectories to about ${brief(Math.ceil(MARGIN * needed))}${narrowing}.`,
  };
}

/** It depends on results alone, so that a run stops at the same count however it was interrupted. */
export function nextGoal(count: number, needed: number): number {
  const goal = Math.min(MOST_GROWTH * count, MARGIN * Math.max(count, needed));
  return BLOCK * Math.ceil(goal / BLOCK);
}
