// A comparison as text, for the command line and the playground alike.

import { printable } from "../job/errors.js";
import { labelledSeries, labelsOf } from "../job/labels.js";
import type { Comparison } from "../studies/compare.js";
import { DECISIVE, type Ranked } from "../studies/ranking.js";
import { verdictCell, verdictSentences } from "./verdict.js";

/** More series are named by their first and last. */
const MOST_NAMED = 4;

/** What is compared, where it is not the series themselves. */
const MEASURES: Record<string, string> = { rate: "log10 of the rate", absorption: "the absorption over its peak" };

/** Two digits, which is all that an error has. */
export function twoDigits(value: number): string {
  if (value === 0) return "0";
  return value < 1e-4 || value >= 99.5 ? value.toExponential(1).replace("+", "") : value.toPrecision(2);
}

/** What the errors are errors in, for a comparison that ranks any method. */
export function comparedText({ series, ranking }: Comparison): string {
  const shown = series.map((name) => printable(labelledSeries(name, labelsOf(ranking[0].result))));
  const names = shown.length > MOST_NAMED ? `${shown[0]} to ${shown.at(-1)}` : shown.join(", ");
  return MEASURES[String(ranking[0].result.job.task)] ?? names;
}

export function rankingHeading(comparison: Comparison): string {
  const [{ reference }, what] = [comparison, comparedText(comparison)];
  if (!reference) return `No exact answer. Root mean square distance from the methods' median, in ${what}`;
  const { errorEstimate } = reference.result.diagnostics;
  const doubt = errorEstimate === undefined ? "" : `, good to ${twoDigits(errorEstimate)}`;
  return `Root mean square error in ${what}\nagainst ${reference.method} (${reference.seconds.toFixed(1)} s${doubt})`;
}

/** The first row names the columns. Without a reference there are no ranks. */
export function rankingRows({ reference, ranking, verdict }: Comparison): string[][] {
  const cells = ({ method, error, maxError, noise, seconds }: Ranked): string[] => [
    method,
    ...[error, maxError, noise].map(twoDigits),
    seconds.toFixed(1),
  ];
  const columns = ["method", reference ? "error" : "distance", "largest", "noise", "seconds"];
  if (!verdict) return [columns, ...ranking.map(cells)];
  const rows = ranking.map((entry, index) => [String(index + 1), ...cells(entry), verdictCell(verdict, entry.method)]);
  return [["rank", ...columns, "good enough"], ...rows];
}

/** The sentences that answer the question: the verdict, or without a reference the spread. */
export function conclusionOf(comparison: Comparison): string[] {
  const { spread } = comparison;
  if (!spread) return verdictSentences(comparison);
  return [
    spread.difference > DECISIVE * spread.noise
      ? `Spread: ${spread.between.join(" and ")} differ by ${twoDigits(spread.difference)}, with a noise of ${twoDigits(spread.noise)}.`
      : "Spread: no two methods differ by more than their noise.",
  ];
}

export const COMPARISON_COLUMNS = [
  "method",
  "status",
  "rank",
  "error",
  "maxError",
  "noise",
  "seconds",
  "tiedWith",
  "warnings",
  "reason",
];

/** One for each method, by the names of `COMPARISON_COLUMNS`. */
export function comparisonRecords({ reference, ranking, skipped }: Comparison): Record<string, unknown>[] {
  const data = [
    ...(reference ? [{ ...reference, status: "reference" }] : []),
    ...ranking.map((entry, index) => ({
      ...entry,
      ...(reference ? { status: "ranked", rank: index + 1 } : { status: "unranked" }),
      tiedWith: entry.tiedWith.join("; "),
    })),
  ].map((row) => ({ ...row, warnings: row.result.diagnostics.warnings.join(" ") }));
  return [...data, ...skipped.map((entry) => ({ ...entry, status: "skipped" }))];
}

export async function comparisonCsv(comparison: Comparison): Promise<string> {
  const { default: Papa } = await import("papaparse");
  const table = { fields: COMPARISON_COLUMNS, data: comparisonRecords(comparison) };
  return `${Papa.unparse(table, { newline: "\n", escapeFormulae: true })}\n`;
}

/** Each warning once, behind the methods that gave it. */
export function warningsOf({ reference, ranking, warnings }: Comparison): string[] {
  const givers = new Map<string, string[]>();
  for (const { method, result } of reference ? [reference, ...ranking] : ranking) {
    for (const warning of result.diagnostics.warnings) givers.set(warning, [...(givers.get(warning) ?? []), method]);
  }
  return [...[...givers].map(([warning, methods]) => `${methods.join(", ")}: ${warning}`), ...warnings];
}
