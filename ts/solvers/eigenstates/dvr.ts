// The Hamiltonian of any bound potential on evenly spaced points: the sinc DVR of Colbert and Miller 1992.
import type { Engine } from "../../engine/engine.js";
import { bathsOf, PotentialFault } from "../../engine/potential.js";
import { LIMITS } from "../../job/limits.js";
import { sectorsOf } from "../hierarchy/system.js";
import { potentialScales } from "../potential-scales.js";
import { positionsOf } from "../trajectories/sampling/thermal/frame.js";
import {
  type Anharmonic,
  freeEnergyLines,
  type Line,
  zeroPointFrequency,
} from "../trajectories/sampling/thermal/lines.js";
import { type Sparse, sparseOf } from "./sparse.js";

/** Of the box from which the points are chosen, times the square of the number of states. */
const MOST_ELEMENTS = 8e6;
/** What leaves the thermal region must travel out and back to matter, so this share of its way is enough. */
const RETURN = 0.6;

type Interval = [from: number, to: number];

export interface Dvr {
  kind: "dvr";
  potential: Anharmonic;
  masses: number[];
  /** Typical of the thermal motion. */
  frequencies: number[];
  /** It holds the thermal density. */
  box: Interval[];
  /** How far above the potential's minimum the first basis follows the thermal states. */
  energy: number;
  /** The widest that the first basis may have, lest it step over a thin feature of the potential. */
  spacings: number[];
}

export interface Axis {
  from: number;
  to: number;
  points: number;
}

/** The mean energy of an oscillator. */
function thermalEnergy(frequency: number, beta: number): number {
  return frequency / 2 / Math.tanh((beta * frequency) / 2);
}

/** Refuses nuclei that are not bound. */
export function dvrOf(engine: Engine, potential: Anharmonic, names: string[], beta: number, tolerance: number): Dvr {
  const { frame, lines } = freeEnergyLines(engine, potential, names, beta, true);
  const masses = [...potential.masses];
  // A line's own frequency is that of its steepest part, however thin.
  const frequencyOf = ({ width, energies, frequency }: Line, mass: number): number =>
    zeroPointFrequency(
      energies.map((_, cell) => cell * width),
      energies,
      mass,
    ) || frequency;
  const frequencies = frame.masses.map((mass, axis) => Math.max(...lines.map((own) => frequencyOf(own[axis], mass))));
  const box = masses.map((_, c): Interval => {
    const ends = frame.axes.map((direction, axis) =>
      lines
        .map((own) => own[axis])
        .flatMap(({ from, width, energies }) => [from, from + width * energies.length])
        .map((distance) => distance * direction[c]),
    );
    return [Math.min, Math.max].map((end) => ends.reduce((sum, own) => sum + end(...own), 0)) as Interval;
  });
  for (const { coordinate: anchor, modes } of bathsOf(potential))
    for (const { coordinate, mass, frequency, coupling } of modes) {
      const stiffness = mass * frequency ** 2;
      const minima = box[anchor].map((end) => (end * coupling) / stiffness);
      const reach = 5 * Math.sqrt(thermalEnergy(frequency, beta) / stiffness);
      [masses[coordinate], frequencies[coordinate]] = [mass, frequency];
      box[coordinate] = [Math.min(...minima) - reach, Math.max(...minima) + reach];
    }
  const energy = thermalEnergy(Math.max(...frequencies), beta) * (Math.log(1 / tolerance) + masses.length / 2);
  const deepest = lines[0].map(({ from, width, energies }) => from + width * (energies.indexOf(0) + 0.5));
  const well = positionsOf(frame, deepest);
  const mean = [...masses.map((_, c) => well[c] ?? 0), ...masses.map(() => 0)];
  const momenta = masses.map((mass) => Math.sqrt((mass * energy) / masses.length) / 3);
  const spread = [...box.map(([from, to]) => (to - from) / 4), ...momenta];
  const { curvatures } = potentialScales(engine, potential, { shape: "gaussian", mean, spread }, { duration: 0 });
  const spacings = curvatures.map((curvature) => Math.sqrt(energy / curvature));
  return { kind: "dvr", potential, masses, frequencies, box, energy, spacings };
}

