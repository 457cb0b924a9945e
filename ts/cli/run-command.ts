import { extname } from "node:path";
import { type Job, JobError, type Result, type RunOptions, run } from "../index.js";
import { Failure } from "./failure.js";
import { FORMATS, type Format, formatResult } from "./formats.js";
import { type JobFile, readJobFile } from "./job-file.js";
import { checkWritable, writeWhole } from "./output.js";
import { startProgressBar } from "./progress.js";

export interface RunFlags extends Pick<RunOptions, "workers" | "engine"> {
  format?: Format;
  out?: string;
}

/** The width of a table that goes to a file or a pipe. */
const PAGE_WIDTH = 160;

async function runWithProgress(file: JobFile, { workers, engine }: RunFlags): Promise<Result> {
  const bar = await startProgressBar();
  try {
    return await run(file.job as Job, { workers, engine, onProgress: bar?.update });
  } catch (error) {
    throw error instanceof JobError ? new Failure(file.locate(error)) : error;
  } finally {
    bar?.stop();
  }
}

export async function runCommand(path: string, flags: RunFlags): Promise<void> {
  const { out } = flags;
  const file = await readJobFile(path);
  if (out !== undefined) checkWritable(out, path);
  const result = await runWithProgress(file, flags);
  const format = flags.format ?? FORMATS.find((name) => extname(out ?? "").toLowerCase() === `.${name}`) ?? "table";
  const text = await formatResult(result, format, (out === undefined && process.stdout.columns) || PAGE_WIDTH);
  try {
    if (out === undefined) process.stdout.write(text);
    else writeWhole(out, text);
  } catch (error) {
    // Hours of work must not vanish with a full disk.
    process.stdout.write(text);
    throw error instanceof Failure
      ? new Failure(`${error.message}. The result is on standard output instead.`, error.status)
      : error;
  } finally {
    for (const warning of result.diagnostics.warnings) console.error(`warning: ${warning}`);
  }
}
