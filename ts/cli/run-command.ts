import type { Result } from "../run.js";
import { workOnJob } from "./job-command.js";
import { type CheckpointFlags, keepWork } from "./long-runs/keep-work.js";
import { deliverResult, type ResultFlags, resultFormat } from "./result-output.js";
import { shardCommand } from "./shard-command.js";

interface RunFlags extends ResultFlags, CheckpointFlags {
  shard?: string;
}

export async function runCommand(path: string, flags: RunFlags): Promise<void> {
  if (flags.shard !== undefined) return shardCommand(path, flags.shard, flags, keepWork);
  resultFormat(flags);
  const { result } = await workOnJob(path, flags, (job, options) => keepWork(job, options, flags));
  await deliverResult(result as Result, flags);
}
