import { version } from "../package.json";
import { type Citation, citationsOf } from "./citations/index.js";
import type { EngineName } from "./engine/engine.js";
import type { ReadFile } from "./files/open.js";
import { findReferences } from "./files/references.js";
import { FORMAT } from "./job/format.js";
import { LIMITS } from "./job/limits.js";
import type { Diagnostics, Table } from "./job/result.js";
import { answer, checked } from "./tasks/answer.js";
import type { Job } from "./tasks/index.js";
import type { Findings } from "./tasks/task.js";
import { Ledger } from "./workers/ledger.js";
import { type EngineSource, loadEngine } from "./workers/operation.js";
import type { Platform } from "./workers/platform.js";
import { type Company, Pool } from "./workers/pool.js";
import { Standby } from "./workers/standby.js";

export interface Progress {
  /** The share of the work that is done. It never falls, and ends at 1. */
  fraction: number;
}

export interface RunOptions {
  onProgress?: (progress: Progress) => void;
  /** Stops the workers at once; `run` then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** How many threads; every allocated core by default. The result does not depend on it. */
  workers?: number;
  /** `wasm` by default. `ts` is the slower, pure-TypeScript engine. */
  engine?: EngineName;
  /** The folder that each `{ file }` of the job is relative to; the working directory by default. */
  directory?: string;
  /** The content of each `{ file }` of the job, by its name. With it no disk is read; a browser has no other files. */
  files?: Record<string, string | Uint8Array>;
}

/** What the command line, the studies and the playground can ask for besides. None of it is public. */
export interface InnerOptions extends RunOptions {
  /** Work that is done already, to which the run adds its own. */
  ledger?: Ledger;
  /** Hears of results with fewer trajectories than the last. The last does not depend on it. */
  onPartial?: (result: Result) => void;
  /** From reading the job's files. They lead the result's own. */
  warnings?: string[];
  company?: Company;
}

export interface Result extends Omit<Table, "at" | "xyz"> {
  format: 1;
  /** The version of liouville that made it. */
  version: string;
  /** The job with every default filled in and every file written out. Running it gives this result again. */
  job: Job;
  /** Further tables, each with an axis of its own. */
  tables?: Record<string, Table>;
  diagnostics: Diagnostics;
  /** The papers to cite for it. Absent if there are none, and in a result saved by an earlier release. */
  citations?: Citation[];
}

export function checkOptions({ workers = 1, engine = "wasm" }: RunOptions): void {
  if (!Number.isInteger(workers) || workers < 1 || workers > LIMITS.workers) {
    throw new RangeError(`workers must be a whole number from 1 to ${LIMITS.workers}, not ${workers}`);
  }
  if (engine !== "wasm" && engine !== "ts")
    throw new RangeError(`engine must be "wasm" or "ts", not ${JSON.stringify(engine)}`);
}

function resultOf({ job, ...findings }: Findings<Job>, warnings: string[]): Result {
  const diagnostics = { ...findings.diagnostics, warnings: [...warnings, ...findings.diagnostics.warnings] };
  const citations = citationsOf(job as Parameters<typeof citationsOf>[0], diagnostics);
  // Through JSON, so that the job is what a saved result holds and shares nothing with the caller's.
  return {
    format: FORMAT,
    version,
    job: JSON.parse(JSON.stringify(job)),
    ...findings,
    diagnostics,
    ...(citations.length > 0 && { citations }),
  };
}

/** Runs a job that names no files. */
export async function runInline(platform: Platform, job: unknown, options: InnerOptions): Promise<Result> {
  checkOptions(options);
  const { onProgress, signal, workers = platform.cores(), engine = "wasm" } = options;
  const { ledger = new Ledger(), onPartial, warnings = [] } = options;
  const given = checked(job);
  await Standby.of(platform).makeRoomFor(engine);
  const source: EngineSource =
    engine === "ts" ? { name: engine } : { name: engine, module: await platform.wasmModule() };
  const pool = new Pool(platform, source, await loadEngine(source), workers, options.company);
  signal?.throwIfAborted();
  const abort = (): void => pool.end(signal?.reason);
  signal?.addEventListener("abort", abort);
  let reported = 0;
  const report = (fraction: number): void => {
    if (!(fraction > reported && fraction < 1)) return;
    reported = fraction;
    try {
      onProgress?.({ fraction });
    } catch (error) {
      pool.end(error);
    }
  };
  try {
    const findings = await answer(given, {
      pool,
      ledger,
      report,
      onPartial: onPartial && ((partial) => onPartial(resultOf(partial, warnings))),
    });
    signal?.throwIfAborted();
    onProgress?.({ fraction: 1 });
    return resultOf(findings, warnings);
  } finally {
    reported = 1;
    signal?.removeEventListener("abort", abort);
    pool.end(new Error("the run has ended"));
  }
}

export async function readerOf(platform: Platform, { directory, files }: RunOptions): Promise<ReadFile> {
  return files ? (await import("./files/open.js")).readFrom(files) : (file) => platform.readFile(file, directory);
}

/** Calls `use` on the job with the files that it names written out, and on the options with the warnings of their readers. */
export async function withFiles<Options extends RunOptions, T>(
  platform: Platform,
  job: unknown,
  options: Options,
  use: (inline: unknown, options: Options & Pick<InnerOptions, "warnings">) => Promise<T>,
): Promise<T> {
  const references = findReferences(job);
  if (references.length === 0) return use(job, options);
  const [{ withInline }, read] = await Promise.all([import("./files/inline.js"), readerOf(platform, options)]);
  return withInline(job, references, read, (inline, warnings) => use(inline, { ...options, warnings }));
}

export function runOn(platform: Platform, job: Job, options: InnerOptions): Promise<Result> {
  return withFiles(platform, job, options, (inline, inner) => runInline(platform, inline, inner));
}
