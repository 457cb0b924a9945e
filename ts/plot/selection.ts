// Which table and which of its series to show.

import { matchingSeries } from "../job/matching.js";
import type { Series, Table } from "../job/result.js";
import type { Result } from "../run.js";
import { type LabelledTable, labelledTable } from "./labelled.js";
import { type Meaning, meaningOf } from "./meanings.js";
import { PALETTE } from "./palette.js";

/** More curves than this in a panel are hard to follow. */
export const MOST_CURVES = 2 * PALETTE.length;
/** Those of three states. */
const MOST_COHERENCES = 6;

export interface NamedMeaning extends Meaning {
  name: string;
}

/** The named series by quantity, in the order of their first appearance. */
export function groupByQuantity(table: LabelledTable, names: readonly string[]): NamedMeaning[][] {
  const groups = new Map<string, NamedMeaning[]>();
  for (const name of names) {
    const member = { name, ...meaningOf(name, table) };
    const key = `${member.quantity}/${member.unit}/${member.title}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(member);
  }
  return [...groups.values()];
}

export function extent(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** The `count` series that vary most, or else are largest, in their given order. */
export function mostVarying(table: Table, names: readonly string[], count: number): string[] {
  const ranked = names
    .map((name) => {
      const [low, high] = extent(table.series[name].mean);
      return low > high ? { name, swing: 0, size: 0 } : { name, swing: high - low, size: Math.max(-low, high) };
    })
    .sort((a, b) => b.swing - a.swing || b.size - a.size);
  const kept = new Set(ranked.slice(0, count).map(({ name }) => name));
  return names.filter((name) => kept.has(name));
}

/** Too many states for curves are drawn as one map of state against the axis. */
export function formsMap(group: NamedMeaning[], table: Table): boolean {
  return !table.secondAxis && group.length > MOST_CURVES && group.every(({ state }) => state !== undefined);
}

/** What describes the system, less what would crowd the picture. */
export function defaultSeries(table: Table): string[] {
  const all = Object.keys(table.series);
  const major = all.filter((name) => !meaningOf(name, table).minor);
  const groups = groupByQuantity(table, major.length > 0 ? major : all);
  return groups.flatMap((group) => {
    const names = group.map(({ name }) => name);
    const { quantity } = group[0];
    if (quantity === "diabatic coherence" && group.length > MOST_COHERENCES && groups.length > 1) return [];
    if (group.length <= MOST_CURVES || formsMap(group, table)) return names;
    if (quantity === "energy") return names.filter((name) => name.startsWith("energy.")).slice(0, MOST_CURVES);
    return mostVarying(table, names, PALETTE.length);
  });
}

/** Every result of their task has these, whether or not the job asked. */
const UNASKED_TABLES = /^(integrand|histogram|decay\.\d+)$/;

export function askedTables({ tables = {} }: Result): string[] {
  return Object.keys(tables).filter((name) => !UNASKED_TABLES.test(name));
}

/** The result with only the `asked` series in its main table, or else in the one named. */
export function withSeries(result: Result, asked: readonly string[], table?: string): Result {
  const { labels, ...own } = labelledTable(result, table);
  const names = matchingSeries(asked, Object.keys(own.series), labels);
  const series = Object.fromEntries(names.map((name) => [name, own.series[name]]));
  if (table === undefined) return { ...result, series };
  return { ...result, tables: { ...result.tables, [table]: { ...own, series } } };
}

/** `free-energy` leaves its empty bins off the axis. Those between filled ones come back as gaps, so that no line bridges them. */
export function mainTable(result: Result): LabelledTable {
  const histogram = result.job.task === "free-energy" ? result.tables?.histogram : undefined;
  const { freeEnergy } = result.series;
  if (!histogram?.series.density || !freeEnergy) return labelledTable(result);
  const rows = new Map(result.axis.values.map((value, row) => [value, row]));
  const [first, last] = extent(histogram.axis.values.map((bin, index) => (rows.has(bin) ? index : NaN)));
  if (first > last) return labelledTable(result);
  const cropped = (column: number[]): number[] => column.slice(Math.max(0, first - 1), last + 2);
  const values = cropped(histogram.axis.values);
  const spread = (column: number[]): number[] => values.map((bin) => column[rows.get(bin) ?? -1] ?? NaN);
  const changed = ({ mean, stderr, unit }: Series, change: typeof spread): Series => ({
    unit,
    mean: change(mean),
    stderr: change(stderr),
  });
  const others = Object.entries(histogram.series).map(([name, series]) => [name, changed(series, cropped)]);
  return {
    axis: { ...histogram.axis, values },
    series: { freeEnergy: changed(freeEnergy, spread), ...Object.fromEntries(others) },
  };
}
