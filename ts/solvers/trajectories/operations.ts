// What a thread does with a chunk of trajectories: sample, propagate, accumulate.
import type { Records, RowStatistics, TrajectoryKernel } from "../../engine/engine.js";
import { SCRAMBLES } from "../../engine/generated/tally-constants.js";
import type { Host, Operation } from "../../workers/operation.js";
import { absorb, type Tally } from "../../workers/tally.js";
import { rowsOf } from "../spectrum.js";
import { batchSize, type Chunk, type Ensemble } from "./chunks.js";
import type { Batch } from "./cluster/frames.js";
import { tallyCluster } from "./cluster/tally.js";
import { Layout } from "./layout.js";
import { locate, tallyOf } from "./records.js";
import { openSource, sampleLength } from "./sampling/sampler.js";
import type { Source } from "./sampling/source.js";
import { recordingSpectra } from "./spectra.js";

/** With many states a tally has megabytes. From so many values on, it is moved and not copied. */
const WORTH_MOVING = 2 ** 15;
/**
 * Sums over the scrambles make a tally nine times as large. With more rows they would cost more than they gain, so the
 * error bars are then those of independent samples, which are the wider ones.
 */
const MOST_SCRAMBLED_ROWS = 2 ** 15;

interface Opened {
  kernel: TrajectoryKernel;
  layout: Layout;
  source: Source;
  toSpectra?(records: Records, count: number): Records;
  /** Room for the samples of one batch. */
  memory: Float64Array;
  free(): void;
}

function open(ensemble: Ensemble, host: Host): Opened {
  const { spec, sampler, transform } = ensemble;
  return host.reuse(ensemble, () => {
    const [kernel, source] = [host.engine.trajectories(spec), openSource(host.engine, sampler)];
    const memory = new Float64Array(batchSize(ensemble) * sampleLength(sampler));
    const free = (): void => {
      kernel.free();
      source.free();
    };
    const layout = new Layout(kernel, spec.schedule);
    return { kernel, layout, source, toSpectra: transform && recordingSpectra(transform, layout), memory, free };
  });
}

/** `batch` samples that follow `before` others in their chunk. */
interface Drawn {
  samples: Float64Array;
  before: number;
  batch: number;
  divisors?: Float64Array;
}

/** Draws a chunk's samples, one batch after another into the same memory. */
function* batches({ setup: ensemble, first, count }: Chunk, { source, memory }: Opened): Generator<Drawn> {
  const [size, length] = [batchSize(ensemble), sampleLength(ensemble.sampler)];
  for (let before = 0; before < count; before += size) {
    const batch = Math.min(size, count - before);
    const samples = memory.subarray(0, batch * length);
    yield { samples, before, batch, divisors: source.draw(ensemble.seed + first + before, samples) };
  }
}

/** The samples and records of a chunk that is one block. */
export const recordBlock: Operation<Chunk, Batch> = {
  name: "block",
  run(chunk, host) {
    const opened = open(chunk.setup, host);
    const [{ samples }] = batches(chunk, opened);
    const { values, stride } = opened.kernel.propagate(samples);
    return { records: { values: values.slice(), stride }, samples: samples.slice(), count: chunk.count };
  },
};

export const tallyChunk: Operation<Chunk, Tally> = {
  name: "chunk",
  run(chunk, host, report) {
    const { cluster, histograms = [], transform, inParts, sampler } = chunk.setup;
    const opened = open(chunk.setup, host);
    const { kernel, layout, toSpectra } = opened;
    if (cluster) return tallyCluster(cluster, layout, recordBlock.run(chunk, host, report));
    const rows = transform ? rowsOf(transform) : histograms.reduce((sum, { bins }) => sum + bins.count, layout.rows);
    const scrambleAfter = (before: number): number | undefined =>
      (sampler.quasi || inParts) && rows <= MOST_SCRAMBLED_ROWS ? (chunk.first + before) % SCRAMBLES : undefined;
    // Bins, spectra and divisors need the records of single trajectories.
    if (kernel.tally && histograms.length === 0 && !transform && !sampler.thermal) {
      let statistics: RowStatistics | undefined;
      for (const { samples, before } of batches(chunk, opened))
        statistics = kernel.tally(samples, before, scrambleAfter(0));
      const { mean, scatter, worst, sums } = statistics as RowStatistics;
      const tally = { count: chunk.count, mean: mean.slice(), scatter: scatter.slice(), worst: worst.slice() };
      return sums ? { ...tally, sums: sums.slice() } : tally;
    }
    const located = histograms.map((histogram) => locate(histogram, layout));
    let total: Tally | undefined;
    for (const { samples, before, batch, divisors } of batches(chunk, opened)) {
      const records = kernel.propagate(samples);
      const tally = tallyOf(toSpectra?.(records, batch) ?? records, batch, located, divisors, scrambleAfter(before));
      total = total ? absorb(total, tally) : tally;
    }
    return total as Tally;
  },
  large: ({ mean, scatter, sums }) =>
    [mean, scatter, ...(sums ? [sums] : [])].filter(({ length }) => length >= WORTH_MOVING),
};
