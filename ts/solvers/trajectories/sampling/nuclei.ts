// The nuclear part of a sample: a plain draw, which then gets new parts along its leading axes.
import type { PhaseSpace } from "../../../problem/problem.js";
import type { Axes } from "./quasi/axes.js";
import type { Random } from "./random.js";

/** The new parts come from `leading`, in the order of the axes. They are independent of the others, so the distribution stays. */
type NuclearDraw = (plain: Random, leading: Random, samples: Float64Array, start: number) => void;

/** `Axes`, with the entries of each slot side by side. */
interface Group {
  /** Where each entry stands among the normal numbers. */
  places: Int32Array;
  shares: Float64Array;
  /** Where the entries of each slot end. */
  ends: Int32Array;
  vectors: Float64Array[];
  /** One number for each slot. */
  parts: Float64Array;
  changes: Float64Array;
}

function groupOf({ entries, slots, shares, axes }: Axes, placeOf: Int32Array): Group {
  const { length } = axes[0].vector;
  const order = [...entries.keys()].sort((one, other) => slots[one] - slots[other]);
  const ends = new Int32Array(length);
  for (let at = 0; at < order.length; at++) ends[slots[order[at]]] = at + 1;
  return {
    places: new Int32Array(order.map((at) => placeOf[entries[at]])),
    shares: new Float64Array(order.map((at) => shares[at])),
    ends,
    vectors: axes.map(({ vector }) => vector),
    parts: new Float64Array(length),
    changes: new Float64Array(length),
  };
}

function fill(normals: Float64Array, random: Random): void {
  for (let at = 0; at < normals.length; at++) normals[at] = random.normal();
}

function gather({ places, shares, ends, parts, changes }: Group, normals: Float64Array): void {
  for (let slot = 0, at = 0; slot < ends.length; slot++) {
    let sum = 0;
    for (const end = ends[slot]; at < end; at++) sum += shares[at] * normals[places[at]];
    parts[slot] = sum;
    changes[slot] = 0;
  }
}

/** Adds to `changes` what sets the parts along each axis. Two at once are nearly as quick as one. */
function setParts({ vectors, parts, changes }: Group, random: Random): void {
  for (let axis = 0; axis < vectors.length; axis += 2) {
    const isPair = axis + 1 < vectors.length;
    const one = vectors[axis];
    const other = isPair ? vectors[axis + 1] : one;
    let a = random.normal();
    let b = isPair ? random.normal() : 0;
    for (let at = 0; at < parts.length; at++) {
      a -= one[at] * parts[at];
      b -= other[at] * parts[at];
    }
    if (!isPair) b = 0;
    for (let at = 0; at < parts.length; at++) changes[at] += a * one[at] + b * other[at];
  }
}

function scatter({ places, shares, ends, changes }: Group, normals: Float64Array): void {
  for (let slot = 0, at = 0; slot < ends.length; slot++) {
    const change = changes[slot];
    for (const end = ends[slot]; at < end; at++) normals[places[at]] += shares[at] * change;
  }
}

function gaussianDraw(nuclei: PhaseSpace, axes: Axes[]): NuclearDraw {
  const [mean, spread] = [new Float64Array(nuclei.mean), new Float64Array(nuclei.spread)];
  // An entry without spread takes no number.
  const placeOf = new Int32Array(mean.length);
  let count = 0;
  for (let entry = 0; entry < mean.length; entry++) if (spread[entry] !== 0) placeOf[entry] = count++;
  const [normals, groups] = [new Float64Array(count), axes.map((own) => groupOf(own, placeOf))];
  return (plain, leading, samples, start) => {
    fill(normals, plain);
    for (const group of groups) {
      gather(group, normals);
      setParts(group, leading);
      scatter(group, normals);
    }
    stretch(normals, mean, spread, samples, start);
  };
}

function stretch(
  normals: Float64Array,
  mean: Float64Array,
  spread: Float64Array,
  samples: Float64Array,
  start: number,
): void {
  for (let entry = 0, at = 0; entry < mean.length; entry++) {
    const size = spread[entry];
    samples[start + entry] = size === 0 ? mean[entry] : mean[entry] + size * normals[at++];
  }
}

function orbitDraw({ mean, spread }: PhaseSpace, axes: Axes[]): NuclearDraw {
  const count = mean.length / 2;
  const drawAngle = (x: number, random: Random, samples: Float64Array, start: number): void => {
    const angle = 2 * Math.PI * random.uniform();
    samples[start + x] = mean[x] + spread[x] * Math.sin(angle);
    samples[start + count + x] = mean[count + x] + spread[count + x] * Math.cos(angle);
  };
  return (plain, leading, samples, start) => {
    for (let x = 0; x < count; x++) drawAngle(x, plain, samples, start);
    for (const { entries } of axes) drawAngle(entries[0], leading, samples, start);
  };
}

export function nuclearDraw(nuclei: PhaseSpace, axes: Axes[]): NuclearDraw {
  return nuclei.shape === "orbit" ? orbitDraw(nuclei, axes) : gaussianDraw(nuclei, axes);
}
