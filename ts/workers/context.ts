import type { Ledger } from "./ledger.js";
import type { Operation, Report, Request, Stretched } from "./operation.js";
import type { Pool } from "./pool.js";
import { ShardFinished } from "./shard.js";

/** The unfinished states of all workers together. A checkpoint is one string, and V8's end at 2²⁹ characters. */
const MOST_KEPT_BYTES = 2 ** 28;

/** One pass of a solver over a problem. */
export interface Round {
  /** Each ensemble stops at so many trajectories. */
  trajectories: number;
  /** Set by a solver for which the number of trajectories matters: whether all of them have run. */
  sampling?: "begun" | "done";
}

/** Who does the work, where it is kept, and who hears of it. */
export interface Context {
  pool: Pool;
  ledger: Ledger;
  seed: number;
  round: Round;
  report: Report;
}

/**
 * Shares `count` pieces of work among the shards and workers, and reports their progress as one. Each keeps its own work
 * in the ledger. A solver calls it once at the most.
 */
export async function shareOut<A>(
  count: number,
  { pool, ledger: { shard }, report }: Context,
  work: (index: number, report: Report) => Promise<A>,
): Promise<A[]> {
  const mine = [...Array(count).keys()].filter((index) => !shard || index % shard.count === shard.index);
  const answers: A[] = [];
  let done = 0;
  const perform = async (index: number): Promise<void> => {
    let own = 0;
    const advance = (fraction: number): void => {
      done += Math.max(0, fraction - own);
      own = Math.max(own, fraction);
      report(done / mine.length);
    };
    answers[index] = await work(index, advance);
    advance(1);
  };
  await pool.forEach(mine.length, (turn) => perform(mine[turn]), pool.size);
  if (shard) throw new ShardFinished();
  return answers;
}

/** Shares out requests, and keeps each answer in the ledger. `nanoseconds` is the rough cost of all. */
export function performEach<R extends Request, A>(
  operation: Operation<R, A>,
  requests: R[],
  context: Context,
  nanoseconds = Number.POSITIVE_INFINITY,
): Promise<A[]> {
  const { pool, ledger } = context;
  return shareOut(requests.length, context, (index, report) =>
    ledger.recall(`${operation.name}.${index}`, () => pool.perform(operation, requests[index], nanoseconds, report)),
  );
}

/** The last answer of a long operation. The ledger keeps the latest under `key`, unless its state is too large to save. */
export function performInStretches<R extends Request, A>(
  operation: Stretched<R, A>,
  request: R,
  key: string,
  { pool, ledger, report }: Context,
): Promise<A> {
  const next = async (kept?: A): Promise<A> => {
    for (let last = kept; ; ) {
      last = await pool.perform(operation, { ...request, last }, Number.POSITIVE_INFINITY, report);
      if ((operation.stateOf(last)?.byteLength ?? 0) * pool.threads() <= MOST_KEPT_BYTES) return last;
    }
  };
  return ledger.carryOn(key, next, (answer) => !operation.stateOf(answer));
}
