import { HEALTH, type Records } from "../engine/engine.js";

/** Statistics of each recorded row over some trajectories. Tallies merge without their trajectories. */
export interface Tally {
  count: number;
  mean: Float64Array;
  /** The sum of squared deviations from the mean. */
  scatter: Float64Array;
  /** The largest value in each row of `HEALTH`. */
  worst: Float64Array;
}

export function tallyOf({ values, stride }: Records, count: number): Tally {
  const rows = values.length / stride;
  const mean = new Float64Array(rows);
  const scatter = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    // Deviations from the first value lose no digits, and give a constant row exactly no scatter.
    const first = values[row * stride];
    let sum = 0;
    let squares = 0;
    for (let index = row * stride + 1, end = row * stride + count; index < end; index++) {
      const deviation = values[index] - first;
      sum += deviation;
      squares += deviation * deviation;
    }
    mean[row] = first + sum / count;
    scatter[row] = Math.max(0, squares - (sum * sum) / count);
  }
  const worst = new Float64Array(HEALTH.length);
  for (let kind = 0; kind < worst.length; kind++) {
    const start = (rows - worst.length + kind) * stride;
    for (let index = start; index < start + count; index++) worst[kind] = Math.max(worst[kind], values[index]);
  }
  return { count, mean, scatter, worst };
}

/** Adds `other` to `tally` (Chan, Golub and LeVeque 1983), and returns `tally`. */
export function absorb(tally: Tally, other: Tally): Tally {
  const { mean, scatter, worst } = tally;
  const share = other.count / (tally.count + other.count);
  for (let row = 0; row < mean.length; row++) {
    const gap = other.mean[row] - mean[row];
    mean[row] += gap * share;
    scatter[row] += other.scatter[row] + gap * gap * tally.count * share;
  }
  for (let kind = 0; kind < worst.length; kind++) worst[kind] = Math.max(worst[kind], other.worst[kind]);
  tally.count += other.count;
  return tally;
}

export function standardErrors({ count, scatter }: Tally): Float64Array {
  return scatter.map((sum) => (count > 1 ? Math.sqrt(sum / (count - 1) / count) : 0));
}

export function health({ mean, worst }: Tally, kind: (typeof HEALTH)[number]): { mean: number; worst: number } {
  const index = HEALTH.indexOf(kind);
  return { mean: mean[mean.length - HEALTH.length + index], worst: worst[index] };
}

/**
 * Merges the tallies of chunks 0, 1, 2, ... along a binary tree that their numbers fix.
 * So the bits do not depend on the order in which they arrive, and memory grows with the logarithm of their count.
 */
export class MergeTree {
  /** By height, then by index at that height. */
  private readonly levels: Map<number, Tally>[] = [];

  add(chunk: number, tally: Tally): void {
    let [index, merged] = [chunk, tally];
    for (let height = 0; ; height++, index = Math.floor(index / 2)) {
      this.levels[height] ??= new Map();
      const isLeft = index % 2 === 0;
      const siblingIndex = isLeft ? index + 1 : index - 1;
      const sibling = this.levels[height].get(siblingIndex);
      if (!sibling) {
        this.levels[height].set(index, merged);
        return;
      }
      this.levels[height].delete(siblingIndex);
      merged = isLeft ? absorb(merged, sibling) : absorb(sibling, merged);
    }
  }

  /** All chunks as one, once none is missing. It uses the tree up. */
  total(): Tally {
    return this.levels.flatMap((level) => [...level.values()]).reduceRight(absorb);
  }
}
