// Reads back what `run`, `compare` or `scan` saved as JSON, and checks all that a plot relies on.
import { createReadStream } from "node:fs";
import { decodeText, FileError } from "../files/decode.js";
import { isFields } from "../files/references.js";
import { JobError, type Path, quote } from "../job/errors.js";
import { FORMAT, otherFormat } from "../job/format.js";
import { LIMITS } from "../job/limits.js";
import { systemCause } from "../platform/node-files.js";
import { Failure } from "./failure.js";
import { findJsonFault } from "./json-fault.js";
import type { Subject } from "./plot-file.js";

/** A result may be far larger than a job. This is below the longest string that Node can hold. */
const MOST_BYTES = 400 * 2 ** 20;
const HOW_TO_SAVE = "`liouville run JOB --out result.json` saves one";

type Fields = Record<string, unknown>;

function refuse(value: unknown, path: Path, wanted: string): never {
  if (value === undefined) throw new JobError(path, "is missing");
  const found = Array.isArray(value)
    ? "a list"
    : isFields(value)
      ? "a set of fields"
      : typeof value === "string"
        ? quote(value)
        : value;
  throw new JobError(path, `must be ${wanted}, not ${found}`);
}

function fieldsAt(value: unknown, path: Path): Fields {
  return isFields(value) ? value : refuse(value, path, "a set of fields");
}

function listAt(value: unknown, path: Path): unknown[] {
  return Array.isArray(value) ? value : refuse(value, path, "a list");
}

function checkText(value: unknown, path: Path): void {
  if (typeof value !== "string") refuse(value, path, "text");
}

function checkTexts(value: unknown, path: Path): void {
  for (const [index, text] of listAt(value, path).entries()) checkText(text, [...path, index]);
}

function checkNumber(value: unknown, path: Path): void {
  if (!Number.isFinite(value)) refuse(value, path, "a finite number");
}

/** Gives the number of its points. */
function checkAxis(given: unknown, path: Path): number {
  const { name, unit, values } = fieldsAt(given, path);
  checkText(name, [...path, "name"]);
  checkText(unit, [...path, "unit"]);
  const points = listAt(values, [...path, "values"]);
  if (points.length === 0) throw new JobError([...path, "values"], "is empty");
  for (const [index, point] of points.entries()) checkNumber(point, [...path, "values", index]);
  return points.length;
}

/** `null`, which is how JSON writes a value that is not finite, stands for a gap. */
function checkColumn(given: unknown, path: Path, count: number, least: number): void {
  const column = listAt(given, path);
  if (column.length !== count) throw new JobError(path, `has ${column.length} values for ${count} points`);
  const fault = column.findIndex((value) => value !== null && !(Number.isFinite(value) && (value as number) >= least));
  if (fault >= 0)
    refuse(column[fault], [...path, fault], least === 0 ? "a finite number from 0 up" : "a finite number");
}

function checkTable(given: unknown, path: Path, mayBeEmpty = false): void {
  const { at, axis, secondAxis, series } = fieldsAt(given, path);
  if (at !== undefined) {
    const moment = fieldsAt(at, [...path, "at"]);
    for (const key of ["name", "unit"]) checkText(moment[key], [...path, "at", key]);
    checkNumber(moment.value, [...path, "at", "value"]);
  }
  const count =
    checkAxis(axis, [...path, "axis"]) *
    (secondAxis === undefined ? 1 : checkAxis(secondAxis, [...path, "secondAxis"]));
  const entries = Object.entries(fieldsAt(series, [...path, "series"]));
  if (entries.length === 0 && !mayBeEmpty) throw new JobError([...path, "series"], "is empty");
  for (const [name, entry] of entries) {
    const place = [...path, "series", name];
    const { mean, stderr, unit } = fieldsAt(entry, place);
    if (unit !== undefined) checkText(unit, [...place, "unit"]);
    checkColumn(mean, [...place, "mean"], count, -Infinity);
    checkColumn(stderr, [...place, "stderr"], count, 0);
  }
}

function checkFormat({ format }: Fields, path: Path): void {
  if (format !== FORMAT)
    throw new JobError([...path, "format"], format === undefined ? "is missing" : otherFormat(format));
}

function checkResult(given: unknown, path: Path, mayBeEmpty = false): void {
  const result = fieldsAt(given, path);
  checkFormat(result, path);
  checkTable(result, path, mayBeEmpty);
  const { task, model } = fieldsAt(result.job, [...path, "job"]);
  checkText(task, [...path, "job", "task"]);
  if (isFields(model) && model.labels !== undefined) checkTexts(model.labels, [...path, "job", "model", "labels"]);
  const { noiseFrom, trajectories } = fieldsAt(result.diagnostics, [...path, "diagnostics"]);
  for (const [key, value] of Object.entries({ noiseFrom, trajectories })) {
    if (value !== undefined) checkNumber(value, [...path, "diagnostics", key]);
  }
  if (result.tables === undefined) return;
  for (const [name, table] of Object.entries(fieldsAt(result.tables, [...path, "tables"]))) {
    checkTable(table, [...path, "tables", name], mayBeEmpty);
  }
}

