// A scan as one long table, and its warnings and failures.

import { printable } from "../job/errors.js";
import { expandedAxes } from "../job/result.js";
import { isOfMethods, type Parameter, parametersOf, pointName, tablesOf } from "../plot/scan-grid.js";
import type { Result } from "../run.js";
import type { AnyScan, Scan } from "../studies/scan.js";
import { COMPARISON_COLUMNS, comparisonRecords, warningsOf } from "./comparison.js";

type Columns = Map<string, unknown[]>;

export function parameterHeading({ field, axis }: Parameter): string {
  return axis && axis.unit !== "1" ? `${field} (${axis.unit})` : field;
}

/** A number in the heading's unit, or else the value as it was written. */
export function parameterCell({ axis, texts }: Parameter, index: number): number | string {
  return axis && Number.isFinite(axis.values[index]) ? axis.values[index] : texts[index];
}

function columnsOf(scan: AnyScan, table?: string): Columns[] {
  if (isOfMethods(scan)) {
    return scan.runs.map(({ result }) => {
      const records = result ? comparisonRecords(result) : [];
      return new Map(COMPARISON_COLUMNS.map((name) => [name, records.map((record) => record[name])]));
    });
  }
  return tablesOf(scan as Scan, table).map(
    (own) =>
      new Map(
        own && [
          ...expandedAxes(own).map(({ name, unit, values }) => [`${name} (${unit})`, values] as const),
          ...Object.entries(own.series).flatMap(([name, { mean, stderr }]) => [
            [name, mean] as const,
            [`${name}.stderr`, stderr] as const,
          ]),
        ],
      ),
  );
}

/** Each point's CSV behind its values. A failed point has one row, and its message in a last column. */
export async function scanCsv(scan: AnyScan, table?: string): Promise<string> {
  const { default: Papa } = await import("papaparse");
  const [parameters, columns] = [parametersOf(scan), columnsOf(scan, table)];
  const names = [...new Set(columns.flatMap((own) => [...own.keys()]))];
  const hasFailures = scan.runs.some(({ error }) => error);
  const data = scan.runs.flatMap(({ error }, run) => {
    const values = parameters.map((parameter) => parameterCell(parameter, parameter.ofRun[run]));
    const own = names.map((name) => columns[run].get(name));
    const [first = []] = columns[run].values();
    return (error ? [0] : [...first.keys()]).map((row) => [
      ...values,
      ...own.map((column) => column?.[row]),
      ...(hasFailures ? [error?.message] : []),
    ]);
  });
  // A scan over `method` has that column twice if it compares methods.
  const headings = parameters.map(parameterHeading).map((name) => (names.includes(name) ? `${name} (scanned)` : name));
  const fields = [...headings, ...names, ...(hasFailures ? ["failure"] : [])];
  return `${Papa.unparse({ fields, data }, { newline: "\n", escapeFormulae: true })}\n`;
}

/** What several points say alike, but for its numbers, is said once, for the first of them. */
export function onceEach({ runs }: AnyScan, textsOf: (run: AnyScan["runs"][number]) => string[]): string[] {
  const groups = new Map<string, { text: string; at: Set<number> }>();
  for (const [index, run] of runs.entries()) {
    for (const text of textsOf(run)) {
      const wording = text.replace(/(?<![\w.[])-?\d[\d.]*(?:e[+-]?\d+)?/g, "#");
      groups
        .set(wording, groups.get(wording) ?? { text, at: new Set() })
        .get(wording)
        ?.at.add(index);
    }
  }
  return [...groups.values()].map(({ text, at }) => {
    const [first] = at;
    const others = at.size > 1 ? ` (and ${at.size - 1} more ${at.size > 2 ? "points" : "point"})` : "";
    return `${pointName(runs[first].values)}${others}: ${text}`;
  });
}

/** Those of its fields that the job ignores, as `model.energyGap` beside `energyGaps`. */
function idleFields(scan: Scan): string[] {
  const parameters = parametersOf(scan);
  const isIdle = (parameter: Parameter): boolean => {
    const other = parameters.find((own) => own !== parameter);
    const pairs = scan.runs.flatMap(({ result }, run) => {
      const first = other ? other.ofRun.indexOf(other.ofRun[run]) : 0;
      return parameter.ofRun[run] === parameter.ofRun[first] ? [] : [[result, scan.runs[first].result]];
    });
    const numbers = (result?: Result): string => JSON.stringify([result?.axis, result?.series, result?.tables]);
    return pairs.length > 0 && pairs.every(([one, first]) => one && first && numbers(one) === numbers(first));
  };
  return parameters.filter(isIdle).map(({ field }) => field);
}

export function scanWarnings(scan: AnyScan): string[] {
  const own = onceEach(scan, ({ result }) => {
    if (!result) return [];
    return "ranking" in result ? warningsOf(result) : result.diagnostics.warnings;
  });
  const idle = isOfMethods(scan) ? [] : idleFields(scan as Scan);
  return [
    ...own,
    ...idle.map(
      (field) => `Every value of ${printable(field)} gives the same numbers. This job may not use that field.`,
    ),
  ];
}
