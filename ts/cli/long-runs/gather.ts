// Reads the files of a job's shards into one ledger, and names all that are missing, repeated or foreign.
import { SIZES_KEY } from "../../solvers/compression/index.js";
import { Ledger, type SavedLedger, samplingOf, withParts } from "../../workers/ledger.js";
import type { Shard } from "../../workers/shard.js";
import { Failure } from "../failure.js";
import { firstDifference, identityOf } from "./same-job.js";
import { type Origin, readWorkFile, type WorkFile } from "./work-file.js";

/** Shards that belong together. */
interface Family {
  origin: Origin & { version: string };
  traits: object;
  ledger: Ledger;
  /** The numbers of trajectories that the job has had, which decide each shard's chunks. */
  history: string;
  /** The files that hold each shard. */
  paths: Map<number, string[]>;
  /** Of a scan: each point's traits, in the first file that has work on it. */
  points: Map<string, { traits: object; path: string }>;
}

/** What the solver chose, which all who share a job's work must have chosen alike. */
function choicesIn(work: SavedLedger): object {
  const pieces = withParts(work);
  const each = (trait: (work: SavedLedger) => unknown): unknown =>
    pieces.length > 1 ? pieces.map(trait) : trait(work);
  return {
    kind_of_bath: pieces.some(({ answers }) => SIZES_KEY in answers) ? "compressed" : "whole",
    compressed_baths: each(({ answers }) => answers[SIZES_KEY]),
    chosen_step: each(({ answers }) => answers.step),
    chunk_sizes: each(({ accounts }) => accounts.map(({ chunkSize }) => chunkSize)),
  };
}

/** What the shards of one run share. */
function traitsOf(file: WorkFile): object {
  const { physics, trajectories, points } = identityOf(file);
  return {
    ...physics,
    trajectories: points ? Object.values(points).map((point) => point.trajectories) : trajectories,
    sampling: samplingOf(file.work),
    number_of_shards: file.shard?.count,
    version: file.version,
    ...(!file.scan && choicesIn(file.work)),
  };
}

/** In a scan each shard has its own points, so only those who share one can disagree on it. */
function misfitIn({ work, scan }: WorkFile, path: string, { points }: Family): string | undefined {
  for (const [name, part] of Object.entries((scan && work.parts) || {})) {
    const traits = { ...choicesIn(part), history_of_trajectories: part.stages.join(" and then ") };
    const first = points.get(name) ?? { traits, path };
    points.set(name, first);
    const difference = firstDifference(traits, first.traits);
    if (difference) return `${path}: shares ${name} with ${first.path}, but ${difference}. Run both on new checkpoints`;
  }
  return undefined;
}

/** As Slurm writes an array: `1,4-7`. */
function ranges(indices: number[]): string {
  const starts = indices.filter((index, at) => indices[at - 1] !== index - 1);
  const ends = indices.filter((index, at) => indices[at + 1] !== index + 1);
  return starts.map((start, at) => (start === ends[at] ? start : `${start}-${ends[at]}`)).join(",");
}

function whyForeign({ traits, history }: Family, main: Family, sample: string): string {
  const difference = firstDifference(traits, main.traits);
  if (difference) return `is from another run than ${sample}: ${difference}`;
  return `ran with trajectories: ${history}, but ${sample} with ${main.history}, so their shares do not fit. Run this shard on a new checkpoint, with ${main.history}`;
}

function faultsOf(main: Family, others: Family[]): string[] {
  const { count } = main.origin.shard as Shard;
  const [[sample]] = main.paths.values();
  const foreign = others.flatMap((other) =>
    [...other.paths.values()].flat().map((path) => `${path}: ${whyForeign(other, main, sample)}`),
  );
  const repeated = [...main.paths]
    .filter(([, paths]) => paths.length > 1)
    .map(([index, paths]) => `shard ${index}/${count} is repeated: ${paths.join(", ")}`);
  const absent = [...Array(count).keys()].filter((index) => !main.paths.has(index));
  const missing =
    absent.length === 1 ? `shard ${absent[0]}/${count} is missing` : `shards ${ranges(absent)} of ${count} are missing`;
  return [...foreign, ...repeated, ...(absent.length > 0 ? [missing] : [])];
}

/** One file at a time, so that memory holds the merged tallies and not every shard's. */
export function gatherShards(paths: string[]): Pick<Family, "origin" | "ledger"> {
  const [families, faults]: [Family[], string[]] = [[], []];
  for (const path of paths) {
    let file: WorkFile;
    try {
      file = readWorkFile(path, "shard");
    } catch (error) {
      faults.push((error as Error).message);
      continue;
    }
    const [{ work, ...origin }, traits] = [file, traitsOf(file)];
    const history = work.stages.join(" and then ");
    let family = families.find((known) => known.history === history && !firstDifference(traits, known.traits));
    if (!family) {
      family = { origin, traits, history, ledger: new Ledger(), paths: new Map(), points: new Map() };
      families.push(family);
    }
    const { index } = origin.shard as Shard;
    const earlier = family.paths.get(index) ?? [];
    const misfit = misfitIn(file, path, family);
    if (misfit) faults.push(misfit);
    else if (earlier.length === 0) family.ledger.include(work);
    family.paths.set(index, [...earlier, path]);
  }
  const [main, ...others] = families.sort((one, other) => other.paths.size - one.paths.size);
  if (main) faults.push(...faultsOf(main, others));
  if (faults.length > 0) throw new Failure(faults.join("\n"));
  return main;
}
