import { toJson } from "../formats/result.js";
import { nodePlatform } from "../platform/node.js";
import type { RunOptions } from "../run.js";
import { type AnyScan, planScan, runScan } from "../studies/scan.js";
import type { Shard } from "../workers/shard.js";
import { parseMethods } from "./compare-command.js";
import { POINTS_FAILED } from "./failure.js";
import { overOf } from "./field-flags.js";
import { type JobFlags, printOrSave, workOnJob } from "./job-command.js";
import { type CheckpointFlags, onLedger, type Work } from "./long-runs/keep-work.js";

interface ScanFlags extends JobFlags<string>, CheckpointFlags {
  methods?: string;
  series?: string[];
  timeLimit?: number;
}

export async function scanCommand(path: string, flags: ScanFlags): Promise<void> {
  const over = overOf(flags);
  const methods = flags.methods === undefined ? undefined : (parseMethods(flags.methods) as never);
  const keep = async (
    job: unknown,
    options: RunOptions,
    files: CheckpointFlags,
    shard?: Shard,
  ): Promise<Work<AnyScan>> => {
    const scan = await planScan(nodePlatform, job, over, {
      ...options,
      methods,
      series: flags.series,
      timeLimit: flags.timeLimit,
    });
    return onLedger({ engine: options.engine ?? "wasm", shard, scan }, files, (ledger, signal) =>
      runScan(nodePlatform, scan, { ...options, ledger, signal }),
    );
  };
  const { result } = await workOnJob(path, flags, (job, options) => keep(job, options, flags));
  printOrSave(toJson(result as AnyScan), flags.out);
  if (result?.runs.some(({ error }) => error)) process.exitCode = POINTS_FAILED;
}
