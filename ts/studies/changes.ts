// Puts values into a job by the names of their fields, for `--set` and for scans.
import { typescriptEngine } from "../engine/typescript/index.js";
import { findReferences, isFields } from "../files/references.js";
import { formatPath, JobError, type Path, quote } from "../job/errors.js";
import { unknown } from "../job/suggest.js";
import { checked, pose } from "../tasks/answer.js";
import { taskOf } from "../tasks/index.js";

export interface Change {
  path: Path;
  /** `null` leaves the field out. */
  value: unknown;
}

const DEEPEST = 16;
/** Where a bare word is short for `{ name }`. */
const NAMED = ["model", "method", "method.decoherence"];
const RANGE = ["from", "to", "points"];

/** `model.modes[0].frequency`, or `model.modes.0.frequency`. */
export function parsePath(field: string): Path {
  const keys = field
    .trim()
    .replace(/\[(\d+)\]/g, ".$1")
    .split(".");
  if (keys.length > DEEPEST || keys.some((key) => !/^[^[\]]+$/.test(key)))
    throw new JobError([], `${quote(field)} is no field's name, such as model.bias or model.modes[0].frequency`);
  const path = keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key));
  if (keys.includes("__proto__")) throw new JobError(path, "cannot hold the name __proto__");
  return path;
}

/** Whether `path` leads to the field at `other`, or to one that holds it. */
export function leadsTo(path: Path, other: Path): boolean {
  return path.length <= other.length && path.every((key, depth) => String(key) === String(other[depth]));
}

export function valueAt(holder: unknown, path: Path): unknown {
  const step = (inner: unknown, key: string | number): unknown =>
    typeof inner === "object" && inner !== null && Object.hasOwn(inner, key) ? (inner as never)[key] : undefined;
  return path.reduce(step, holder);
}

/** With as many defaults as can be found: the model's too, if the job is sound as it stands. */
function withDefaults(job: unknown): unknown {
  let filled: unknown;
  try {
    const method = taskOf(job).methods?.reference.name;
    const given = checked(method ? { method, ...(job as object) } : job);
    filled = given.job;
    const posed = pose(given, typescriptEngine);
    return ("question" in posed ? posed.question : posed.findings).job;
  } catch (error) {
    if (error instanceof JobError) return filled;
    throw error;
  }
}

/** What stands at `at` before its part `key` is changed. A list or a range that is left out is the default one. */
function holderOf(written: unknown, at: Path, key: string | number, job: unknown): unknown {
  if (typeof written === "string" && NAMED.includes(at.join("."))) return { name: written };
  if (written !== undefined && written !== null) return written;
  if (typeof key === "string" && !RANGE.includes(key)) return {};
  const usual = valueAt(withDefaults(job), at);
  if (typeof key === "string") return isFields(usual) && "from" in usual ? usual : {};
  if (usual !== undefined) return usual;
  refuseUnknown(job, at);
  throw new JobError([...at, key], `the job has no list ${formatPath(at)}; give the whole list`);
}

function withChange(job: unknown, { path, value }: Change): unknown {
  const change = (written: unknown, depth: number): unknown => {
    if (depth === path.length) return value ?? undefined;
    const [at, key] = [path.slice(0, depth), path[depth]];
    const holder = holderOf(written, at, key, job);
    const refuse = (reason: string): JobError => new JobError([...at, key], `${formatPath(at) || "the job"} ${reason}`);
    if (Array.isArray(holder)) {
      if (typeof key === "string") throw refuse(`is a list; name an entry, as in ${formatPath([...at, 0, key])}`);
      if (key >= holder.length) throw refuse(`has ${holder.length} entries, and they count from 0`);
      const entry = change(holder[key], depth + 1);
      return entry === undefined ? holder.toSpliced(key, 1) : holder.with(key, entry);
    }
    if (!isFields(holder)) throw refuse(`is a single value, with no ${typeof key === "number" ? "entries" : "fields"}`);
    if (typeof key === "number") throw refuse("is no list");
    const inner = change(valueAt(holder, [key]), depth + 1);
    if (inner !== undefined) return { ...holder, [key]: inner };
    const { [key]: removed, ...others } = holder;
    if (removed === undefined) refuseUnknown(job, path);
    return others;
  };
  return change(job, 0);
}

/** For a field that the change leaves empty, so that the job's check would never see its name. */
function refuseUnknown(job: unknown, path: Path): void {
  try {
    checked(withChange(job, { path, value: 0 }));
  } catch (error) {
    if (error instanceof JobError && error.reason.startsWith("unknown field") && leadsTo(error.path, path)) throw error;
  }
}

/** A constant may have any name, so a misspelt one would pass, and change nothing. */
function refuseIdleConstant(before: unknown, after: unknown, { path }: Change): void {
  if (path.length !== 3 || !leadsTo(["model", "constants"], path) || valueAt(before, path) !== undefined) return;
  const [constants, potential] = ["constants", "potential"].map((field) => valueAt(after, ["model", field]) ?? {});
  const words = JSON.stringify([Object.values(constants), potential]).split(/[^\p{L}\d_]+/u);
  const known = Object.keys(valueAt(before, path.slice(0, 2)) ?? {});
  if (!words.includes(String(path[2]))) throw new JobError(path, unknown("constant", String(path[2]), known));
}

/** A copy, which shares all that is not changed. */
export function withChanges(job: unknown, changes: readonly Change[]): unknown {
  return changes.reduce(withChange, job);
}

/** Whether the field is a part of what one of the job's files holds, and so can be changed only once that is read. */
function isInFile(job: unknown, path: Path): boolean {
  return findReferences(job).some(({ path: at, given, places: [{ gives, within }] }) => {
    if (path.length === at.length || !leadsTo(at, path)) return false;
    const key = path[at.length];
    if (gives === "fields") return path.length > at.length + 1 && !Object.hasOwn(given, key);
    return within ? !within.includes(String(key)) : typeof key === "number";
  });
}

/** The job with the changes that need none of its files, and those that are `late`, to be made once these are written out. */
export function beforeFiles(written: unknown, changes: readonly Change[]): { job: unknown; late: Change[] } {
  let job = written;
  const late: Change[] = [];
  for (const change of changes) {
    if (isInFile(job, change.path)) late.push(change);
    else job = withChange(job, change);
  }
  for (const change of changes) refuseIdleConstant(written, job, change);
  return { job, late };
}
