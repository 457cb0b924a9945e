// What the commands that take a job file share.
import { existsSync, statSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { findReferences, isFields, namesIn } from "../files/references.js";
import { JobError, quote } from "../job/errors.js";
import { nodePlatform } from "../platform/node.js";
import { type RunOptions, withFiles } from "../run.js";
import { beforeFiles, leadsTo, withChanges } from "../studies/changes.js";
import { BAD_INPUT, Failure, OTHER_FAILURE } from "./failure.js";
import { blame, changesOf, type FieldFlags, variantsOf } from "./field-flags.js";
import { readJobFile } from "./job-file.js";
import { checkWritable, descriptorOf, type Input, print, writeWhole } from "./output.js";
import { checkPlotPath } from "./plot-file.js";
import { type ProgressBar, startProgressBar } from "./progress.js";

export interface JobFlags<Format extends string> extends Pick<RunOptions, "workers" | "engine">, FieldFlags {
  format?: Format;
  out?: string;
  plot?: string;
  series?: string[];
  checkpoint?: string;
}

/** The one asked for, or else the ending of `--out`, or else the first. */
export function chooseFormat<Format extends string>(
  { format, out = "" }: JobFlags<Format>,
  formats: readonly Format[],
): Format {
  return format ?? formats.find((name) => extname(out).toLowerCase() === `.${name}`) ?? formats[0];
}

/** A pipe, such as /dev/stdin, has no folder of its own. */
function directoryOf(jobPath: string): string {
  return jobPath === "-" || /^\/dev\/(?:stdin|fd\/)/.test(jobPath) ? "." : dirname(jobPath);
}

function inputsOf(job: unknown, jobPath: string, directory: string): Input[] {
  const tables = findReferences(job)
    .flatMap(namesIn)
    .flatMap(({ name }) =>
      typeof name === "string" ? [{ path: resolve(directory, name), role: "a table that the job reads" }] : [],
    );
  return jobPath === "-" ? tables : [{ path: jobPath, role: "the job file itself" }, ...tables];
}

/** Only its reader knows which files a model's file brings in, such as SHARC's V0.txt. A pipe can be read only once. */
async function companionsOf(job: unknown, directory: string): Promise<Input[]> {
  const name = isFields(job) && isFields(job.model) && job.model.file;
  if (typeof name !== "string") return [];
  const [{ filesRead }, { readTableFile }] = await Promise.all([
    import("../files/import/index.js"),
    import("../platform/node-files.js"),
  ]);
  const found: Input[] = [];
  await filesRead({ model: { name: "vibronic", file: name } }, async (file) => {
    const path = resolve(directory, file);
    found.push({ path, role: `a file that ${quote(name)} needs` });
    return existsSync(path) && statSync(path).isFile() ? readTableFile(path) : new Uint8Array();
  });
  return found;
}

/** Finds out before any work whether the files that the flags name can be written, and spare the `inputs` and each other. */
export function checkOutputs({ out, plot, checkpoint }: JobFlags<string>, inputs: Input[]): void {
  const taken = out === undefined ? [...inputs] : [...inputs, { path: out, role: "also --out, where the result goes" }];
  if (out !== undefined) checkWritable("--out", out, inputs);
  if (checkpoint !== undefined) {
    if (descriptorOf(checkpoint) !== undefined)
      throw new Failure(`${checkpoint}: is an open stream, and no file to resume from; choose another --checkpoint`);
    checkWritable("--checkpoint", checkpoint, taken);
    taken.push({ path: checkpoint, role: "also --checkpoint" });
  }
  if (plot !== undefined) checkPlotPath("--plot", plot, taken);
}

/** Reads the job, makes sure of the outputs, and does `work` behind a progress bar. A fault of the job gets its place. */
export async function workOnJob<T>(
  path: string,
  flags: JobFlags<string>,
  work: (job: unknown, options: RunOptions) => Promise<T>,
): Promise<T> {
  const file = await readJobFile(path);
  const directory = directoryOf(path);
  const { workers, engine } = flags;
  const changes = changesOf(flags);
  const failureOf = (error: JobError): Failure => new Failure(blame(error, flags, file), BAD_INPUT, error);
  let bar: ProgressBar | undefined;
  try {
    const { job, late } = beforeFiles(file.job, changes);
    const overwrites = [flags.out, flags.plot, flags.checkpoint].some((name) => name !== undefined && existsSync(name));
    const inputs = inputsOf(job, path, directory);
    for (const variant of overwrites ? variantsOf(job, flags) : [])
      inputs.push(...inputsOf(variant, "-", directory), ...(await companionsOf(variant, directory)));
    checkOutputs(flags, inputs);
    bar = await startProgressBar();
    const options = { workers, engine, directory, onProgress: bar?.update };
    if (late.length === 0) return await work(job, options);
    return await withFiles(nodePlatform, job, options, async (inline, inner) => {
      try {
        return await work(withChanges(inline, late), inner);
      } catch (error) {
        // Else it would be laid to the line of the file that the flag has replaced.
        const isFlags =
          error instanceof JobError && late.some(({ path }) => leadsTo(path, error.path) || leadsTo(error.path, path));
        throw isFlags ? failureOf(error) : error;
      }
    });
  } catch (error) {
    throw error instanceof JobError ? failureOf(error) : error;
  } finally {
    bar?.stop();
  }
}

/** A study reports a fault of one of its `options` as it does a job's. Here that option came from a flag. */
export function asFlagFault(error: unknown, job: unknown, options: string[]): unknown {
  if (!(error instanceof JobError)) return error;
  const field = String(error.path[0]);
  return options.includes(field) && !(isFields(job) && field in job)
    ? new Failure(`--${error.message}`, BAD_INPUT, error)
    : error;
}

/** Hours of work must not vanish with a full disk. */
function printInstead(text: string): string {
  try {
    print(text);
    return "The result is on standard output instead.";
  } catch {
    return "Nor can standard output.";
  }
}

/** `check` may still refuse the place. */
export function printOrSave(text: string, out?: string, check?: () => void): void {
  try {
    check?.();
    if (out === undefined) print(text);
    else writeWhole(out, text);
  } catch (error) {
    if (out === undefined) throw error;
    throw new Failure(`${(error as Error).message.replace(/\.$/, "")}. ${printInstead(text)}`, OTHER_FAILURE);
  }
}
