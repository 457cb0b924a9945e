import { version } from "../../package.json";
import { JobError } from "../job/errors.js";
import { nodePlatform } from "../platform/node.js";
import { runInline } from "../run.js";
import { runScan } from "../studies/scan.js";
import { Failure } from "./failure.js";
import { checkOutputs } from "./job-command.js";
import { gatherShards } from "./long-runs/gather.js";
import { deliverResult, type ResultFlags, resultFormat } from "./result-output.js";
import { deliverScan, type ScanOutputFlags, scanFormat } from "./scan-output.js";

/** The shards' ledger lacks no trajectory, so a run on it is only the task's analysis. */
export async function mergeCommand(paths: string[], flags: ResultFlags & ScanOutputFlags): Promise<void> {
  resultFormat(flags);
  checkOutputs(
    flags,
    paths.map((path) => ({ path, role: "one of the shards" })),
  );
  const { origin, ledger } = gatherShards(paths);
  if (origin.version !== version)
    console.error(
      `note: the shards are from liouville ${origin.version}, so the last digits may differ from a new run's.`,
    );
  const options = { engine: origin.engine, workers: flags.workers, ledger, warnings: origin.warnings };
  const refuse = (error: unknown): never => {
    throw error instanceof JobError ? new Failure(`${paths[0]}: job: ${error.message}`) : error;
  };
  const { scan } = origin;
  if (!scan) {
    if (flags.at !== undefined) throw new Failure("--at: applies only to a scan");
    return deliverResult(await runInline(nodePlatform, origin.job, options).catch(refuse), flags);
  }
  if (scan.methods && flags.series) throw new Failure("--series: the shards have compared the methods already");
  scanFormat(flags, scan.methods !== undefined);
  await deliverScan(await runScan(nodePlatform, scan, options).catch(refuse), flags);
}