function checkRun(given: unknown, path: Path): Fields {
  const run = fieldsAt(given, path);
  checkText(run.method, [...path, "method"]);
  checkResult(run.result, [...path, "result"]);
  return run;
}

function checkComparison(comparison: Fields, path: Path): void {
  checkFormat(comparison, path);
  checkTexts(comparison.series, [...path, "series"]);
  if (comparison.reference !== undefined) checkRun(comparison.reference, [...path, "reference"]);
  for (const [index, entry] of listAt(comparison.ranking, [...path, "ranking"]).entries()) {
    const place = [...path, "ranking", index];
    checkNumber(checkRun(entry, place).error, [...place, "error"]);
  }
}

function checkScan(scan: Fields): void {
  checkFormat(scan, []);
  checkTexts(scan.fields, ["fields"]);
  const [fields, runs] = [scan.fields as string[], listAt(scan.runs, ["runs"])];
  if (fields.length < 1 || fields.length > 2) throw new JobError(["fields"], "must name one field or two");
  if (runs.length === 0) throw new JobError(["runs"], "is empty");
  const isOfMethods = runs.some((run) => isFields(run) && isFields(run.result) && "ranking" in run.result);
  for (const [index, run] of runs.entries()) {
    const { values, result, error } = fieldsAt(run, ["runs", index]);
    const lacked = fields.find((field) => !Object.hasOwn(fieldsAt(values, ["runs", index, "values"]), field));
    if (lacked !== undefined) throw new JobError(["runs", index, "values", lacked], "is missing");
    const path = ["runs", index, "result"];
    if (result === undefined && isFields(error)) continue;
    if (isOfMethods) checkComparison(fieldsAt(result, path), path);
    // A point may have none of the series that the scan kept.
    else checkResult(result, path, true);
  }
}

function checkSaved(saved: unknown): void {
  const has = (key: string): boolean => isFields(saved) && key in saved;
  const isOther = (what: string): JobError => new JobError([], `is ${what}; ${HOW_TO_SAVE}`);
  if (has("model") && !has("series")) throw isOther("a job, not a result");
  const kind = isFields(saved) && saved.kind;
  if (kind === "checkpoint") throw new JobError([], "is a checkpoint, not a result; finish its run first");
  if (kind === "shard") throw new JobError([], "is a shard, not a result; `liouville merge` makes one of all shards");
  if (has("verdict") && !has("ranking")) throw isOther("a report of `liouville check`, not a result");
  if (!isFields(saved) || !(has("format") || (has("axis") && has("series")))) throw isOther("no result of liouville");
  if (has("runs")) checkScan(saved);
  else if (has("ranking")) checkComparison(saved, []);
  else checkResult(saved, []);
}

async function readLargeText(path: string): Promise<string> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of path === "-" ? process.stdin : createReadStream(path)) {
    pieces.push(piece);
    size += piece.length;
    if (size > MOST_BYTES) throw new FileError(`is larger than the limit of ${MOST_BYTES / 2 ** 20} MiB`);
  }
  const bytes = Buffer.concat(pieces);
  if (size <= LIMITS.fileBytes) return decodeText(bytes);
  // Nobody edits so large a file, but PowerShell redirects output as UTF-16.
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes);
}

function parse(text: string, name: string): unknown {
  if (text.trim() === "") throw new Failure(`${name}: is empty; ${HOW_TO_SAVE}`);
  try {
    return JSON.parse(text);
  } catch {
    const { line, column, cause } = findJsonFault(text);
    const isOther = !/^\s*\{/.test(text);
    const reason = isOther ? `is not JSON, so not a saved result; ${HOW_TO_SAVE}` : `is damaged: ${cause}`;
    throw new Failure(`${name}:${line}:${column}: ${reason}`);
  }
}

export function nameOfInput(path: string): string {
  return path === "-" ? "<stdin>" : path;
}

/** From a file, or standard input for `-`. */
export async function readSaved(path: string): Promise<Subject> {
  const name = nameOfInput(path);
  const text = await readLargeText(path).catch((error) => {
    throw new Failure(
      `${name}: ${error instanceof FileError ? error.message : `cannot be read: ${systemCause(error)}`}`,
    );
  });
  const saved = parse(text, name);
  try {
    checkSaved(saved);
  } catch (error) {
    throw error instanceof JobError ? new Failure(`${name}: ${error.message}`) : error;
  }
  return saved as Subject;
}
