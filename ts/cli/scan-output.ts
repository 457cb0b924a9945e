// Where a scan goes, and in what form.
import { csvNotes, toJson } from "../formats/result.js";
import { onceEach, scanCsv, scanWarnings } from "../formats/scan.js";
import { JobError } from "../job/errors.js";
import { isOfMethods, type ScanChoice, scanWithSeries, tablesOf } from "../plot/scan-grid.js";
import type { AnyScan, Scan } from "../studies/scan.js";
import { Failure, POINTS_FAILED } from "./failure.js";
import type { Format } from "./formats.js";
import { chooseFormat, type JobFlags, printOrSave } from "./job-command.js";
import { print } from "./output.js";
import { savePlot } from "./plot-file.js";
import { widthFor } from "./result-output.js";
import { scanTable } from "./scan-table.js";
import { warn } from "./warnings.js";

export type ScanOutputFlags = JobFlags<Format> & Pick<ScanChoice, "table" | "at">;

const FORMATS = ["table", "json", "csv"] as const;
const MOST_LISTED_FAILURES = 10;

/** Refuses, before any work, flags that do not go together. */
export function scanFormat(flags: ScanOutputFlags, comparesMethods: boolean): Format {
  const { table, at, plot, series } = flags;
  const format = chooseFormat(flags, FORMATS);
  if (format === "xyz") throw new Failure("--format: a scan is written as table, json or csv");
  for (const [flag, value] of Object.entries({ table, at })) {
    if (comparesMethods && value !== undefined)
      throw new Failure(`--${flag}: with --methods a scan shows each method's error over the whole axis`);
  }
  if (at !== undefined && format !== "table" && plot === undefined)
    throw new Failure(
      `--at: ${format.toUpperCase()} holds every point of the axis. Leave --at out, or use --format table or --plot.`,
    );
  if (table !== undefined && format === "json" && plot === undefined && !series)
    throw new Failure("--table: JSON holds every table. Leave --table out, or use --format csv or --format table.");
  return format;
}

async function textOf(whole: AnyScan, format: Format, choice: ScanChoice, out?: string): Promise<string> {
  if (format === "table") return scanTable(whole, widthFor(out), choice);
  const scan = choice.series ? scanWithSeries(whole as Scan, choice.series, choice.table) : whole;
  if (format === "json") return toJson(scan);
  const first = isOfMethods(scan) ? undefined : tablesOf(scan as Scan, choice.table).find(Boolean);
  for (const note of first ? csvNotes(first) : []) console.error(`note: ${note}`);
  return scanCsv(scan, choice.table);
}

function reportFailures(scan: AnyScan): void {
  const reasonsOf = ({ result, error }: AnyScan["runs"][number]): string[] => {
    if (error) return [error.message];
    return "ranking" in result && !result.reference && result.ranking.length === 0 ? ["no method gave a result"] : [];
  };
  const count = scan.runs.filter((run) => reasonsOf(run).length > 0).length;
  if (count === 0) return;
  for (const line of onceEach(scan, reasonsOf).slice(0, MOST_LISTED_FAILURES)) console.error(`failed: ${line}`);
  console.error(`liouville: ${count} of ${scan.runs.length} points failed.`);
  process.exitCode ||= POINTS_FAILED;
}

/** The scan as the flags ask for it, then its picture, its warnings and its failed points. */
export async function deliverScan(scan: AnyScan, flags: ScanOutputFlags): Promise<void> {
  const { table, at, series, out, plot } = flags;
  const choice = isOfMethods(scan) ? {} : { table, at, series };
  try {
    const text = await textOf(scan, scanFormat(flags, isOfMethods(scan)), choice, out).catch((error) => {
      if (!(error instanceof JobError)) throw error;
      // The names are known only after the runs, which a typing error must not waste.
      print(toJson(scan));
      const cause = `${error.path.length > 0 ? "--" : ""}${error.message}`.replace(/(?<![.?])$/, ".");
      throw new Failure(`${cause} The whole scan is on standard output instead, in the format json.`);
    });
    printOrSave(text, out);
    if (plot !== undefined) await savePlot(scan, plot, choice);
  } finally {
    warn(scanWarnings(scan));
    reportFailures(scan);
  }
}
