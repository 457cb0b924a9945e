import { toCsv, toJson, toXyz } from "../formats/result.js";
import type { Choice } from "../plot/figures.js";
import { labelledTable } from "../plot/labelled.js";
import { withSeries } from "../plot/selection.js";
import type { Result } from "../run.js";
import { toTable } from "./table.js";
import type { Illustrate } from "./terminal.js";

export const FORMATS = ["table", "json", "csv", "xyz"] as const;
export type Format = (typeof FORMATS)[number];

/** `table` names one of the result's tables, to stand alone, and `series` those to keep of it or of the main one. */
export async function formatResult(
  result: Result,
  format: Format,
  width: number,
  { table, series }: Choice = {},
  illustrate?: Illustrate,
): Promise<string> {
  if (format === "table") return toTable(result, width, { table, series }, illustrate);
  if (format === "xyz") return toXyz(result, table);
  const chosen = series ? withSeries(result, series, table) : result;
  return format === "json" ? toJson(chosen) : toCsv(labelledTable(chosen, table));
}
