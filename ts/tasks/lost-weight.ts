import { LOST_WEIGHT } from "../engine/series.js";
import { brief } from "../job/errors.js";
import type { Table } from "../job/result.js";

const MOST_LOST = 0.02;

/** For a method that drops branches: a warning if they may have mattered. */
export function lostWeightWarnings({ axis, series }: Table): string[] {
  const lost = series[LOST_WEIGHT]?.mean ?? [];
  const worst = lost.reduce((most, weight) => Math.max(most, weight), 0);
  if (worst <= MOST_LOST) return [];
  return [
    `Branches with a weight of ${brief(worst)} were dropped by ${axis.name} ${brief(axis.values[lost.indexOf(worst)])} ${axis.unit}, as too light or as trapped. The results may be off by as much; lower weightCutoff.`,
  ];
}
