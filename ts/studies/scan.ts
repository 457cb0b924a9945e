// One job at many values of its fields. The points run side by side, and share out the threads.
import { version } from "../../package.json";
import { JobError } from "../job/errors.js";
import { FORMAT } from "../job/format.js";
import { labelsOf } from "../job/labels.js";
import { matchingSeries } from "../job/matching.js";
import { type InnerOptions, type Result, runInline } from "../run.js";
import { Ledger } from "../workers/ledger.js";
import type { Platform } from "../workers/platform.js";
import type { Company } from "../workers/pool.js";
import { type Shard, ShardFinished } from "../workers/shard.js";
import type { MethodChoice } from "./candidates.js";
import { type CompareOptions, type Comparison, checkCompareOptions, compareOn } from "./compare.js";
import { type Point, type PointError, pointsOf } from "./scan-points.js";

/** Points that never leave this thread would keep it from hearing a signal or a timer. */
const LONGEST_BUSY_MILLISECONDS = 50;

export interface ScanOptions extends Omit<CompareOptions, "goodEnough"> {
  /** With them, each point is a comparison of these methods, and `timeLimit` applies. */
  methods?: readonly MethodChoice[];
  /** The series to keep in each result; with `methods`, those to compare. */
  series?: readonly string[];
}

export type ScanRun<Answer = Result> = {
  /** By the names in `fields`. */
  values: Record<string, unknown>;
} & ({ result: Answer; error?: undefined } | { result?: undefined; error: PointError });

export interface Scan<Answer = Result> {
  format: 1;
  version: string;
  fields: string[];
  /** The last field changes fastest. */
  runs: ScanRun<Answer>[];
}

export type AnyScan = Scan<Result | Comparison>;

/** All that decides a scan's answer, as plain data that names no file. */
export interface Plan extends Pick<ScanOptions, "methods" | "series" | "timeLimit"> {
  points: Point[];
}

export function partName(point: number): string {
  return `point.${point}`;
}

/**
 * Shards take whole points in turn. Where there are more shards than points, several share the work of one, unless it is a
 * comparison. Gives nothing for a point that is not this shard's.
 */
function shareOf(shard: Shard | undefined, point: number, { points, methods }: Plan): { shard?: Shard } | undefined {
  if (!shard) return {};
  if (methods || shard.count <= points.length) return point % shard.count === shard.index ? {} : undefined;
  if (shard.index % points.length !== point) return undefined;
  const count = Math.ceil((shard.count - point) / points.length);
  return count > 1 ? { shard: { index: Math.floor(shard.index / points.length), count } } : {};
}

/** What most points say, where the job is at fault at all of them. */
function commonFault(outcomes: unknown[]): JobError | undefined {
  if (outcomes.length === 0 || !outcomes.every((outcome) => outcome instanceof JobError)) return undefined;
  const counts = new Map<string, number>();
  for (const { message } of outcomes) counts.set(message, (counts.get(message) ?? 0) + 1);
  const most = Math.max(...counts.values());
  return outcomes.find(({ message }) => counts.get(message) === most);
}

function faultOf(point: Point): JobError | undefined {
  return "fault" in point ? new JobError(point.fault.path, point.fault.reason) : undefined;
}

export async function planScan(platform: Platform, job: unknown, over: unknown, options: ScanOptions): Promise<Plan> {
  checkCompareOptions(options);
  const points = await pointsOf(platform, job, over, options);
  const fault = commonFault(points.map(faultOf));
  if (fault) throw fault;
  const { methods, series, timeLimit } = options;
  return { points, methods, series, timeLimit };
}

/** Calls `work` for each number below `count`, one on each thread. Those that have no more to do leave theirs to the others. */
async function sideBySide(
  count: number,
  threads: number,
  work: (index: number, company?: Company) => Promise<void>,
): Promise<void> {
  const active = new Set(Array(Math.min(count, threads)).keys());
  let [next, rested] = [0, performance.now()];
  const lane = async (own: number): Promise<void> => {
    const share = (): number => Math.ceil((threads - [...active].indexOf(own)) / active.size);
    while (next < count) {
      await work(next++, threads > 1 ? { runs: count, threads: share } : undefined);
      if (performance.now() - rested < LONGEST_BUSY_MILLISECONDS) continue;
      await new Promise((resolve) => setTimeout(resolve));
      rested = performance.now();
    }
    active.delete(own);
  };
  const failure = (await Promise.allSettled([...active].map(lane))).find((end) => end.status === "rejected");
  if (failure) throw failure.reason;
}

