import { absorb, type Tally } from "./tally.js";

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
