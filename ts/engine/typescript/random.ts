/** The generator of `random.rs`, number for number. */
export class Generator {
  private a = 0;
  private b: number;
  private c: number;
  private counter = 1;

  constructor(key: number) {
    this.b = (key % 2 ** 32) | 0;
    this.c = Math.floor(key / 2 ** 32);
    for (let round = 0; round < 12; round++) this.uniform();
  }

  /** Uniform between 0 and 1, both excluded. */
  uniform(): number {
    const word = (this.a + this.b + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + word) | 0;
    return ((word >>> 0) + 0.5) / 2 ** 32;
  }

  /** An index drawn in proportion to `weights`; 0 if they all vanish. */
  choose(weights: Float64Array): number {
    let remaining = this.uniform() * weights.reduce((sum, weight) => sum + weight, 0);
    let chosen = 0;
    for (let index = 0; index < weights.length && remaining >= 0; index++) {
      if (weights[index] > 0) chosen = index;
      remaining -= weights[index];
    }
    return chosen;
  }
}
