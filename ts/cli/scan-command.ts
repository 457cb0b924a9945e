import { nodePlatform } from "../platform/node.js";
import type { RunOptions } from "../run.js";
import type { MethodChoice } from "../studies/candidates.js";
import { type AnyScan, planScan, runScan } from "../studies/scan.js";
import type { Shard } from "../workers/shard.js";
import { parseMethods } from "./compare-command.js";
import { Failure } from "./failure.js";
import { overOf } from "./field-flags.js";
import { asFlagFault, workOnJob } from "./job-command.js";
import { type CheckpointFlags, onLedger, type Work } from "./long-runs/keep-work.js";
import { deliverScan, type ScanOutputFlags, scanFormat } from "./scan-output.js";
import { shardCommand } from "./shard-command.js";

interface ScanFlags extends ScanOutputFlags, CheckpointFlags {
  methods?: string;
  timeLimit?: number;
  shard?: string;
}

export async function scanCommand(path: string, flags: ScanFlags): Promise<void> {
  const { timeLimit, series } = flags;
  const over = overOf(flags);
  const methods = flags.methods === undefined ? undefined : (parseMethods(flags.methods) as MethodChoice[]);
  if (!methods && timeLimit !== undefined) throw new Failure("--time-limit: needs --methods");
  // Without methods, the series are chosen only when the scan is written.
  const comparing = methods && { methods, series, timeLimit };
  const keep = async (
    job: unknown,
    options: RunOptions,
    files: CheckpointFlags,
    shard?: Shard,
  ): Promise<Work<AnyScan>> => {
    try {
      const scan = await planScan(nodePlatform, job, over, { ...options, ...comparing });
      return await onLedger({ engine: options.engine ?? "wasm", shard, scan }, files, (ledger, signal) =>
        runScan(nodePlatform, scan, { ...options, ledger, signal }),
      );
    } catch (error) {
      throw asFlagFault(error, job, ["methods", "series"]);
    }
  };
  if (flags.shard !== undefined)
    return shardCommand(path, flags.shard, { ...flags, series: methods ? undefined : series }, keep);
  scanFormat(flags, methods !== undefined);
  const { result } = await workOnJob(path, flags, (job, options) => keep(job, options, flags));
  await deliverScan(result as AnyScan, flags);
}
