// Lines up the numbers of several results of one job, point by point.

import { labelsOf } from "../job/labels.js";
import { matchingSeries } from "../job/matching.js";
import type { Series, Table } from "../job/result.js";
import type { Result } from "../run.js";
import { taskOf } from "../tasks/index.js";

/** What tells of the run, and not of the system. The energy is conserved, so it tests nothing but the sampling. */
const BOOKKEEPING =
  /^(energy|effectiveSamples|filtered|branches|lostWeight|hops|frustratedHops|virtualPackets|evaporated|visits)$/;

/** The table by which results of this task are compared. */
export function tableOf(result: Result): Table {
  const name = taskOf(result.job).comparing?.table;
  return (name && result.tables?.[name]) || result;
}

function sharedSeries(results: Result[]): string[] {
  const [first, ...rest] = results.map(tableOf);
  return Object.keys(first.series).filter((name) => rest.every(({ series }) => name in series));
}

/** The series that all results have, and that describe the system. */
export function observables(results: Result[]): string[] {
  const counted = taskOf(results[0].job).comparing?.series;
  return sharedSeries(results).filter((name) => counted?.includes(name) ?? !BOOKKEEPING.test(name));
}

/** Those `asked` for; otherwise the populations in the start's basis, or all observables of a task without any. */
export function seriesToCompare(results: Result[], asked?: readonly string[]): string[] {
  if (asked) return matchingSeries(asked, sharedSeries(results), labelsOf(results[0]));
  const names = observables(results);
  const { initial } = results[0].job as { initial?: { basis?: string } };
  const groups = [`population.${initial?.basis}.`, "population."].map((prefix) =>
    names.filter((name) => name.startsWith(prefix)),
  );
  return groups.find((group) => group.length > 0) ?? names;
}

/** The named series, one after another. */
export function readingOf(result: Result, names: string[]): Series {
  const { series } = tableOf(result);
  return { mean: names.flatMap((name) => series[name].mean), stderr: names.flatMap((name) => series[name].stderr) };
}

export function differences(a: Series, b: Series): number[] {
  return a.mean.map((value, point) => value - b.mean[point]);
}

export function largest(values: number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** Scaled, since the squares of a runaway method's values could overflow. */
export function rootMeanSquare(values: number[]): number {
  const size = largest(values);
  return size && size * Math.sqrt(values.reduce((sum, value) => sum + (value / size) ** 2, 0) / values.length);
}