/** The potential on all points of a box, along whose first axis the index counts fastest. */
class Lattice {
  readonly strides: number[];
  readonly count: number;
  /** The diabatic matrix of each point. */
  readonly matrices: Float64Array;

  constructor(
    engine: Engine,
    potential: Anharmonic,
    readonly axes: Axis[],
  ) {
    const [{ points }, square] = [axes[0], potential.states ** 2];
    this.strides = axes.map((_, c) => countOf(axes.slice(0, c)));
    this.count = countOf(axes);
    this.matrices = new Float64Array(this.count * square);
    const line = Array.from({ length: points }, (_, point) => this.positionsOf(point)[0]);
    for (let first = 0; first < this.count; first += points) {
      const table = engine.scan(potential, this.positionsOf(first), 0, line);
      for (let at = 0; at < points * square; at++)
        this.matrices[first * square + at] = table[at + square * Math.floor(at / square)];
    }
  }

  placeOf(point: number, c: number): number {
    return Math.floor(point / this.strides[c]) % this.axes[c].points;
  }

  positionsOf(point: number): number[] {
    return this.axes.map((axis, c) => axis.from + this.placeOf(point, c) * spacingOf(axis));
  }
}

function countOf(axes: Axis[]): number {
  return axes.reduce((all, { points }) => all * points, 1);
}

function spacingOf({ from, to, points }: Axis): number {
  return (to - from) / (points - 1);
}

/** The lowest and highest adiabatic energy of some states at each point. They are infinite where the potential is not finite. */
function surfacesOf(engine: Engine, { count, matrices }: Lattice, states: number, members: number[]): Float64Array[] {
  const [low, high] = [0, 1].map(() => new Float64Array(count).fill(Number.POSITIVE_INFINITY));
  const places = members.flatMap((row) => members.map((column) => row * states + column));
  const block = new Float64Array(places.length);
  for (let point = 0; point < count; point++) {
    for (let at = 0; at < places.length; at++) block[at] = matrices[point * states ** 2 + places[at]];
    if (!block.every(Number.isFinite)) continue;
    if (members.length > 2) {
      const { values } = engine.symmetricEigen(block, members.length);
      [low[point], high[point]] = [values[0], values[members.length - 1]];
      continue;
    }
    const last = block[places.length - 1];
    const half = Math.hypot((block[0] - last) / 2, block[1] ?? 0);
    [low[point], high[point]] = [(block[0] + last) / 2 - half, (block[0] + last) / 2 + half];
  }
  return [low, high];
}

function least(values: Float64Array): number {
  return values.reduce((most, value) => Math.min(most, value));
}

/**
 * The most kinetic energy that the nuclei can have at each point, which is negative where they cannot go. They have up
 * to `energy` in the thermal states, and an operator may then lift them straight up to any surface.
 */
function kineticEnergies(engine: Engine, lattice: Lattice, { potential, box }: Dvr, energy: number): Float64Array {
  const { states, constant, varying } = potential;
  const sectors = sectorsOf([...constant, ...varying.map((element) => ({ ...element, value: 1 }))], states);
  const surfaces = [...new Set(sectors)].map((sector) => {
    const members = [...sectors.keys()].filter((state) => sectors[state] === sector);
    return surfacesOf(engine, lattice, states, members);
  });
  const ground = surfaces.map(([low]) => low).reduce((all, own) => all.map((most, at) => Math.min(most, own[at])));
  const [ceiling, kinetic] = [least(ground) + energy, ground.map(() => Number.NEGATIVE_INFINITY)];
  const isInBox = (position: number, c: number): boolean => position >= box[c][0] && position <= box[c][1];
  const thermal = [...ground.keys()].filter((at) => ground[at] < ceiling && lattice.positionsOf(at).every(isInBox));
  for (const [low, high] of surfaces) {
    const gap = thermal.reduce((most, at) => Math.max(most, high[at] - ground[at]), 0);
    for (let at = 0; at < kinetic.length; at++) kinetic[at] = Math.max(kinetic[at], ceiling + gap - low[at]);
  }
  return kinetic.map((own, at) => (surfaces.every(([low]) => Number.isFinite(low[at])) ? own : Number.NaN));
}

