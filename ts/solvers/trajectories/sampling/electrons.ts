// The electronic part of a sample. Complex numbers stand as a real and an imaginary part.
import { type CapDraw, capLength, drawCap } from "./cap.js";
import type { Random } from "./random.js";
import { drawSpinLsc, drawSpinPldm } from "./spin.js";
import { drawTriangle } from "./triangle.js";
import { fillGaussian, overlap } from "./vectors.js";

/** The initial electronic matrix `weight |ket><bra|`, with unit vectors. */
export interface Dyad {
  ket: Float64Array;
  bra: Float64Array;
  weight: [number, number];
}

/** Without `importance`, mapping variables come from the papers' own Gaussian. */
export type ElectronicDraw =
  /** The ket; with `keyed`, a key for the trajectory's random decisions; then any `constants`. */
  | { form: "amplitudes"; keyed: boolean; constants?: number[] }
  | CapDraw
  /** One vector, in the window of a ket that is a basis state. */
  | { form: "triangle" }
  /** The ket and the weight, for a dyad whose bra is its ket. */
  | { form: "weighted" }
  /** The ket, the bra, the weight and a key. */
  | { form: "dyad" }
  /** One vector and the weight. */
  | { form: "spin-lsc"; focused: boolean }
  /** Two vectors, the ket and the bra that they make, and the weight. */
  | { form: "spin-pldm"; focused: boolean }
  /** One vector and the weight. */
  | { form: "pbme"; importance: boolean }
  /** Two vectors and the weight. Then, for each jump and vector: a Gaussian vector, and the pair of `drawAlong`. */
  | { form: "fbts"; importance: boolean; jumps: number };

export function basisVector(states: number, state: number): Float64Array {
  const ket = new Float64Array(2 * states);
  ket[2 * state] = 1;
  return ket;
}

export function pureState(ket: Float64Array): Dyad {
  return { ket, bra: ket, weight: [1, 0] };
}

export function electronicLength(draw: ElectronicDraw, states: number): number {
  switch (draw.form) {
    case "amplitudes":
      return 2 * states + (draw.keyed ? 1 : 0) + (draw.constants?.length ?? 0);
    case "weighted":
    case "pbme":
    case "spin-lsc":
      return 2 * states + 2;
    case "triangle":
      return 2 * states;
    case "cap":
      return capLength(states);
    case "spin-pldm":
      return 8 * states + 2;
    case "dyad":
      return 4 * states + 3;
    case "fbts":
      return 4 * states + 2 + draw.jumps * (4 * states + 4);
  }
}

/** Makes the part of `vector` along a unit `direction` real and of the given `size`. No method sees a global phase. */
function setPart(vector: Float64Array, direction: Float64Array, size: number): void {
  const [re, im] = overlap(direction, vector);
  for (let index = 0; index < vector.length; index += 2) {
    vector[index] += (size - re) * direction[index] + im * direction[index + 1];
    vector[index + 1] += (size - re) * direction[index + 1] - im * direction[index];
  }
}

/** The sum of `shape` exponential deviates. */
function gamma(shape: number, random: Random): number {
  let product = 1;
  for (let term = 0; term < shape; term++) product *= random.uniform();
  return -Math.log(product);
}

/**
 * The size `s` of a coherent state's part along a given vector, and its weight. The Gaussian draws `s^2` from `exp(-s^2)`
 * and weighs it with `s`; drawing from `s^2 exp(-s^2)` leaves `1 / s`, which takes the noise out of that part.
 */
function drawAlong(importance: boolean, random: Random): [number, number] {
  const size = Math.sqrt(gamma(importance ? 2 : 1, random));
  return [size, importance ? 1 / size : size];
}

/**
 * Martinez 2018, Eqs. 2.27 and 2.28: a Gaussian of variance 1/2 with the weight `4 <z|sigma|z> - Tr sigma`.
 * With `x = 2 |<ket|z>|^2`, importance sampling draws `(1 + x^2) / 3` times as often, half the time by the bra's `x`.
 * That bounds the weight.
 */
function drawPbme({ ket, bra }: Dyad, importance: boolean, random: Random, vector: Float64Array): [number, number] {
  fillGaussian(vector, 0.5, random);
  const choice = importance ? 3 * random.uniform() : 0;
  if (choice > 1) setPart(vector, choice > 2 ? bra : ket, Math.sqrt(gamma(3, random) / 2));
  const [[a, b], [c, d], trace] = [overlap(vector, ket), overlap(bra, vector), overlap(bra, ket)];
  const odds = importance ? (1 + 2 * ((a * a + b * b) ** 2 + (c * c + d * d) ** 2)) / 3 : 1;
  return [(4 * (a * c - b * d) - trace[0]) / odds, (4 * (a * d + b * c) - trace[1]) / odds];
}

/** Hsieh and Kapral 2013, Eqs. 29 and 31: two Gaussians of variance 1 with the weight `<z|sigma|y>`. */
function drawFbts(
  { ket, bra }: Dyad,
  { importance, jumps }: Extract<ElectronicDraw, { form: "fbts" }>,
  random: Random,
  sample: Float64Array,
): number {
  const { length } = ket;
  let weight = 1;
  for (let side = 0; side < 2; side++) {
    const vector = sample.subarray(side * length, (side + 1) * length);
    const [size, factor] = drawAlong(importance, random);
    fillGaussian(vector, 1, random);
    setPart(vector, side === 0 ? ket : bra, size);
    weight *= factor;
  }
  for (let drawn = 0, start = 2 * length + 2; drawn < 2 * jumps; drawn++, start += length + 2) {
    fillGaussian(sample.subarray(start, start + length), 1, random);
    sample.set(drawAlong(importance, random), start + length);
  }
  return weight;
}

/** Fills `electronicLength` entries of `samples`, from `start` on. */
export function drawElectrons(
  draw: ElectronicDraw,
  dyad: Dyad,
  random: Random,
  samples: Float64Array,
  start: number,
): void {
  const { ket, bra, weight } = dyad;
  if (draw.form === "cap") {
    drawCap(draw, ket, random, samples.subarray(start));
    return;
  }
  if (draw.form === "triangle") {
    drawTriangle(ket, random, samples.subarray(start));
    return;
  }
  const { length } = ket;
  let [re, im, end] = [1, 0, start + length];
  if (draw.form === "pbme") {
    [re, im] = drawPbme(dyad, draw.importance, random, samples.subarray(start, end));
  } else if (draw.form === "spin-lsc") {
    [re, im] = drawSpinLsc(ket, bra, draw.focused, random, samples.subarray(start, end));
  } else if (draw.form === "spin-pldm") {
    end += 3 * length;
    re = drawSpinPldm(ket, bra, draw.focused, random, samples.subarray(start, end));
  } else if (draw.form === "fbts") {
    re = drawFbts(dyad, draw, random, samples.subarray(start));
    end += length;
  } else {
    for (let index = 0; index < length; index++) samples[start + index] = ket[index];
    if (draw.form === "dyad") for (let index = 0; index < length; index++) samples[end++] = bra[index];
  }
  if (draw.form !== "amplitudes") {
    samples[end++] = weight[0] * re - weight[1] * im;
    samples[end++] = weight[0] * im + weight[1] * re;
  }
  if (draw.form === "dyad" || (draw.form === "amplitudes" && draw.keyed)) samples[end++] = random.key();
  if (draw.form === "amplitudes" && draw.constants) samples.set(draw.constants, end);
}
