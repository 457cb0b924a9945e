import type { Schedule } from "../engine/engine.js";
import { JobError } from "../job/errors.js";
import { isDeterministic } from "../sampling/sampler.js";
import { BLOCK, chunkSize, type Ensemble, nameKernel, nanosecondsEach } from "./chunks.js";
import type { Batch } from "./cluster-frames.js";
import { MergeTree } from "./merge-tree.js";
import type { Pool } from "./pool.js";
import type { Report } from "./service.js";
import { isFiniteTally, type Tally } from "./tally.js";

export interface Sampling {
  trajectories: number;
  seed: number;
}

/** One tally for each ensemble; they share their `spec`. Where nothing is random, one trajectory stands for all. */
export async function runEnsembles(
  pool: Pool,
  ensembles: Ensemble[],
  { trajectories, seed }: Sampling,
  report: Report,
): Promise<Tally[]> {
  const kernel = nameKernel();
  const plans = ensembles.map((ensemble) => ({
    ensemble,
    count: isDeterministic(ensemble.sampler) ? 1 : trajectories,
    size: chunkSize(ensemble),
    cost: nanosecondsEach(ensemble),
    tree: new MergeTree(),
  }));
  // A lone trajectory still costs the kernel a whole block.
  const work = plans.reduce((sum, { count, cost }) => sum + Math.max(count, BLOCK) * cost, 0);
  const total = plans.reduce((sum, { count, cost }) => sum + count * cost, 0);
  const chunks = plans.reduce((sum, { count, size }) => sum + Math.ceil(count / size), 0);
  let [group, next, done] = [0, 0, 0];
  await pool.forEach(chunks, async () => {
    if (next * plans[group].size >= plans[group].count) [group, next] = [group + 1, 0];
    const { ensemble, size, cost, tree } = plans[group];
    const index = next++;
    const count = Math.min(size, plans[group].count - index * size);
    const tally = await pool.perform("chunk", { kernel, ensemble, stream: [seed, group, index], count }, work);
    if (!isFiniteTally(tally)) {
      throw new JobError(
        ["time", "step"],
        "the trajectories diverged to infinity or NaN; shorten the step, and check that the potential is bounded below",
      );
    }
    tree.add(index, tally);
    done += count * cost;
    report(done / total);
  });
  return plans.map(({ tree }) => tree.total());
}

/**
 * Runs the chunks that hold the `wanted` trajectories of a cluster again, and gives each one's batch and place in it.
 * Chaos magnifies rounding, so a chunk has exactly the members that it had.
 */
export function replayChunks(
  pool: Pool,
  ensemble: Ensemble,
  { trajectories, seed }: Sampling,
  wanted: number[],
): Promise<{ batch: Batch; index: number }[]> {
  const [kernel, size, alike] = [nameKernel(), chunkSize(ensemble), isDeterministic(ensemble.sampler)];
  const batches = new Map<number, Promise<Batch>>();
  const replay = async (trajectory: number): Promise<{ batch: Batch; index: number }> => {
    const chunk = Math.floor(trajectory / size);
    const count = Math.min(size, (alike ? 1 : trajectories) - chunk * size);
    const request = { kernel, ensemble, stream: [seed, 0, chunk], count };
    const batch = batches.get(chunk) ?? pool.perform("batch", request, size * nanosecondsEach(ensemble));
    batches.set(chunk, batch);
    return { batch: await batch, index: trajectory % size };
  };
  return Promise.all(wanted.map((trajectory) => replay(alike ? 0 : trajectory)));
}

/** Runs one trajectory of a lone ensemble again, and gives what `schedule` records of it. */
export function replayTrajectory(
  pool: Pool,
  ensemble: Ensemble,
  seed: number,
  trajectory: number,
  schedule: Schedule,
): Promise<Float64Array> {
  const size = chunkSize(ensemble);
  const request = {
    kernel: nameKernel(),
    ensemble: { ...ensemble, spec: { ...ensemble.spec, schedule } },
    stream: [seed, 0, Math.floor(trajectory / size)],
    count: (trajectory % size) + 1,
  };
  return pool.perform("replay", request, BLOCK * nanosecondsEach(ensemble));
}
