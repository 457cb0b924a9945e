// One job by many methods, one after another so that their times can be compared.
import { version } from "../../package.json";
import { JobError, quote } from "../job/errors.js";
import { FORMAT } from "../job/format.js";
import { checkOptions, type InnerOptions, type Result, type RunOptions, runInline, withFiles } from "../run.js";
import { taskOf } from "../tasks/index.js";
import type { Platform } from "../workers/platform.js";
import { type Candidate, candidatesOf } from "./candidates.js";
import { type Finished, medianOf, type Ranked, rank, readingsOf, type Spread, spreadOf } from "./ranking.js";
import { largest, readingOf, seriesToCompare, tableOf } from "./readings.js";
import { usualThreshold, type Verdict, verdictOf } from "./verdict.js";

export const DEFAULT_TIME_LIMIT = 60;
/** There is no ranking without the reference, so it gets this many times the limit. */
export const REFERENCE_PATIENCE = 5;
/** Seconds that the reference gets before any other method. Partial ranks need it, and a phone's workers are slow to start. */
const HEAD_START = { usual: 2, withPartials: 4 };
/** A timer set for more milliseconds fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

export interface CompareOptions extends RunOptions {
  /** Seconds after which a method is stopped and skipped; 60 by default. The reference gets five times as long. */
  timeLimit?: number;
  /** The series to compare, in place of those that matter for the task: names, their starts, or states' labels. */
  series?: readonly string[];
  /** The `error` up to which a method is good enough; by default 3% of the reference's largest value. */
  goodEnough?: number;
}

/** What the command line and the playground can ask for besides. None of it is public. */
interface InnerCompareOptions extends CompareOptions {
  /** Unlike `signal`, it keeps the finished methods. The others are skipped, with its reason, which is an `Error`. */
  cutShort?: AbortSignal;
  /** Hears of the comparison so far: with a quick reference alone, and then as each method's trajectories come in. */
  onPartial?: (partial: Comparison) => void;
}

export interface Comparison {
  format: 1;
  version: string;
  /** The series that were compared, at every point of their axis. */
  series: string[];
  /** `exact`, or `golden-rule` for rates without a `time`. Absent where it is out of reach; `skipped` then says why. */
  reference?: Finished;
  /** By rising `error`. Without a reference, that order tells which methods are typical, and not which are right. */
  ranking: Ranked[];
  /** Only with a reference. */
  verdict?: Verdict;
  /** Only without a reference. */
  spread?: Spread;
  /** The methods that do not apply, failed or ran out of time. */
  skipped: { method: string; reason: string }[];
  /** On the comparison itself; each method's own are in its result. */
  warnings: string[];
}

interface Failed {
  method: string;
  error: Error;
}

/** Rejects only for the caller's own reasons: the signal, or an error in `onProgress`. */
async function attempt(
  platform: Platform,
  { label, job }: Candidate,
  seconds: number,
  { cutShort, ...options }: Omit<InnerCompareOptions, "onPartial"> & Pick<InnerOptions, "onPartial">,
): Promise<Finished | Failed> {
  options.signal?.throwIfAborted();
  if (cutShort?.aborted) return { method: label, error: new Error(`not begun: ${cutShort.reason.message}`) };
  const [own, caller] = [new AbortController(), new AbortController()];
  const stop = (reason: unknown): void => {
    caller.abort(reason);
    own.abort(reason);
  };
  const relay = (): void => stop(options.signal?.reason);
  options.signal?.addEventListener("abort", relay);
  const skip = (): void => own.abort(cutShort?.reason);
  cutShort?.addEventListener("abort", skip);
  let done = 0;
  const giveUp = (): void =>
    own.abort(new Error(`stopped after ${seconds} s, about ${Math.floor(100 * done)}% done; raise the time limit`));
  const timer = setTimeout(giveUp, Math.min(1000 * seconds, LONGEST_TIMER));
  const onProgress: RunOptions["onProgress"] = (progress) => {
    done = progress.fraction;
    try {
      options.onProgress?.(progress);
    } catch (error) {
      stop(error);
    }
  };
  const began = performance.now();
  const outcome = await runInline(platform, job, { ...options, signal: own.signal, onProgress }).then(
    (result) => ({ method: label, seconds: (performance.now() - began) / 1000, result }),
    (error: Error) => ({ method: label, error }),
  );
  clearTimeout(timer);
  cutShort?.removeEventListener("abort", skip);
  options.signal?.removeEventListener("abort", relay);
  caller.signal.throwIfAborted();
  return outcome;
}

/** A run without one of the `asked` series cannot be ranked, but it must not cost the others their results. */
function requiring(asked: readonly string[] | undefined, outcome: Finished | Failed): Finished | Failed {
  if ("error" in outcome) return outcome;
  const { job, series, diagnostics } = outcome.result;
  // A closed form's 0 leaves its point out. A fit that fails must not take the others' points with it.
  if (job.task === "rate" && diagnostics.solver !== "rates" && series.rate.mean.some((rate) => !(rate > 0)))
    return { method: outcome.method, error: new Error("its populations give no positive rate") };
  const lacked = asked?.find((name) => !(name in tableOf(outcome.result).series));
  return lacked ? { method: outcome.method, error: new Error(`it gives no series ${quote(lacked)}`) } : outcome;
}

/** Where no method ran, what most of them say of the rest of the job is the job's own fault. */
function faultOfJob(failures: Failed[]): Error | undefined {
  const errors = failures.map(({ error }) => error);
  const count = ({ message }: Error): number => errors.filter((other) => other.message === message).length;
  return errors
    .filter((error) => error instanceof JobError && (error.path[0] !== "method" || count(error) === errors.length))
    .sort((a, b) => count(b) - count(a))[0];
}

