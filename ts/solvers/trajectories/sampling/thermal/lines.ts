// Tabulates the free energy, -ln Tr exp(-beta h) / beta, along free coordinates.
import { type BoltzmannKernel, factorLength } from "../../../../engine/boltzmann.js";
import type { Engine } from "../../../../engine/engine.js";
import {
  type ExpressionPotential,
  PotentialFault,
  pairs,
  type TabulatedPotential,
} from "../../../../engine/potential.js";
import { brief, JobError, quote } from "../../../../job/errors.js";
import { Random } from "../random.js";
import { type Frame, modelFrame, normalFrame, pointOf, positionsOf } from "./frame.js";
import { pick, total } from "./proposal.js";

export type Anharmonic = ExpressionPotential | TabulatedPotential;

/** The density is neglected where the free energy is this many kT above its minimum. */
const CUTOFF_KT = 20;
/** A quantum density reaches further, by this many thermal or zero-point lengths. */
const TUNNELING_LENGTHS = 4;
/** The search for wells covers these distances from its start, on a logarithmic grid. */
const [NEAREST, FARTHEST] = [1e-2, 1e5];
const CELLS = { alone: 1024, several: 160 };
const WALKERS = { classical: 24, quantum: 8 };
const SWEEPS = 4;

/** The free energy above its lowest value, in equal cells along one axis. */
export interface Line {
  from: number;
  width: number;
  energies: Float64Array;
  /** A typical frequency of motion along it. */
  frequency: number;
}

interface FreeEnergySurface {
  kernel: BoltzmannKernel;
  potential: Anharmonic;
  frame: Frame;
  names: string[];
  beta: number;
  quantum: boolean;
}

/** The free energies at `count` points, measured from the lowest. They are infinite where the potential is not finite. */
function energiesOf(
  { kernel, potential, beta }: FreeEnergySurface,
  count: number,
  position: (index: number, c: number) => number,
): Float64Array {
  const { length } = potential.masses;
  const inputs = new Float64Array(2 * length * count);
  for (let index = 0; index < count; index++)
    for (let c = 0; c < length; c++) inputs[2 * length * index + c] = position(index, c);
  const results = kernel.weigh(inputs, count);
  const energies = new Float64Array(count)
    .map((_, index) => -results[index * factorLength(potential.states)] / beta)
    .map((energy) => (Number.isNaN(energy) ? Number.POSITIVE_INFINITY : energy));
  const lowest = Math.min(...energies);
  if (!Number.isFinite(lowest)) throw new PotentialFault(potential.masses.map((_, c) => position(count >> 1, c)));
  return energies.map((energy) => energy - lowest);
}

function energiesAt(surface: FreeEnergySurface, point: number[], axis: number, distances: Float64Array): Float64Array {
  const [start, direction] = [positionsOf(surface.frame, point.with(axis, 0)), surface.frame.axes[axis]];
  return energiesOf(surface, distances.length, (index, c) => start[c] + distances[index] * direction[c]);
}

function unboundError({ names, beta }: FreeEnergySurface, direction: number[]): JobError {
  const ways = direction.flatMap((part, c) =>
    Math.abs(part) > 0.1 * Math.hypot(...direction) ? [`${part < 0 ? "negative" : "positive"} ${quote(names[c])}`] : [],
  );
  return new JobError(
    ["model"],
    `has no thermal equilibrium: towards ${ways.join(" and ")} the potential does not stay ${CUTOFF_KT} kT (${brief(CUTOFF_KT / beta)} hartree) above its lowest value. A correlation function needs bound nuclei`,
  );
}

/** Twice the energy below which phase space holds one state: the frequency, if the well is harmonic. */
export function zeroPointFrequency(positions: Float64Array, energies: Float64Array, mass: number): number {
  let width = 0;
  for (const index of [...energies.keys()].slice(1, -1).sort((a, b) => energies[a] - energies[b] || 0)) {
    width += (positions[index + 1] - positions[index - 1]) / 2;
    if (width ** 2 * mass * energies[index] >= 2) return Math.min(2 * energies[index], 4 / (mass * width ** 2));
  }
  return 0;
}

/** The root of the thermal mean of the curvature, which is beta times that of the squared force, over the mass. */
function thermalFrequency(energies: Float64Array, width: number, mass: number, beta: number): number {
  const roots = energies.map((energy) => Math.exp(-0.5 * beta * energy));
  const steps = total(roots.subarray(1).map((root, cell) => (root - roots[cell]) ** 2));
  return (2 / width) * Math.sqrt(steps / total(roots.map((root) => root * root)) / (beta * mass));
}

