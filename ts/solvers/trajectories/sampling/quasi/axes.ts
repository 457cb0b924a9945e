// The directions in the nuclei's start that matter most, and so get the first dimensions of a Sobol point.
import { bathsOf, type Element, type Mode, type PotentialSpec, quadraticOf } from "../../../../engine/potential.js";
import { symmetricEigen } from "../../../../engine/typescript/jacobi.js";
import type { PhaseSpace } from "../../../../problem/problem.js";

/** The force is sampled at so many times, whatever the job's outputs are. */
const TIMES = 24;
/** The force at the end counts so much less than that at the start, which the whole run feels. */
const FADING = 0.3;
/** Modes whose phases part by less over the run count as one, so that a large bath costs little more than its drawing. */
const PHASE_BIN = 0.15;
/**
 * An axis with less than this share of the strongest one's variance is not worth its cost. Hops and weights leave
 * noise that no axis removes.
 */
const FAINT = { smooth: 1e-4, hopping: 0.02, noisy: 0.05 };
const MOST_AXES = 40;

/**
 * Some `entries` of a sample. The standard normal number of each, times its share, adds to that of a slot. The shares
 * of a slot have unit length.
 */
interface Space {
  entries: number[];
  slots: number[];
  shares: number[];
}

/** Orthogonal unit vectors among the slots, each with its rank among all of the start's. On orbits, one angle. */
export interface Axes extends Space {
  axes: { rank: number; vector: Float64Array }[];
}

/** What the axes are chosen for. */
export interface Course {
  duration: number;
  /** A smooth function of a few numbers, one that jumps with hops, or one under the noise of many weights. */
  outcome: keyof typeof FAINT;
  /** Of each diabatic state, roughly. */
  occupations?: number[];
}

interface Direction {
  variance: number;
  /** A new array each time. */
  vector(): Float64Array;
}

interface Candidate extends Direction {
  space: Space;
}

function dot(one: Float64Array, other: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < one.length; index++) sum += one[index] * other[index];
  return sum;
}

function addTo(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] += factor * vector[index];
}

/** Each entry of one coordinate by itself, or its angle. */
function ownAxes({ shape, spread }: PhaseSpace, coordinate: number, variance: number): Candidate[] {
  const pair = [coordinate, spread.length / 2 + coordinate];
  return (shape === "orbit" ? [pair] : pair.map((entry) => [entry]))
    .filter((entries) => entries.some((entry) => spread[entry] > 0))
    .map((entries) => ({ space: { entries, slots: [0], shares: [1] }, variance, vector: () => Float64Array.of(1) }));
}

/** A free mode's force has these amplitudes of cosine and sine, for each standard deviation of the start. */
function amplitudesOf({ coordinate, mass, frequency, coupling }: Mode, { spread }: PhaseSpace): [number, number] {
  return [coupling * spread[coordinate], (coupling * spread[spread.length / 2 + coordinate]) / (mass * frequency)];
}

function meanSquare(mode: Mode, nuclei: PhaseSpace): number {
  return Math.hypot(...amplitudesOf(mode, nuclei)) ** 2 / 2;
}

/** The force of one slot. */
interface Wave {
  amplitude: number;
  frequency: number;
  wave: (angle: number) => number;
}

/** The positions of modes of nearly one frequency share a slot, and so do their momenta. */
function binned(modes: Mode[], nuclei: PhaseSpace, duration: number): { space: Space; waves: Wave[] } {
  const [entries, slots, amplitudes, waves]: [number[], number[], number[], Wave[]] = [[], [], [], []];
  const slotOf = new Map<number, number>();
  for (const mode of modes) {
    for (const [side, amplitude] of amplitudesOf(mode, nuclei).entries()) {
      if (amplitude ** 2 === 0) continue;
      const bin = 2 * Math.floor((mode.frequency * duration) / PHASE_BIN) + side;
      const slot = slotOf.get(bin) ?? waves.length;
      slotOf.set(bin, slot);
      waves[slot] ??= { amplitude: 0, frequency: 0, wave: side === 0 ? Math.cos : Math.sin };
      const own = waves[slot];
      own.amplitude = Math.hypot(own.amplitude, amplitude);
      own.frequency += (amplitude / own.amplitude) ** 2 * (mode.frequency - own.frequency);
      entries.push(mode.coordinate + (side * nuclei.mean.length) / 2);
      slots.push(slot);
      amplitudes.push(amplitude);
    }
  }
  const shares = amplitudes.map((amplitude, at) => amplitude / waves[slots[at]].amplitude);
  return { space: { entries, slots, shares }, waves };
}

/** The force at the time when it is least known, `count` times over. Each is taken out of `rows`. */
function atSingleTimes(rows: Float64Array[], count: number): Direction[] {
  const found: Direction[] = [];
  while (found.length < count) {
    const sizes = rows.map((row) => Math.fround(dot(row, row)));
    const pivot = rows[sizes.indexOf(Math.max(...sizes))].slice();
    const squared = dot(pivot, pivot);
    if (!(squared > FAINT.smooth ** 2 * (found[0]?.variance ?? 0))) break;
    let variance = 0;
    for (const row of rows) {
      const share = dot(row, pivot) / squared;
      addTo(row, -share, pivot);
      variance += share ** 2 * squared;
    }
    found.push({ variance, vector: () => pivot.slice() });
  }
  // The first keeps its place.
  for (const { variance } of found) found[0].variance = Math.max(found[0].variance, variance);
  return found;
}