function reasonOf(error: Error): string {
  return error instanceof JobError && error.path.join() === "method" ? error.reason : error.message;
}

function judge(
  reference: Finished | undefined,
  others: Finished[],
  asked?: readonly string[],
  goodEnough?: number,
): Omit<Comparison, "format" | "version" | "skipped"> {
  const runs = reference ? [...others, reference] : others;
  if (runs.length === 0) return { series: [], ranking: [], warnings: ["No method gave a result."] };
  const series = seriesToCompare(
    runs.map(({ result }) => result),
    asked,
  );
  const readings = readingsOf(runs, series, reference);
  const [kept, all] = [readings[0].mean.length, readingOf(runs[0].result, series).mean.length];
  const warnings = kept < all ? [`${all - kept} of ${all} points are left out, since a method's rate is 0 there.`] : [];
  if (kept === 0) return { series, ...(reference && { reference }), ranking: [], warnings };
  if (reference) {
    const doubt = reference.result.diagnostics.errorEstimate ?? 0;
    const target = readings[others.length];
    const ranking = rank(others, readings, target, doubt);
    const threshold =
      goodEnough ?? usualThreshold(largest(target.mean), taskOf(reference.result.job).comparing?.logarithmic);
    const verdict = ranking.length > 0 && verdictOf(ranking, threshold, doubt);
    return { series, reference, ranking, ...(verdict && { verdict }), warnings };
  }
  const spread = spreadOf(others, readings);
  warnings.push("There is no exact answer to rank by. Methods that agree can be wrong together.");
  return { series, ranking: rank(others, readings, medianOf(readings), 0), ...(spread && { spread }), warnings };
}

async function compareInline(
  platform: Platform,
  job: unknown,
  methods: unknown,
  { onPartial, ...options }: InnerCompareOptions,
): Promise<Comparison> {
  const { timeLimit = DEFAULT_TIME_LIMIT } = options;
  const { reference, others } = candidatesOf(job, methods);
  let series = options.series?.map(String);
  // A quick reference is at hand from the first. A slow one begins anew after the others, which find a fault sooner.
  const headStart = Math.min(onPartial ? HEAD_START.withPartials : HEAD_START.usual, timeLimit * REFERENCE_PATIENCE);
  const early = await attempt(platform, reference, headStart, { ...options, onProgress: undefined });
  const candidates = [...others, reference];
  const [finished, failures]: [Finished[], Failed[]] = [[], []];
  const comparisonOf = (runs: Finished[]): Comparison => {
    const exact = runs.find(({ method }) => method === reference.label);
    const rivals = runs.filter((run) => run !== exact);
    const { warnings, ...findings } = judge(exact, rivals, series, options.goodEnough);
    const skipped = failures.map(({ method, error }) => ({ method, reason: reasonOf(error) }));
    return { format: FORMAT, version, ...findings, skipped, warnings };
  };
  const tell = (...unfinished: Finished[]): void => {
    if (!onPartial) return;
    const runs = [...finished, ...unfinished, early].map((run) => requiring(series, run));
    const usable = runs.filter((run) => "result" in run);
    if (usable.length > 0) onPartial(comparisonOf(usable));
  };
  for (const [index, candidate] of candidates.entries()) {
    tell();
    const began = performance.now();
    const preview = (result: Result): void =>
      tell({ method: candidate.label, seconds: (performance.now() - began) / 1000, result });
    const onProgress: RunOptions["onProgress"] = ({ fraction }) => {
      const share = (index + fraction) / candidates.length;
      if (share < 1) options.onProgress?.({ fraction: share });
    };
    const seconds = timeLimit * (candidate === reference ? REFERENCE_PATIENCE : 1);
    const isDone = candidate === reference && "result" in early;
    const tried = isDone
      ? early
      : await attempt(platform, candidate, seconds, { ...options, onProgress, onPartial: onPartial && preview });
    // A name that the first result lacks is taken for a typing error.
    if (series && finished.length === 0 && "result" in tried) series = seriesToCompare([tried.result], series);
    const outcome = requiring(series, tried);
    if ("error" in outcome) failures.push(outcome);
    else finished.push(outcome);
  }
  if (finished.length === 0) options.cutShort?.throwIfAborted();
  const fault = finished.length === 0 && faultOfJob(failures);
  if (fault) throw fault;
  const comparison = comparisonOf(finished);
  options.onProgress?.({ fraction: 1 });
  return comparison;
}

export function checkCompareOptions(options: CompareOptions): void {
  const { timeLimit = DEFAULT_TIME_LIMIT, series, goodEnough = 1 } = options;
  checkOptions(options);
  if (!(Number.isFinite(goodEnough) && goodEnough > 0))
    throw new RangeError(`goodEnough must be a positive number, not ${goodEnough}`);
  if (typeof timeLimit !== "number" || !(timeLimit > 0))
    throw new RangeError(`timeLimit must be a positive number of seconds, not ${timeLimit}`);
  if (series !== undefined && !(Array.isArray(series) && series.length > 0))
    throw new RangeError("series must be a list of one or more names");
}

export async function compareOn(
  platform: Platform,
  job: unknown,
  methods: unknown,
  options: InnerCompareOptions,
): Promise<Comparison> {
  checkCompareOptions(options);
  return withFiles(platform, job, options, (inline, inner) => compareInline(platform, inline, methods, inner));
}
