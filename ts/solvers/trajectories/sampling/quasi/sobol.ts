// Sobol's sequence, in several independent scrambles of Owen's kind.
import { SCRAMBLES } from "../../../../engine/generated/tally-constants.js";
import type { Random } from "../random.js";
import { JOE_KUO } from "./joe-kuo.js";

export const DIMENSIONS = JOE_KUO.length + 1;
const BITS = 32;
const CELLS = 2 ** BITS;

function reversed(word: number): number {
  let x = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  x = ((x >>> 8) & 0x00ff00ff) | ((x & 0x00ff00ff) << 8);
  return (x >>> 16) | (x << 16);
}

/** The recurrence of Bratley and Fox 1988. A fraction's first binary digit is the lowest bit, as the scramble needs. */
function directionsOf(dimension: number): Int32Array {
  const directions = Int32Array.from({ length: BITS }, (_, bit) => 1 << bit);
  if (dimension === 0) return directions;
  const [coefficients, ...initial] = JOE_KUO[dimension - 1];
  const degree = initial.length;
  for (const [bit, m] of initial.entries()) directions[bit] = reversed(m << (BITS - 1 - bit));
  for (let bit = degree; bit < BITS; bit++) {
    directions[bit] = directions[bit - degree] ^ (directions[bit - degree] << degree);
    for (let back = 1; back < degree; back++)
      if ((coefficients >> (degree - 1 - back)) & 1) directions[bit] ^= directions[bit - back];
  }
  return directions;
}

/**
 * Each digit flips by a hash of those before it (Burley 2020, with the multipliers of Vegdahl 2021). The steps are
 * one to one, so a uniform `shift` makes the result exactly uniform.
 */
function scrambled(digits: number, shift: number, factor: number): number {
  let x = Math.imul(((digits ^ Math.imul(digits, 0x3d20adea)) + shift) | 0, factor | 1);
  x ^= Math.imul(x, 0x05526c56);
  return x ^ Math.imul(x, 0x53a22864);
}

/** Point `n` is number `floor(n / SCRAMBLES)` of scramble `n mod SCRAMBLES`. */
export class Sobol {
  private readonly directions = Array.from({ length: DIMENSIONS }, (_, dimension) => directionsOf(dimension));
  private readonly seeds: Int32Array;
  /** The sequence's point `index`, which all scrambles share. */
  private readonly digits = new Int32Array(DIMENSIONS);
  private index = 0;

  constructor(random: Random) {
    this.seeds = Int32Array.from({ length: 2 * DIMENSIONS * SCRAMBLES }, () => random.uniform() * CELLS);
  }

  /** Between 0 and 1, both excluded. */
  coordinate(point: number, dimension: number): number {
    const index = Math.floor(point / SCRAMBLES);
    if (index !== this.index) this.moveTo(index);
    const at = 2 * (((point - index * SCRAMBLES) | 0) * DIMENSIONS + dimension);
    return ((reversed(scrambled(this.digits[dimension], this.seeds[at], this.seeds[at + 1])) >>> 0) + 0.5) / CELLS;
  }

  private moveTo(index: number): void {
    for (let changed = index ^ this.index, bit = 0; changed !== 0; changed >>>= 1, bit++) {
      if (changed & 1) for (let own = 0; own < DIMENSIONS; own++) this.digits[own] ^= this.directions[own][bit];
    }
    this.index = index;
  }
}