/** With a shard's ledger it does that share, and then throws `ShardFinished`. */
export async function runScan(platform: Platform, plan: Plan, options: InnerOptions): Promise<AnyScan> {
  const { points, methods, series, timeLimit } = plan;
  const { ledger = new Ledger(), engine = "wasm", workers: wanted = platform.cores(), onProgress } = options;
  if (engine === "wasm") await platform.wasmModule();
  const workers = platform.fitWorkers?.(wanted, engine) ?? wanted;
  const stop = new AbortController();
  const relay = (): void => stop.abort(options.signal?.reason);
  options.signal?.throwIfAborted();
  options.signal?.addEventListener("abort", relay);

  const answerAt = async (index: number, own: Omit<InnerOptions, "onPartial">): Promise<Result | Comparison> => {
    const point = points[index];
    if ("fault" in point) throw faultOf(point);
    const settings = { ...own, engine, workers, warnings: point.warnings };
    try {
      if (methods) {
        // Kept whole, since a second try would have other times, and might skip other methods.
        const compare = async (): Promise<string> =>
          JSON.stringify(await compareOn(platform, point.job, methods, { ...settings, series, timeLimit }));
        return JSON.parse(await ledger.recall(partName(index), compare));
      }
      const part = Object.assign(ledger.part(partName(index)), { shard: shareOf(ledger.shard, index, plan)?.shard });
      const result = await runInline(platform, point.job, { ...settings, ledger: part });
      if (!series) return result;
      const names = matchingSeries(series.map(String), Object.keys(result.series), labelsOf(result));
      return { ...result, series: Object.fromEntries(names.map((name) => [name, result.series[name]])) };
    } catch (error) {
      throw error instanceof JobError && point.locate ? point.locate(error) : error;
    }
  };

  const mine = [...points.keys()].filter((index) => shareOf(ledger.shard, index, plan));
  const outcomes: (Result | Comparison | Error)[] = [];
  const underWay = new Set<AbortController>();
  stop.signal.addEventListener("abort", () => {
    for (const run of underWay) run.abort(stop.signal.reason);
  });
  let done = 0;
  await sideBySide(mine.length, workers, async (turn, company) => {
    stop.signal.throwIfAborted();
    // A signal of its own, since Node warns of more than ten listeners on one.
    const run = new AbortController();
    let reached = 0;
    const advance: InnerOptions["onProgress"] = ({ fraction }) => {
      if (fraction <= reached || stop.signal.aborted) return;
      done += fraction - reached;
      reached = fraction;
      try {
        if (done < mine.length - 1e-6) onProgress?.({ fraction: done / mine.length });
      } catch (error) {
        stop.abort(error);
      }
    };
    underWay.add(run);
    outcomes[turn] = await answerAt(mine[turn], { company, signal: run.signal, onProgress: advance }).catch(
      (error) => error,
    );
    underWay.delete(run);
    // A name that the first point lacks is taken for a typing error.
    const outcome = outcomes[turn];
    if (mine[turn] === 0 && outcome instanceof JobError && outcome.path[0] === "series") stop.abort(outcome);
    advance({ fraction: 1 });
    stop.signal.throwIfAborted();
  }).finally(() => options.signal?.removeEventListener("abort", relay));

  if (ledger.shard) {
    // A fault of the job is for `merge` to report, beside the other points. Any other failure leaves work undone.
    const isSettled = (outcome: unknown): boolean =>
      !(outcome instanceof Error) || outcome instanceof JobError || outcome instanceof ShardFinished;
    throw outcomes.find((outcome) => !isSettled(outcome)) ?? new ShardFinished();
  }
  const fault = commonFault(outcomes);
  if (fault) throw fault;
  onProgress?.({ fraction: 1 });
  const runs = outcomes.map((outcome, index): ScanRun<Result | Comparison> => {
    const values = structuredClone(points[index].values);
    if (!(outcome instanceof Error)) return { values, result: outcome };
    return { values, error: { path: outcome instanceof JobError ? [...outcome.path] : [], message: outcome.message } };
  });
  return { format: FORMAT, version, fields: Object.keys(points[0].values), runs };
}

export async function scanOn(platform: Platform, job: unknown, over: unknown, options: ScanOptions): Promise<AnyScan> {
  const { onProgress, signal, workers, engine } = options;
  return runScan(platform, await planScan(platform, job, over, options), { onProgress, signal, workers, engine });
}
