// Runs a job or a scan, or one shard of it, on a ledger that a checkpoint can keep.

import { nodePlatform } from "../../platform/node.js";
import { type Result, type RunOptions, runInline, withFiles } from "../../run.js";
import { Ledger } from "../../workers/ledger.js";
import { type Shard, ShardFinished } from "../../workers/shard.js";
import { Checkpoint } from "./checkpoint.js";
import type { Origin } from "./work-file.js";

export interface CheckpointFlags {
  checkpoint?: string;
  checkpointEvery?: number;
}

export interface Work<Answer = unknown> {
  origin: Origin;
  ledger: Ledger;
  /** A shard gives none. */
  result?: Answer;
}

/** Does `work` on a ledger, which the flags may have saved in a checkpoint. */
export async function onLedger<Answer>(
  origin: Origin,
  flags: CheckpointFlags,
  work: (ledger: Ledger, signal?: AbortSignal) => Promise<Answer>,
): Promise<Work<Answer>> {
  const ledger = new Ledger(origin.shard);
  const share = (signal?: AbortSignal): Promise<Answer | undefined> =>
    work(ledger, signal).catch((error) => {
      if (error instanceof ShardFinished) return undefined;
      throw error;
    });
  if (flags.checkpoint === undefined) return { origin, ledger, result: await share() };
  const checkpoint = new Checkpoint(flags.checkpoint, origin, ledger);
  checkpoint.resume();
  return { origin, ledger, result: await checkpoint.guard(share, flags.checkpointEvery) };
}

export function keepWork(
  job: unknown,
  options: RunOptions,
  flags: CheckpointFlags,
  shard?: Shard,
): Promise<Work<Result>> {
  return withFiles(nodePlatform, job, options, (inline, { warnings }) => {
    const origin: Origin = {
      engine: options.engine ?? "wasm",
      shard,
      job: inline,
      ...(warnings?.length && { warnings }),
    };
    return onLedger(origin, flags, (ledger, signal) =>
      runInline(nodePlatform, inline, { ...options, ledger, signal, warnings }),
    );
  });
}
