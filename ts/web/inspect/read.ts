// From the editor's text to a checked job, or to the place of its fault.
import { FileError } from "../../files/decode.js";
import { withInline } from "../../files/inline.js";
import { JobTextError, type ParsedJob, type Place, parseJobText } from "../../files/job-text.js";
import type { ReadFile } from "../../files/open.js";
import { findReferences } from "../../files/references.js";
import { selfContained } from "../../files/self-contained.js";
import { JobError, type Path } from "../../job/errors.js";
import type { About } from "../../methods/method.js";
import { rivalsIn } from "../../studies/candidates.js";
import { checkJob, taskOf } from "../../tasks/index.js";
import type { Proposal } from "./job-for-files.js";
import type { Edit } from "./rewrite.js";
import { type Slider, slidersOf } from "./sliders.js";

/** By file name, without folders. */
export type Tables = ReadonlyMap<string, Uint8Array>;

export interface Fault {
  fault: string;
  place?: Place;
}

export interface Reading {
  /** As it is written. */
  job: Record<string, unknown>;
  /** The tables that it names, under the names that it uses. */
  files: Record<string, Uint8Array>;
  warning?: string;
  task: string;
  model: string;
  method?: string;
  /** For narrower bands, and for smoother curves. */
  raises: { trajectories?: Edit; points?: Edit };
  /** Those that a comparison can enter beside its reference. */
  methods: string[];
  /** Of every method of the task, by name. */
  about: Record<string, About>;
  sliders: Slider[];
}

function readerOf(tables: Tables, used: Map<string, Uint8Array> = new Map()): ReadFile {
  return async (file) => {
    const bytes = tables.get(file.replace(/^.*[\\/]/s, ""));
    if (!bytes)
      throw new FileError(
        'is not loaded. Drop it on the page, or choose it with "Load files"; the page fetches nothing',
      );
    used.set(file, bytes);
    return bytes;
  };
}

type Use<T> = (checked: Record<string, unknown>, written: Pick<Reading, "job" | "files" | "warning">) => Promise<T>;

/** Calls `use` on the checked job, with its tables written out. */
export async function withJob<T>(text: string, tables: Tables, use: Use<T>): Promise<T | Fault> {
  let parsed: ParsedJob | undefined;
  try {
    parsed = parseJobText(text);
    const [job, warning] = [parsed.job as Reading["job"], parsed.warning];
    const used = new Map<string, Uint8Array>();
    return await withInline(job, findReferences(job), readerOf(tables, used), (inline, warnings) =>
      use(checkJob(inline), { job, files: Object.fromEntries(used), warning: warning ?? warnings[0] }),
    );
  } catch (error) {
    if (error instanceof JobTextError) return { fault: error.message, place: error.place };
    if (error instanceof JobError) return { fault: error.message, place: parsed?.placeOf(error) };
    throw error;
  }
}

/** The fields that can hold the axis of a result. */
const AXES = ["momenta", "positions", "delays", "temperatures", "energyGaps", "energies", "time"];

function raisesOf(job: Record<string, unknown>): Reading["raises"] {
  const { trajectories } = job;
  const axis = AXES.find((field) => job[field] !== undefined) ?? "";
  const { points } = (job[axis] ?? {}) as { points?: number };
  return {
    ...(typeof trajectories === "number" && { trajectories: { path: ["trajectories"], value: 10 * trajectories } }),
    ...(points && { points: { path: [axis, "points"], value: 4 * (points - 1) + 1 } }),
  };
}

export function readJob(text: string, tables: Tables): Promise<Reading | Fault> {
  return withJob(text, tables, async (checked, written) => {
    const { task, model, method } = checked as {
      task: string;
      model: { name: string };
      method?: { name: string };
    };
    const known = taskOf(checked).methods?.methods ?? [];
    return {
      ...written,
      task,
      model: model.name,
      method: method?.name,
      raises: raisesOf(checked),
      methods: rivalsIn(checked),
      about: Object.fromEntries(known.map(({ name, title, page }) => [name, { title, page }])),
      sliders: slidersOf(checked, written.job),
    };
  });
}

/** A job for files that have just been loaded, unless the present one reads them. */
export async function proposeJob(text: string, tables: Tables, names: string[], waiting: string[]): Promise<Proposal> {
  return (await import("./job-for-files.js")).propose(text, names, waiting, readerOf(tables));
}

/** The place of a fault that only a run could find. */
export function locate(text: string, path: Path, reason: string): Place | undefined {
  return parseJobText(text).placeOf(new JobError(path, reason));
}

/** The text with its tables written in. One that cannot be read as a job is shared as it stands. */
export async function standalone(text: string, tables: Tables): Promise<string> {
  try {
    return await selfContained(text, readerOf(tables), (file) => `from ${file.replace(/\p{Cc}/gu, " ")}`);
  } catch (error) {
    if (error instanceof JobTextError) return text;
    throw error;
  }
}
