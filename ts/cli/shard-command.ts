// `--shard`: one share of a job's work, saved for `merge`.
import { extname } from "node:path";
import { JobError } from "../job/errors.js";
import { nodePlatform } from "../platform/node.js";
import { pointName } from "../plot/scan-grid.js";
import type { RunOptions } from "../run.js";
import { explainInline } from "../studies/explain.js";
import type { Plan } from "../studies/scan.js";
import type { Shard } from "../workers/shard.js";
import { Failure } from "./failure.js";
import { type JobFlags, printOrSave, workOnJob } from "./job-command.js";
import type { CheckpointFlags, Work } from "./long-runs/keep-work.js";
import { refuseOtherSplit, refuseToReplace } from "./long-runs/other-split.js";
import { fileOfShard, refuseMixedOutput, shardOf } from "./long-runs/shard-flag.js";
import { workFileText } from "./long-runs/work-file.js";
import { descriptorOf } from "./output.js";
import { warn } from "./warnings.js";

interface ShardFlags extends JobFlags<string>, CheckpointFlags {
  table?: string;
  at?: string;
}

function refuseResultFlags({ format = "json", out = "", table, at, series, plot }: ShardFlags): void {
  const given: [string, boolean][] = [
    [`--format ${format}`, format !== "json"],
    [`--out ${out}`, /^\.(csv|xyz)$/i.test(extname(out))],
    ["--table", table !== undefined],
    ["--series", series !== undefined],
    ["--at", at !== undefined],
    ["--plot", plot !== undefined],
  ];
  for (const [flag, isGiven] of given) {
    if (isGiven)
      throw new Failure(`${flag}: a shard is saved as JSON, and is no result yet. Give this to \`liouville merge\`.`);
  }
}

/** Those on its first sound point, which the others mostly share, and the points that are at fault. */
async function doubtsAbout({ points }: Plan): Promise<string[]> {
  const faults = points.flatMap((point) =>
    "fault" in point ? `${pointName(point.values)}: ${new JobError(point.fault.path, point.fault.reason).message}` : [],
  );
  const [first] = points.filter((point) => "job" in point);
  const { warnings = [] } = await explainInline(nodePlatform, first.job).catch(() => ({ warnings: [] }));
  return [...faults, ...[...first.warnings, ...warnings].map((text) => `${pointName(first.values)}: ${text}`)];
}

export async function shardCommand(
  path: string,
  flag: string,
  given: ShardFlags,
  keep: (job: unknown, options: RunOptions, flags: CheckpointFlags, shard: Shard) => Promise<Work>,
): Promise<void> {
  refuseResultFlags(given);
  const place = shardOf(flag);
  const { index, count } = place;
  const pattern = given.out !== undefined && descriptorOf(given.out) === 1 ? undefined : given.out;
  const out = fileOfShard(pattern, "--out", place);
  const flags = { ...given, out, checkpoint: fileOfShard(given.checkpoint, "--checkpoint", place) };
  if ("launcher" in place && out === undefined) refuseMixedOutput(place);
  if (pattern !== undefined) refuseOtherSplit(pattern, "shard", place);
  if (given.checkpoint !== undefined) refuseOtherSplit(given.checkpoint, "checkpoint", place);
  if ("launcher" in place) console.error(`note: this is shard ${index}/${count} of ${place.launcher}.`);
  const { origin, ledger } = await workOnJob(path, flags, (job, options) =>
    keep(job, options, flags, { index, count }),
  );
  // A shard of another split may have finished meanwhile.
  printOrSave(workFileText("shard", origin, ledger.save()), out, () => {
    if (pattern !== undefined) refuseToReplace(pattern, "shard", place);
  });
  // A shard has no result, but a doubt about the job is best heard before the rest of an array has run.
  if (origin.scan) warn(await doubtsAbout(origin.scan));
  else warn([...(origin.warnings ?? []), ...(await explainInline(nodePlatform, origin.job)).warnings]);
}