/** The interval through `point` that holds the density, found on a wide grid and then on an even one. */
function lineThrough(surface: FreeEnergySurface, point: number[], c: number): Line {
  const { beta, quantum, frame } = surface;
  const [mass, cells] = [frame.masses[c], point.length === 1 ? CELLS.alone : CELLS.several];
  const span = Math.asinh(FARTHEST / NEAREST);
  let positions = new Float64Array(4 * cells + 1).map(
    (_, k) => point[c] + NEAREST * Math.sinh(span * (k / cells / 2 - 1)),
  );
  let energies = energiesAt(surface, point, c, positions);
  let [from, width, frequency] = [0, 0, 0];
  for (const last of [false, true]) {
    frequency = quantum ? zeroPointFrequency(positions, energies, mass) : 0;
    const isLow = (energy: number): boolean => energy < CUTOFF_KT / beta + frequency;
    const ends = [energies.findIndex(isLow) - 1, energies.findLastIndex(isLow) + 1];
    const open = ends.findIndex((end) => energies[end] === undefined);
    if (open >= 0 && !last)
      throw unboundError(
        surface,
        frame.axes[c].map((part) => (open === 0 ? -part : part)),
      );
    const broken = ends.find((end) => energies[end] === Number.POSITIVE_INFINITY);
    if (broken !== undefined && last) throw new PotentialFault(positionsOf(frame, point.with(c, positions[broken])));
    const margin = quantum ? TUNNELING_LENGTHS * Math.sqrt(Math.min(beta, 1 / frequency) / mass) : 0;
    // The first pass leaves room, so that the second sees where the density ends.
    const [low, high] = ends.map(
      (end, side) => positions[Math.max(0, Math.min(positions.length - 1, end + (last ? 0 : 2 * side - 1)))],
    );
    [from, width] = [low - margin, (high - low + 2 * margin) / cells];
    positions = new Float64Array(cells).map((_, cell) => from + (cell + 0.5) * width);
    energies = energiesAt(surface, point, c, positions);
  }
  return { from, width, energies, frequency: Math.max(frequency, thermalFrequency(energies, width, mass, beta)) };
}

/** Gibbs sampling. With `scatter` the first sweep goes anywhere within the lines, so that walkers settle in different wells. */
function gibbsWalk(surface: FreeEnergySurface, origin: number[], random: Random, scatter = true): number[] {
  const point = [...origin];
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const c of point.keys()) {
      const { from, width, energies } = lineThrough(surface, point, c);
      const shares = energies.map((energy) =>
        Math.exp(-surface.beta * energy * (scatter && sweep === 0 ? 1 / CUTOFF_KT : 1)),
      );
      point[c] = from + (pick(shares, random) + 0.5) * width;
    }
  }
  return point;
}

/** A potential may be bound along every axis, yet fall without end along a valley between them. Then most walkers keep descending. */
function checkBound(surface: FreeEnergySurface, points: number[][], random: Random): void {
  const descents = points.flatMap((point) => {
    const [from, to] = [point, gibbsWalk(surface, point, random, false)].map((at) => positionsOf(surface.frame, at));
    const [fall] = energiesOf(surface, 2, (index, c) => (index === 0 ? from : to)[c]);
    return fall * surface.beta > CUTOFF_KT + point.length ? [to.map((part, c) => part - from[c])] : [];
  });
  if (descents.length > points.length / 2) throw unboundError(surface, descents[0]);
}

/** The Hessian of the free energy, by differences over about a thermal width, summed over `points`. */
function summedHessian(surface: FreeEnergySurface, points: number[][]): Float64Array {
  const { length } = points[0];
  const hessian = new Float64Array(length * length);
  for (const point of points) {
    const steps = point.map((_, c) => (lineThrough(surface, point, c).width * CELLS.several) / CUTOFF_KT);
    for (const [i, j] of pairs(length, 0)) {
      const [both, first, second, neither] = energiesOf(
        surface,
        4,
        (corner, c) =>
          point[c] + steps[c] * (Number(c === i) * (corner < 2 ? 1 : -1) + Number(c === j) * (-1) ** corner),
      );
      const curvature = (both - first - second + neither) / (4 * steps[i] * steps[j]);
      if (Number.isFinite(curvature)) hessian[i * length + j] += curvature;
      hessian[j * length + i] = hessian[i * length + j];
    }
  }
  return hessian;
}

/** For each of some typical points, the line through it along each axis of a frame. They depend on no seed. */
export function freeEnergyLines(
  engine: Engine,
  potential: Anharmonic,
  names: string[],
  beta: number,
  quantum: boolean,
): { frame: Frame; lines: Line[][] } {
  const { masses } = potential;
  const kernel = engine.boltzmann({ potential: { ...potential, baths: undefined }, factor: { form: "local", beta } });
  const own = { kernel, potential, names, beta, quantum, frame: modelFrame(masses) };
  const knots = potential.kind === "tabulated" ? potential.program.knots : [0];
  const origin = masses.map(() => knots[knots.length >> 1]);
  try {
    if (masses.length === 1) return { frame: own.frame, lines: [[lineThrough(own, origin, 0)]] };
    const random = new Random(0);
    const firstPoints = Array.from({ length: quantum ? WALKERS.quantum : WALKERS.classical }, () =>
      gibbsWalk(own, origin, random),
    );
    // Normal modes line up with narrow valleys, which sampling axis by axis would otherwise miss.
    const frame = normalFrame(engine, summedHessian(own, firstPoints), masses);
    const surface = { ...own, frame };
    const points = firstPoints.map((point) => gibbsWalk(surface, pointOf(frame, point, masses), random));
    checkBound(surface, points, random);
    return { frame, lines: points.map((point) => point.map((_, axis) => lineThrough(surface, point, axis))) };
  } finally {
    kernel.free();
  }
}
