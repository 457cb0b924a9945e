// How an ensemble is cut up. The cuts depend on the job alone, and not on its number of trajectories.

import { countStops, type EnsembleSpec } from "../../engine/engine.js";
import { coordinateCount, quadraticOf } from "../../engine/potential.js";
import type { Transform } from "../spectrum.js";
import { countSteps } from "./cluster/stages.js";
import type { ClusterAnalysis } from "./cluster/tally.js";
import type { Histogram } from "./records.js";
import { type Sampler, sampleLength } from "./sampling/sampler.js";
import { thermalCost } from "./sampling/thermal/source.js";

/** Trajectories that the kernel moves at once. */
export const BLOCK = 8;

/** Long enough to hide the messages to a worker, short enough to balance the load and show progress. */
const CHUNK_NANOSECONDS = 3e7;
const LARGEST_CHUNK = 2 ** 15;
/** Samples and records of one kernel call, in numbers: they should stay in the cache. */
const BATCH_VALUES = 2 ** 16;

/** Trajectories of one kind. */
export interface Ensemble {
  spec: EnsembleSpec;
  sampler: Sampler;
  /** That of the random stream of trajectory 0. */
  seed: number;
  /** About how many steps a trajectory takes. */
  steps: number;
  histograms?: Histogram[];
  /** With it, each trajectory's spectrum is tallied in place of its series. */
  transform?: Transform;
  /** Whether even random trajectories are summed in as many parts as there are scrambles. */
  inParts?: boolean;
  /** For a cluster: what is tallied in place of the records. */
  cluster?: ClusterAnalysis;
}

/** `count` trajectories, from the number `first` on. */
export interface Chunk {
  setup: Ensemble;
  first: number;
  count: number;
}

function observations({ spec: { schedule } }: Ensemble): number {
  return schedule.kind === "dynamics" ? countStops(schedule, "output") + countStops(schedule, "snapshot") : 1;
}

function recordedValues(ensemble: Ensemble): number {
  return observations(ensemble) * (ensemble.spec.potential.states + 1) ** 2;
}

/** A rough cost of one trajectory. It is a formula and no measurement, so that it is the same on every machine. */
export function nanosecondsEach(ensemble: Ensemble): number {
  const { potential, method, schedule } = ensemble.spec;
  const { states } = potential;
  if (potential.kind === "cluster") {
    const steps = ensemble.steps + countSteps(ensemble.sampler.cluster?.stages ?? []) + 50 * observations(ensemble);
    return steps * (potential.masses.length ** 2 / 3 + 20 * states ** 2);
  }
  const operations =
    potential.kind === "expression"
      ? potential.program.instructions.length
      : quadraticOf(potential).reduce((sum, { operator }) => sum + operator.length, 0);
  const nuclear = coordinateCount(potential) / 2 + operations / 2;
  const diagonalizing = 2 * states ** 3;
  const turning = 5 * states + 3 * potential.constant.length;
  const electronic = ["ehrenfest", "mapping", "sqc", "ildm"].includes(method.name) ? turning : diagonalizing;
  const branches = method.name === "ildm" ? states ** 2 : method.name === "branching" ? 10 * states : 1;
  const isLean = schedule.kind === "dynamics" && schedule.omitAdiabatic;
  const observing = observations(ensemble) * (nuclear + (isLean ? 0 : diagonalizing));
  return (
    branches * (ensemble.steps * (nuclear + electronic) + observing) +
    3 * recordedValues(ensemble) +
    observations(ensemble) * (ensemble.transform?.energies.length ?? 0) +
    8 * sampleLength(ensemble.sampler) +
    thermalCost(ensemble.sampler.thermal).nanoseconds
  );
}

export function chunkSize(ensemble: Ensemble): number {
  // One batch, so that `replay` can run it again whole.
  if (ensemble.cluster) return BLOCK;
  const fitting = 2 ** Math.floor(Math.log2(CHUNK_NANOSECONDS / nanosecondsEach(ensemble)));
  return Math.min(LARGEST_CHUNK, Math.max(BLOCK, fitting));
}

export function batchSize(ensemble: Ensemble): number {
  const { sampler } = ensemble;
  const values = recordedValues(ensemble) + sampleLength(sampler) + thermalCost(sampler.thermal).values;

  return BLOCK * Math.ceil(BATCH_VALUES / BLOCK / values);
}