/**
 * The free force at each time is linear in the start's normal numbers. The first axis is the force at the
 * start, which decides the first adiabatic states. The others are the right singular vectors of what is left.
 * A hop depends on the force at one moment, so for hopping all axes are forces at single times.
 */
function principalAxes(waves: Wave[], { duration, outcome }: Course): Direction[] {
  const rows = Array.from({ length: TIMES }, (_, time) => {
    const share = time / (TIMES - 1);
    const weight = Math.sqrt((1 - FADING * share) / TIMES);
    return Float64Array.from(
      waves,
      ({ amplitude, frequency, wave }) => weight * amplitude * wave(frequency * share * duration),
    );
  });
  if (outcome === "hopping") return atSingleTimes(rows, TIMES);
  const first = atSingleTimes(rows, 1);
  const gram = new Float64Array(TIMES * TIMES);
  for (let i = 0; i < TIMES; i++)
    for (let j = i; j < TIMES; j++) gram[i * TIMES + j] = gram[j * TIMES + i] = dot(rows[i], rows[j]);
  // One eigen-solver for both engines, so that they draw the same samples.
  const { values, vectors } = symmetricEigen(gram, TIMES);
  const others = Array.from(values, (variance, axis) => ({
    variance,
    vector() {
      const [vector, sign] = [new Float64Array(waves.length), vectors[axis * TIMES + 1] < 0 ? -1 : 1];
      for (const [time, row] of rows.entries()) addTo(vector, sign * vectors[axis * TIMES + time], row);
      return vector;
    },
  }));
  return [...first.map((own) => ({ ...own, variance: Math.max(own.variance, values[TIMES - 1]) })), ...others];
}

/** The modes that act through one force, and the squared size of what that force acts on. */
interface Force {
  modes: Mode[];
  size: number;
}

function forcesOf(potential: PotentialSpec, occupations?: number[]): Force[] {
  if (potential.kind !== "vibronic")
    return bathsOf(potential).map(({ coordinate, modes }) => ({ modes, size: 1 / potential.masses[coordinate] }));
  const felt = ({ row, column }: Element): number =>
    (occupations?.[row] ?? 1) + (row === column ? 0 : (occupations?.[column] ?? 1));
  return potential.channels.map(({ modes, operator }) => ({
    modes,
    size: operator.reduce((sum, element) => sum + felt(element) * element.value ** 2, 0),
  }));
}

/** Rounded, so that equal baths keep their order. */
function strongestFirst<T extends { variance: number }>(all: T[]): T[] {
  return all.sort((one, other) => Math.fround(other.variance) - Math.fround(one.variance)).slice(0, MOST_AXES);
}

function forceAxes(all: Force[], nuclei: PhaseSpace, course: Course): Candidate[] {
  const forces = all.map(({ modes, size }) => {
    return { modes, size, variance: size * modes.reduce((sum, mode) => sum + meanSquare(mode, nuclei), 0) };
  });
  // Equal baths, as on the sites of an aggregate, share their directions.
  const known = new Map<string, Direction[]>();
  const bathAxes = (modes: Mode[]): Candidate[] => {
    const { space, waves } = binned(modes, nuclei, course.duration);
    const key = waves.map(({ amplitude, frequency, wave }) => `${amplitude} ${wave.name} ${frequency}`).join();
    const directions = known.get(key) ?? principalAxes(waves, course);
    known.set(key, directions);
    return directions.map((direction) => ({ ...direction, space }));
  };
  const candidates = strongestFirst(forces.filter(({ variance }) => variance > 0)).flatMap(({ modes, size }) =>
    (nuclei.shape === "orbit" || modes.length === 1
      ? modes.flatMap((mode) => ownAxes(nuclei, mode.coordinate, meanSquare(mode, nuclei) / 2))
      : bathAxes(modes)
    ).map((own) => ({ ...own, variance: size * own.variance })),
  );
  const faint = FAINT[course.outcome];
  return strongestFirst(candidates).filter(({ variance }, _, [strongest]) => variance > faint * strongest.variance);
}

/** Free coordinates come first, then the axes of the forces, and then the modes that couple in second order alone. */
export function leadingAxes(potential: PotentialSpec, nuclei: PhaseSpace, course: Course): Axes[] {
  const forces = forcesOf(potential, course.occupations);
  const free = new Set(potential.kind === "vibronic" ? [] : potential.masses.keys());
  const quadratic = new Set(quadraticOf(potential).flatMap(({ modes }) => modes));
  for (const { modes, size } of forces) if (size > 0) for (const { coordinate } of modes) quadratic.delete(coordinate);
  const single = (all: Set<number>): Candidate[] => [...all].flatMap((coordinate) => ownAxes(nuclei, coordinate, 0));
  const ranked = [...single(free), ...forceAxes(forces, nuclei, course), ...single(quadratic)];
  const groups = new Map<Space, Axes>();
  for (const [rank, candidate] of ranked.slice(0, MOST_AXES).entries()) {
    const [{ space }, vector] = [candidate, candidate.vector()];
    const group = groups.get(space) ?? { ...space, axes: [] };
    // The distribution stays exact as long as the axes are orthonormal, however well they were found.
    for (const earlier of group.axes) addTo(vector, -dot(vector, earlier.vector), earlier.vector);
    const length = Math.sqrt(dot(vector, vector));
    group.axes.push({ rank, vector: vector.map((part) => part / length) });
    groups.set(space, group);
  }
  return [...groups.values()];
}