/** Where the potential ends, as a table does, the basis has a wall. The nuclei must not come up against it. */
function checkEnds(lattice: Lattice, kinetic: Float64Array, margin: number): void {
  for (const [point, own] of kinetic.entries())
    if (Number.isNaN(own))
      for (const [c, stride] of lattice.strides.entries())
        for (const side of [-1, 1]) {
          const place = lattice.placeOf(point, c) + side;
          if (place >= 0 && place < lattice.axes[c].points && kinetic[point + side * stride] > margin)
            throw new PotentialFault(lattice.positionsOf(point));
        }
}

function hamiltonianOf(lattice: Lattice, kept: number[], { masses, potential: { states } }: Dvr): Sparse {
  const { axes, strides, matrices, count } = lattice;
  const places = new Int32Array(count).fill(-1);
  for (const [at, point] of kept.entries()) places[point] = at;
  return sparseOf(states * kept.length, (index, add) => {
    const [at, state] = [Math.floor(index / states), index % states];
    for (let other = 0; other < states; other++)
      add(at * states + other, matrices[(kept[at] * states + state) * states + other]);
    for (const [c, axis] of axes.entries()) {
      const [own, unit] = [lattice.placeOf(kept[at], c), 1 / (masses[c] * spacingOf(axis) ** 2)];
      for (let distance = -own; distance < axis.points - own; distance++) {
        const to = places[kept[at] + distance * strides[c]];
        const element = distance === 0 ? Math.PI ** 2 / 6 : (distance % 2 ? -1 : 1) / distance ** 2;
        if (to >= 0) add(to * states + state, unit * element);
      }
    }
  });
}

/**
 * One energy, which grows with `level`, sets both the spacing and the points that are kept. The spacing is always
 * finer than that of the `last` level. Gives the number of basis states instead if the matrix would be too large.
 */
export function dvrHamiltonian(
  engine: Engine,
  dvr: Dvr,
  level: number,
  duration: number,
  last?: Axis[],
): { matrix: Sparse; axes: Axis[] } | number {
  const { potential, masses } = dvr;
  const factor = Math.max(1.25, 1.7 ** (1 / masses.length));
  const [growth, widest] = [factor ** level, last?.map((axis) => spacingOf(axis) / Math.sqrt(factor)) ?? dvr.spacings];
  let [box, fastest] = [dvr.box, growth * dvr.energy];
  for (;;) {
    const speeds = masses.map((mass) => Math.sqrt((2 * fastest) / mass));
    const axes = box.map(([from, to], c) => {
      const spacing = Math.min(widest[c], Math.PI / (masses[c] * speeds[c]));
      const points = Math.ceil((to - from) / spacing) + 1;
      const excess = ((points - 1) * spacing - (to - from)) / 2;
      return { from: from - excess, to: to + excess, points };
    });
    if (!(countOf(axes) * potential.states ** 2 <= MOST_ELEMENTS)) return countOf(axes) * potential.states;
    const lattice = new Lattice(engine, potential, axes);
    const kinetic = kineticEnergies(engine, lattice, dvr, growth * dvr.energy);
    const kept = [...kinetic.keys()].filter((point) => kinetic[point] > 0);
    const needed = kept.reduce((most, point) => Math.max(most, kinetic[point]), 0);
    if (!(needed > 0 && Number.isFinite(needed))) throw new PotentialFault(lattice.positionsOf(lattice.count >> 1));
    const wider = box.map((ends, c) => {
      const farthest = RETURN * speeds[c] * duration + (growth * (dvr.box[c][1] - dvr.box[c][0])) / 2;
      return ends.map((end, side) => {
        const isOpen = kept.some((point) => lattice.placeOf(point, c) === side * (axes[c].points - 1));
        const grows = isOpen && Math.abs(end - dvr.box[c][side]) < farthest;
        return grows ? end + (2 * side - 1) * 0.2 * (ends[1] - ends[0]) : end;
      }) as Interval;
    });
    if (needed <= 1.1 * fastest && wider.join() === box.join()) {
      if (level === 0) checkEnds(lattice, kinetic, dvr.energy / 2);
      const [size, line] = [kept.length * potential.states, axes.reduce((sum, { points }) => sum + points, 0)];
      return size * line > 2 * LIMITS.matrixElements ? size : { matrix: hamiltonianOf(lattice, kept, dvr), axes };
    }
    [box, fastest] = [wider, Math.max(fastest, needed)];
  }
}
