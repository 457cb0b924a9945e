// What the papers' scripts share: running one job by several methods, and printing them beside the exact answer.
import { run } from "liouville";

/** @typedef {import("liouville").Table} Table A result, or one of its tables. */

/**
 * The script's first argument, or else `fallback`.
 * @param {number} fallback
 */
export function trajectoryCount(fallback) {
  const [, , given = String(fallback)] = process.argv;
  if (/^[1-9]\d*$/.test(given)) return Number(given);
  console.error(`The first argument is the number of trajectories, a whole number from 1, not "${given}".`);
  process.exit(2);
}

/**
 * Runs `job` once for each variant, whose fields replace the job's. The results keep the variants' labels.
 * @param {object} job
 * @param {Record<string, object>} variants
 * @returns {Promise<Record<string, import("liouville").Result>>}
 */
export async function runVariants(job, variants) {
  const results = {};
  for (const [label, fields] of Object.entries(variants)) {
    results[label] = await run({ ...job, ...fields });
    for (const warning of results[label].diagnostics.warnings) console.error(`warning (${label}): ${warning}`);
  }
  return results;
}

/**
 * @param {string} title
 * @param {string[]} headings
 * @param {(string | number)[][]} rows Numbers get three decimals.
 */
export function printRows(title, headings, rows) {
  const lines = [headings, ...rows].map((row) => row.map((cell) => cell.toFixed?.(3) ?? cell));
  const widths = headings.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const text = lines.map((line) => line.map((cell, column) => cell.padStart(widths[column])).join("  "));
  console.log(`${title}\n${text.join("\n")}\n`);
}

/**
 * Prints the series `names` of tables that share an axis, at every `stride`th point. A table that lacks one is skipped.
 * @param {string} title
 * @param {Record<string, Table>} tables
 * @param {string[]} names
 */
export function printSideBySide(title, tables, names, stride = 1) {
  const [{ axis }] = Object.values(tables);
  const columns = names.flatMap((name) =>
    Object.entries(tables)
      .filter(([, { series }]) => name in series)
      .map(([label, { series }]) => ({
        heading: names.length > 1 ? `${label} ${name.split(".").at(-1)}` : label,
        values: series[name].mean,
      })),
  );
  const rows = axis.values.map((value, point) => [String(value), ...columns.map(({ values }) => values[point])]);
  printRows(
    title,
    [`${axis.name} (${axis.unit})`, ...columns.map(({ heading }) => heading)],
    rows.filter((_, point) => point % stride === 0),
  );
}

/**
 * How far the series `names` lie from the exact ones, over all points and at the last. `noise` is their largest
 * standard error.
 * @param {Table} table
 * @param {Table} exact
 * @param {string[]} names
 * @param {string[]} exactNames What each is compared with.
 */
export function errorAgainst(table, exact, names, exactNames = names) {
  const errors = names.map((name, index) =>
    table.series[name].mean.map((value, point) => Math.abs(value - exact.series[exactNames[index]].mean[point])),
  );
  return {
    rms: Math.sqrt(mean(errors.flat().map((error) => error ** 2))),
    largest: Math.max(...errors.flat()),
    last: Math.max(...errors.map((row) => row.at(-1))),
    noise: Math.max(...names.flatMap((name) => table.series[name].stderr)),
  };
}

/** @param {number[]} values */
export function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
