import { expandedAxes, type Table } from "../job/result.js";
import type { Result } from "../run.js";
import { toTable } from "./table.js";
import type { Illustrate } from "./terminal.js";

export const FORMATS = ["table", "json", "csv", "xyz"] as const;
export type Format = (typeof FORMATS)[number];

/** Indented, with each list of numbers on one line. */
export function toJson(result: object): string {
  // Text cannot match, since JSON writes its line breaks as escapes.
  const numbers = /\[\n[\s\d.,e+-]+\]/g;
  return `${JSON.stringify(result, null, 2).replace(numbers, (list) => list.replace(/\s+/g, "").replaceAll(",", ", "))}\n`;
}

async function toCsv(table: Table): Promise<string> {
  const [axes, { series }] = [expandedAxes(table), table];
  const { default: Papa } = await import("papaparse");
  const columns = Object.values(series).flatMap(({ mean, stderr }) => [mean, stderr]);
  const fields = [
    ...axes.map(({ name, unit }) => `${name} (${unit})`),
    ...Object.keys(series).flatMap((name) => [name, `${name}.stderr`]),
  ];
  const data = axes[0].values.map((_, row) => [
    ...axes.map(({ values }) => values[row]),
    ...columns.map((column) => column[row]),
  ]);
  return `${Papa.unparse({ fields, data }, { newline: "\n", escapeFormulae: true })}\n`;
}

/** The named table's frames, or those of all saved trajectories one after another. Empty where there are none. */
export function toXyz({ tables = {} }: Result, table?: string): string {
  return (table === undefined ? Object.values(tables) : [tables[table]]).map(({ xyz = "" }) => xyz).join("");
}

/** `table` names one of the result's tables, to stand alone. */
export async function formatResult(
  result: Result,
  format: Format,
  width: number,
  table?: string,
  illustrate?: Illustrate,
): Promise<string> {
  if (format === "table") return toTable(result, width, table, illustrate);
  if (format === "json") return toJson(result);
  if (format === "xyz") return toXyz(result, table);
  return toCsv(table === undefined ? result : (result.tables?.[table] as Table));
}
