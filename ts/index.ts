// The public API. All that is exported here keeps working in every later release.
import { nodePlatform } from "./platform/node.js";
import { type Result, type RunOptions, runOn } from "./run.js";
import type { MethodChoice, OpenJob } from "./studies/candidates.js";
import { type CompareOptions, type Comparison, compareOn } from "./studies/compare.js";
import { type Scan, type ScanOptions, scanOn } from "./studies/scan.js";
import type { Over } from "./studies/scan-points.js";
import type { Job } from "./tasks/index.js";

export { JobError } from "./job/errors.js";
export type { Axis, Diagnostics, Series, Table } from "./job/result.js";
export { type MarkovianRates, markovianRates, type Transition } from "./methods/markovian-rates.js";
export type { Progress, Result, RunOptions } from "./run.js";
export type { CompareOptions, Comparison } from "./studies/compare.js";
export type { Scan, ScanOptions, ScanRun } from "./studies/scan.js";
export type { Over } from "./studies/scan-points.js";
export type { Job } from "./tasks/index.js";

/**
 * Carries out a job. The same job and seed give the same bits on any number of workers.
 *
 * Rejects with a `JobError`, which names the field, when the job is at fault.
 */
export function run(job: Job, options: RunOptions = {}): Promise<Result> {
  return runOn(nodePlatform, job, options);
}

/**
 * Runs the job by each of `methods`, or by all, and ranks them by their error against the exact answer.
 *
 * A method that does not apply, fails or runs out of time is listed with the reason. A fault of the job is a `JobError`.
 */
export function compare(
  job: OpenJob,
  methods?: readonly MethodChoice[],
  options: CompareOptions = {},
): Promise<Comparison> {
  return compareOn(nodePlatform, job, methods, options);
}

/**
 * Runs the job for each value of one field, or each pair of values of two. With `methods`, each point is a `compare`.
 *
 * A point that fails has an `error` in place of its `result`. Where the job is at fault at every point, that is a `JobError`.
 */
export function scan(
  job: OpenJob,
  over: Over,
  options: ScanOptions & { methods: readonly MethodChoice[] },
): Promise<Scan<Comparison>>;
export function scan(job: OpenJob, over: Over, options?: ScanOptions & { methods?: undefined }): Promise<Scan>;
export function scan(job: OpenJob, over: Over, options?: ScanOptions): Promise<Scan<Result | Comparison>>;
export function scan(job: OpenJob, over: Over, options: ScanOptions = {}): Promise<Scan<Result | Comparison>> {
  return scanOn(nodePlatform, job, over, options);
}
