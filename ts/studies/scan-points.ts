// The points of a scan: each one's values, and its job with the files written out.
import type { Inlined, Readings } from "../files/inline.js";
import { findReferences, isFields } from "../files/references.js";
import { range, scanOf } from "../job/axis.js";
import { check, describe } from "../job/check.js";
import { JobError, type Path, quote } from "../job/errors.js";
import { LIMITS } from "../job/limits.js";
import { ATOMIC_UNIT, areAlike, measure, type Quantity } from "../job/units.js";
import { type RunOptions, readerOf } from "../run.js";
import { checkJob } from "../tasks/index.js";
import type { Platform } from "../workers/platform.js";
import { candidatesOf } from "./candidates.js";
import { beforeFiles, type Change, leadsTo, parsePath, withChanges } from "./changes.js";

/** One or two fields, such as `model.bias`, each with its values or with equally spaced ones, both ends included. */
export type Over = Record<string, readonly unknown[] | { from: Quantity; to: Quantity; points: number }>;

/** As in a `JobError`. The path is empty for a failure that is not the job's. */
export interface PointError {
  path: (string | number)[];
  message: string;
}

export type Point = { values: Record<string, unknown> } & (
  | {
      job: unknown;
      /** From reading its files. */
      warnings: string[];
      /** Names the file and line in a fault of their data. It is not saved. */
      locate?(error: JobError): JobError;
    }
  | { fault: { path: Path; reason: string } }
);

const MOST_FIELDS = 2;

function spaced(given: unknown): Quantity[] {
  const { from, to, points } = check(range("any"), given);
  const ends = [measure(from), measure(to)];
  const [first, second] = ends.filter(({ unit }) => unit !== ATOMIC_UNIT);
  if (!first) return scanOf("", { from, to, points }).axis.values;
  // A plain number may be in atomic units or in the model's, and was most likely meant in the other end's.
  if (!second && ends.some(({ unit, number }) => unit === ATOMIC_UNIT && number !== 0))
    throw new JobError([], `one end is in ${first.unit} and the other has no unit; give both their units`);
  if (second && !areAlike(first, second))
    throw new JobError([], `${quote(first.unit)} and ${quote(second.unit)} are units of different things`);
  const [start, end] = ends.map(({ number, size }) => (size === first.size ? number : (number * size) / first.size));
  return scanOf("", { from: start, to: end, points }).axis.values.map((value) => `${value} ${first.unit}`);
}

function valuesOf(given: unknown): unknown[] {
  if (isFields(given)) return spaced(given);
  if (!Array.isArray(given))
    throw new JobError([], `must be a list, or { from, to, points }, but is ${describe(given)}`);
  if (given.length === 0) throw new JobError([], "must not be empty");
  // A result would hold them as null, which leaves a field out.
  const odd = given.findIndex((value) => value === undefined || (typeof value === "number" && !Number.isFinite(value)));
  if (odd >= 0) throw new JobError([odd], `must not be ${given[odd]}`);
  return given;
}

/** Every combination, with the last field changing fastest. */
function combinationsOf(over: unknown): Record<string, unknown>[] {
  const entries = isFields(over) ? Object.entries(over) : [];
  if (entries.length === 0 || entries.length > MOST_FIELDS)
    throw new JobError(["over"], 'must name one or two fields, as in { "model.bias": [0, 0.2] }');
  const axes = entries.map(([field, given]) => {
    try {
      return { field, path: parsePath(field), values: valuesOf(given) };
    } catch (error) {
      throw error instanceof JobError ? new JobError(["over", field], error.message) : error;
    }
  });
  const [first, second] = axes;
  if (second && leadsTo(second.path, first.path))
    throw new JobError(["over", second.field], `would undo the values of ${quote(first.field)}`);
  const count = first.values.length * (second?.values.length ?? 1);
  if (count > LIMITS.scanRuns)
    throw new JobError(["over"], `has ${count} points, more than the limit of ${LIMITS.scanRuns}`);
  return first.values.flatMap<Point["values"]>((one) =>
    second ? second.values.map((other) => ({ [first.field]: one, [second.field]: other })) : { [first.field]: one },
  );
}

/** Each job is checked, so that a misspelt field costs no work. */
export async function pointsOf(
  platform: Platform,
  job: unknown,
  over: unknown,
  options: RunOptions & { methods?: unknown; warnings?: string[] },
): Promise<Point[]> {
  if (!isFields(job)) throw new JobError([], "a job must be a set of fields");
  let readings: Readings | undefined;
  const pointAt = async (values: Point["values"]): Promise<Point> => {
    const changes = Object.entries(values).map(([field, value]): Change => ({ path: parsePath(field), value }));
    let [warnings, locate] = [options.warnings ?? [], (error: JobError): JobError => error];
    try {
      let { job: own, late } = beforeFiles(job, changes);
      const references = findReferences(own);
      if (references.length > 0) {
        const { Readings, readFiles, warningsIn, withFileAndLine } = await import("../files/inline.js");
        readings ??= new Readings(await readerOf(platform, options));
        let all: Inlined[];
        ({ inline: own, all } = await readFiles(own, references, readings));
        warnings = [...warnings, ...warningsIn(all)];
        locate = (error) =>
          late.some(({ path }) => leadsTo(path, error.path) || leadsTo(error.path, path))
            ? error
            : withFileAndLine(error, all);
      }
      own = withChanges(own, late);
      if (options.methods === undefined) checkJob(own);
      else candidatesOf(own, options.methods);
      return { values, job: own, warnings, locate };
    } catch (error) {
      if (!(error instanceof JobError)) throw error;
      const { path, reason } = locate(error);
      return { values, fault: { path, reason } };
    }
  };
  const points: Point[] = [];
  for (const values of combinationsOf(over)) points.push(await pointAt(values));
  return points;
}
