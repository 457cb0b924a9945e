// Where the result of `run` or `merge` goes, and in what form.

import { unresolvedNotes } from "../formats/rare.js";
import { csvNotes, toXyz } from "../formats/result.js";
import { JobError } from "../job/errors.js";
import { unknown } from "../job/suggest.js";
import { labelledTable } from "../plot/labelled.js";
import { withSeries } from "../plot/selection.js";
import type { Result } from "../run.js";
import { Failure } from "./failure.js";
import { FORMATS, type Format, formatResult } from "./formats.js";
import { chooseFormat, type JobFlags, printOrSave } from "./job-command.js";
import { print } from "./output.js";
import { savePlot } from "./plot-file.js";
import { toTable } from "./table.js";
import { resultChart } from "./terminal.js";
import { warn } from "./warnings.js";

export interface ResultFlags extends JobFlags<Format> {
  table?: string;
}

/** The width of a table that goes to a file or a pipe. */
const PAGE_WIDTH = 160;
/** How many tables a note names. */
const MOST_LISTED = 6;

export function widthFor(out?: string): number {
  return (out === undefined && process.stdout.columns) || PAGE_WIDTH;
}

/** The result as far as the flags name its parts, or else what is wrong with a name. */
function chosenPart(result: Result, { table, series }: ResultFlags): Result | string {
  const names = Object.keys(result.tables ?? {});
  if (table !== undefined && !names.includes(table))
    return `--table: ${unknown("table", table, names)}${names.length === 0 ? " This job asks for no tables." : ""}`;
  try {
    return series ? withSeries(result, series, table) : result;
  } catch (error) {
    if (error instanceof JobError) return `--${error.message}`;
    throw error;
  }
}

async function writeResult(result: Result, format: Format, flags: ResultFlags): Promise<void> {
  const { out, table } = flags;
  const width = widthFor(out);
  const [names, chosen] = [Object.keys(result.tables ?? {}), chosenPart(result, flags)];
  if (typeof chosen === "string") {
    // The names are known only after the run, which a typing error must not waste. CSV cannot hold all tables.
    if (format !== "table") print(await formatResult(result, "json", width));
    else for (const own of [undefined, ...names]) print(toTable(result, width, { table: own, series: ["all"] }));
    const whole = format === "table" ? format : "json";
    throw new Failure(`${chosen} The whole result is on standard output instead, in the format ${whole}.`);
  }
  if (format === "xyz" && toXyz(result, table) === "") {
    print(await formatResult(result, "json", width));
    throw new Failure(
      "--format: xyz holds only a cluster's saved trajectories, which a job asks for as in saveTrajectories: [0]. The whole result is on standard output instead, in the format json.",
    );
  }
  printOrSave(await formatResult(result, format, width, flags, resultChart(result, table, out)), out);
  if (format !== "csv") return;
  if (table === undefined && names.length > 0) {
    const listed = names.slice(0, MOST_LISTED).join(", ") + (names.length > MOST_LISTED ? ", ..." : "");
    console.error(`note: CSV leaves out the tables ${listed}. Use --table NAME for one, or --format json for all.`);
  }
  const bounds = table === undefined ? unresolvedNotes(result, Object.keys(chosen.series)) : [];
  for (const note of [...csvNotes(labelledTable(chosen, table)), ...bounds]) console.error(`note: ${note}`);
}

/** Refuses, before any work, flags that do not go together. */
export function resultFormat(flags: ResultFlags): Format {
  const format = chooseFormat(flags, FORMATS);
  if (format === "json" && flags.table !== undefined && flags.plot === undefined && !flags.series) {
    throw new Failure("--table: JSON holds every table. Leave --table out, or use --format csv or --format table.");
  }
  if (format === "xyz" && flags.series && flags.plot === undefined)
    throw new Failure("--series: xyz holds positions, and no series. Leave --series out, or use another --format.");
  return format;
}

/** The result as the flags ask for it, then its picture, then its warnings. */
export async function deliverResult(result: Result, flags: ResultFlags): Promise<void> {
  try {
    await writeResult(result, resultFormat(flags), flags);
    if (flags.plot !== undefined) await savePlot(result, flags.plot, flags);
  } finally {
    warn(result.diagnostics.warnings);
  }
}
