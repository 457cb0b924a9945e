// What the format `table` shows without flags, and how it tells of the rest.

import { printable } from "../job/errors.js";
import type { Table } from "../job/result.js";
import { meaningOf } from "../plot/meanings.js";

/** A result has these only if its job asks for them. */
const REQUESTED = /^(observable|polarization)\./;

/** Lists of series to show, the fullest first: what the job asked for, else the populations, else what describes the system. */
export function seriesChoices(table: Table, job: object): string[][] {
  const all = Object.keys(table.series);
  const major = all.filter((name) => !meaningOf(name, table).minor);
  const starting = (start: string): string[] => all.filter((name) => name.startsWith(start));
  // A saved trajectory is asked for whole.
  if (starting("position.").length > 0) return [all, major];
  const requested = all.filter((name) => REQUESTED.test(name));
  if (requested.length > 0) return [requested];
  const { basis } = (job as { initial?: { basis?: string } }).initial ?? {};
  const populations = [starting("population."), starting(`population.${basis}.`)];
  const choices = populations[0].length > 0 ? populations : [all, major];
  return choices.filter(({ length }) => length > 0);
}

/** What a table leaves out. */
interface Rest {
  series: string[];
  tables: string[];
  rows: boolean;
}

/** One line, with as many examples as fit `width`. Empty if nothing is left out. */
export function restLine({ series, tables, rows }: Rest, width: number): string {
  const starts = [...new Set(series.map((name) => /^\w+(?:\.a?diabatic)?/.exec(name)?.[0] ?? name))];
  const line = (examples: number): string => {
    const named = examples > 0 ? starts.slice(0, examples).map(printable).join(",") : "all";
    const flags = [
      series.length > 0 && `--series ${named}${examples > 0 && examples < starts.length ? " (or all)" : ""}`,
      tables.length > 0 && `--table ${printable(tables[0])}${tables.length > 1 ? ` (of ${tables.length})` : ""}`,
      rows && "--format csv for every row",
    ].filter(Boolean);
    return flags.length > 0 ? `More: ${flags.join("; ")}` : "";
  };
  return [4, 3, 2, 1].map(line).find(({ length }) => length <= width) ?? line(0);
}
