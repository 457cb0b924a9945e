import { dirname, extname, resolve } from "node:path";
import { findReferences } from "../files/references.js";
import { type Job, JobError, type Result, type RunOptions, run } from "../index.js";
import { unknown } from "../job/suggest.js";
import { Failure } from "./failure.js";
import { FORMATS, type Format, formatResult, toXyz } from "./formats.js";
import { type JobFile, readJobFile } from "./job-file.js";
import { checkWritable, type Input, writeWhole } from "./output.js";
import { startProgressBar } from "./progress.js";

export interface RunFlags extends Pick<RunOptions, "workers" | "engine"> {
  format?: Format;
  out?: string;
  table?: string;
}

/** The width of a table that goes to a file or a pipe. */
const PAGE_WIDTH = 160;
/** How many tables a note names. */
const MOST_LISTED = 6;

async function runWithProgress(file: JobFile, directory: string, { workers, engine }: RunFlags): Promise<Result> {
  const bar = await startProgressBar();
  try {
    return await run(file.job as Job, { workers, engine, directory, onProgress: bar?.update });
  } catch (error) {
    throw error instanceof JobError ? new Failure(file.locate(error)) : error;
  } finally {
    bar?.stop();
  }
}

function printOrSave(text: string, out?: string): void {
  try {
    if (out === undefined) process.stdout.write(text);
    else writeWhole(out, text);
  } catch (error) {
    // Hours of work must not vanish with a full disk.
    process.stdout.write(text);
    throw error instanceof Failure
      ? new Failure(`${error.message}. The result is on standard output instead.`, error.status)
      : error;
  }
}

async function deliver(result: Result, format: Format, { out, table }: RunFlags): Promise<void> {
  const width = (out === undefined && process.stdout.columns) || PAGE_WIDTH;
  const names = Object.keys(result.tables ?? {});
  if (table !== undefined && !names.includes(table)) {
    // The names are known only after the run, which a slip must not waste. CSV cannot hold all tables.
    const whole = format === "table" ? format : "json";
    process.stdout.write(await formatResult(result, whole, width));
    const cause = unknown("table", table, names) + (names.length === 0 ? " This job asks for no tables." : "");
    throw new Failure(`--table: ${cause} The whole result is on standard output instead, in the format ${whole}.`);
  }
  if (format === "xyz" && toXyz(result, table) === "") {
    process.stdout.write(await formatResult(result, "json", width));
    throw new Failure(
      "--format: xyz holds only a cluster's saved trajectories, which a job asks for as in saveTrajectories: [0]. The whole result is on standard output instead, in the format json.",
    );
  }
  printOrSave(await formatResult(result, format, width, table), out);
  if (format === "csv" && table === undefined && names.length > 0) {
    const listed = names.slice(0, MOST_LISTED).join(", ") + (names.length > MOST_LISTED ? ", ..." : "");
    console.error(`note: CSV leaves out the tables ${listed}. Use --table NAME for one, or --format json for all.`);
  }
}

/** A pipe, such as /dev/stdin, has no folder of its own. */
function directoryOf(jobPath: string): string {
  return jobPath === "-" || /^\/dev\/(?:stdin|fd\/)/.test(jobPath) ? "." : dirname(jobPath);
}

function inputsOf({ job }: JobFile, jobPath: string, directory: string): Input[] {
  const tables = findReferences(job).flatMap(({ given: { file } }) =>
    typeof file === "string" ? [{ path: resolve(directory, file), role: "a table that the job reads" }] : [],
  );
  return jobPath === "-" ? tables : [{ path: jobPath, role: "the job file itself" }, ...tables];
}

export async function runCommand(path: string, flags: RunFlags): Promise<void> {
  const { out, table } = flags;
  const format = flags.format ?? FORMATS.find((name) => extname(out ?? "").toLowerCase() === `.${name}`) ?? "table";
  if (format === "json" && table !== undefined) {
    throw new Failure("--table: JSON holds every table. Leave --table out, or use --format csv or --format table.");
  }
  const file = await readJobFile(path);
  const directory = directoryOf(path);
  if (out !== undefined) checkWritable(out, inputsOf(file, path, directory));
  const result = await runWithProgress(file, directory, flags);
  try {
    await deliver(result, format, flags);
  } finally {
    for (const warning of result.diagnostics.warnings) console.error(`warning: ${warning}`);
  }
}
