// `--set` and `--over`: a job's fields on the command line.
import { parseDocument } from "yaml";
import { tidied } from "../files/job-text.js";
import { describeSyntaxError, findMistake } from "../files/yaml-mistakes.js";
import { formatPath, type JobError, type Path, printable, quote } from "../job/errors.js";
import { namesUnit } from "../job/units.js";
import { beforeFiles, type Change, leadsTo, parsePath, valueAt } from "../studies/changes.js";
import type { Over } from "../studies/scan-points.js";
import { Failure } from "./failure.js";
import type { JobFile } from "./job-file.js";

export interface FieldFlags {
  set?: string[];
  over?: string[];
}

/** One use of either flag. */
interface Assignment {
  /** As it was typed, for messages. */
  flag: string;
  field: string;
  path: Path;
  text: string;
}

const EXAMPLES = {
  "--set": 'FIELD=VALUE, as in model.bias=0.3 or initial.nuclei.temperature="300 K"',
  "--over": "FIELD=A,B,C or FIELD=FROM:TO:POINTS, as in model.bias=0:1:11",
};

function assignmentsOf(name: keyof typeof EXAMPLES, given: string[] = []): Assignment[] {
  return given.map((whole) => {
    const flag = `${name} ${printable(whole)}`;
    const [, field, text] = /^\s*([^=]*?)\s*=\s*(.*?)\s*$/s.exec(whole.replace(/[\u00a0\u202f]/g, " ")) ?? [];
    if (!field || !text) throw new Failure(`${flag}: must be ${EXAMPLES[name]}`);
    try {
      return { flag, field, path: parsePath(field), text };
    } catch (error) {
      throw new Failure(`${flag}: ${(error as JobError).reason}`);
    }
  });
}

function yamlOf(text: string, { flag }: Assignment): unknown {
  const document = parseDocument(text, { logLevel: "error", prettyErrors: false });
  const [problem] = [...document.errors, ...document.warnings];
  const cause = problem ? `not valid YAML: ${describeSyntaxError(problem)}` : findMistake(document)?.cause;
  if (cause) throw new Failure(`${flag}: ${cause}`);
  try {
    const value = document.toJS();
    // An alias may make a value hold itself.
    JSON.stringify(value);
    return value;
  } catch (error) {
    throw new Failure(`${flag}: not valid YAML: ${(error as Error).message.split("\n")[0]}`);
  }
}

export function changesOf({ set }: FieldFlags): Change[] {
  return assignmentsOf("--set", set).map((one) => ({
    path: one.path,
    value: tidied(one.path.join("."), yamlOf(one.text, one)),
  }));
}

function valuesOf(one: Assignment): unknown {
  const { flag, text, path } = one;
  if (/^[-+−.\d][^,]*:/.test(text)) {
    const [from, to, points, ...more] = text.split(":").map((part) => yamlOf(part, one));
    if (points === undefined || more.length > 0) throw new Failure(`${flag}: a range is FROM:TO:POINTS, as in 0:1:11`);
    return { from, to, points };
  }
  const listed = yamlOf(`[${text}]`, one) as unknown[];
  // `[0, 1]` is the two values. Were it one value that is a list, there would be nothing to scan.
  const values = listed.length === 1 && Array.isArray(listed[0]) ? listed[0] : listed;
  const unit = /^[-+.\de]+ *(\D.*)$/.exec(String(values.at(-1)))?.[1];
  const others = values.slice(0, -1);
  const isShared = others.every((value) => typeof value === "number") && others.some((value) => value !== 0);
  if (typeof values.at(-1) === "string" && unit && namesUnit(unit) && isShared)
    throw new Failure(`${flag}: only the last value is in ${printable(unit)}; give each its unit`);
  return values.map((value) => tidied(path.join("."), value));
}

export function overOf({ over }: FieldFlags): Over {
  const all = assignmentsOf("--over", over);
  if (all.length > 2) throw new Failure(`${all[2].flag}: a scan has one field or two`);
  if (all[0].field === all[1]?.field) throw new Failure(`${all[1].flag}: ${quote(all[0].field)} is scanned already`);
  return Object.fromEntries(all.map((one) => [one.field, valuesOf(one)])) as Over;
}

/** The job, and the job with each listed value of `--over`, which may name other files. */
export function variantsOf(job: unknown, { over }: FieldFlags): unknown[] {
  const changed = assignmentsOf("--over", over).flatMap((one) =>
    [valuesOf(one)].flat().flatMap((value) => {
      try {
        return typeof value === "number" ? [] : [beforeFiles(job, [{ path: one.path, value }]).job];
      } catch {
        // The scan reports it.
        return [];
      }
    }),
  );
  return [job, ...changed];
}

/** The error's message behind the flag whose fault it is, or else behind its place in the file. */
export function blame(error: JobError, { set, over }: FieldFlags, { job: written, locate }: JobFile): string {
  const [settings, scanned] = [assignmentsOf("--set", set), assignmentsOf("--over", over)];
  const isOwn = valueAt(written, error.path) !== undefined;
  if (error.path[0] === "over" && scanned.length > 0 && !isOwn)
    return `${scanned.find(({ field }) => field === error.path[1])?.flag ?? "--over"}: ${error.reason}`;
  const all = [...settings, ...scanned];
  const cause =
    all.findLast(({ path }) => leadsTo(path, error.path)) ??
    all.findLast(({ path }) => !isOwn && leadsTo(error.path, path));
  if (cause) return `${cause.flag}: ${error.message}`;
  const changed = settings.map(({ path }) => printable(formatPath(path))).join(", ");
  return locate(error) + (changed && `\nnote: --set has changed ${changed}.`);
}
