// Surveys the free energy, -ln Tr exp(-beta h) / beta, along free coordinates.
import { type BoltzmannKernel, factorLength } from "../../engine/boltzmann.js";
import type { Engine } from "../../engine/engine.js";
import { type ExpressionPotential, PotentialFault, type TabulatedPotential } from "../../engine/potential.js";
import { brief, JobError, quote } from "../../job/errors.js";
import { Random } from "../random.js";
import { pick, total } from "./proposal.js";

export type Anharmonic = ExpressionPotential | TabulatedPotential;

/** The density is taken to end this many kT above its peak. */
const DEPTH = 20;
/** A quantum density reaches this many of its own lengths further. */
const TUNNELING_LENGTHS = 4;
/** The search for wells covers these distances from its start, in even ratios. */
const [NEAREST, FARTHEST] = [1e-2, 1e5];
const CELLS = { alone: 1024, several: 160 };
const WALKERS = { classical: 24, quantum: 8 };
const SWEEPS = 8;

/** The free energy above its lowest value, in equal cells along one coordinate. */
export interface Line {
  from: number;
  width: number;
  energies: Float64Array;
  /** A typical frequency of motion along it. */
  frequency: number;
}

interface Survey {
  kernel: BoltzmannKernel;
  potential: Anharmonic;
  names: string[];
  beta: number;
  quantum: boolean;
}

/** Infinite where the potential is not finite. */
function energiesAt(
  { kernel, potential, beta }: Survey,
  point: number[],
  c: number,
  positions: Float64Array,
): Float64Array {
  const inputs = new Float64Array(2 * point.length * positions.length);
  for (let index = 0; index < positions.length; index++) {
    inputs.set(point, 2 * point.length * index);
    inputs[2 * point.length * index + c] = positions[index];
  }
  const results = kernel.weigh(inputs, positions.length);
  const energies = positions
    .map((_, index) => -results[index * factorLength(potential.states)] / beta)
    .map((energy) => (Number.isNaN(energy) ? Number.POSITIVE_INFINITY : energy));
  const lowest = Math.min(...energies);
  if (!Number.isFinite(lowest)) throw new PotentialFault(point);
  return energies.map((energy) => energy - lowest);
}

/** Twice the energy below which phase space holds one state: the frequency, if the well is harmonic. */
function zeroPointFrequency(positions: Float64Array, energies: Float64Array, mass: number): number {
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

/** The stretch through `point` that holds the density, found on a wide grid and then on an even one. */
function lineThrough(survey: Survey, point: number[], c: number): Line {
  const { beta, quantum, names } = survey;
  const [mass, cells] = [survey.potential.masses[c], point.length === 1 ? CELLS.alone : CELLS.several];
  const span = Math.asinh(FARTHEST / NEAREST);
  let positions = new Float64Array(4 * cells + 1).map(
    (_, k) => point[c] + NEAREST * Math.sinh(span * (k / cells / 2 - 1)),
  );
  let energies = energiesAt(survey, point, c, positions);
  let [from, width, frequency] = [0, 0, 0];
  for (const last of [false, true]) {
    frequency = quantum ? zeroPointFrequency(positions, energies, mass) : 0;
    const isLow = (energy: number): boolean => energy < DEPTH / beta + frequency;
    const ends = [energies.findIndex(isLow) - 1, energies.findLastIndex(isLow) + 1];
    const open = ends.findIndex((end) => energies[end] === undefined);
    if (open >= 0 && !last) {
      throw new JobError(
        ["model"],
        `has no thermal equilibrium: towards ${open === 0 ? "negative" : "positive"} ${quote(names[c])} the potential does not stay ${DEPTH} kT (${brief(DEPTH / beta)} hartree) above its lowest value. A correlation function needs bound nuclei`,
      );
    }
    const broken = ends.find((end) => energies[end] === Number.POSITIVE_INFINITY);
    if (broken !== undefined && last) throw new PotentialFault(point.with(c, positions[broken]));
    const margin = quantum ? TUNNELING_LENGTHS * Math.sqrt(Math.min(beta, 1 / frequency) / mass) : 0;
    // The first pass leaves room, so that the second sees where the density ends.
    const [low, high] = ends.map(
      (end, side) => positions[Math.max(0, Math.min(positions.length - 1, end + (last ? 0 : 2 * side - 1)))],
    );
    [from, width] = [low - margin, (high - low + 2 * margin) / cells];
    positions = new Float64Array(cells).map((_, cell) => from + (cell + 0.5) * width);
    energies = energiesAt(survey, point, c, positions);
  }
  return { from, width, energies, frequency: Math.max(frequency, thermalFrequency(energies, width, mass, beta)) };
}

/** Gibbs sampling from a start anywhere within the lines, so that walkers settle in different wells. */
function walk(survey: Survey, origin: number[], random: Random): Line[] {
  const point = [...origin];
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const c of point.keys()) {
      const { from, width, energies } = lineThrough(survey, point, c);
      const shares = energies.map((energy) => Math.exp(-survey.beta * energy * (sweep === 0 ? 1 / DEPTH : 1)));
      point[c] = from + (pick(shares, random) + 0.5) * width;
    }
  }
  return point.map((_, c) => lineThrough(survey, point, c));
}

/** For each of some typical points, the line through it along each coordinate. They depend on no seed. */
export function surveyLines(
  engine: Engine,
  potential: Anharmonic,
  names: string[],
  beta: number,
  quantum: boolean,
): Line[][] {
  const kernel = engine.boltzmann({ potential: { ...potential, baths: undefined }, factor: { form: "local", beta } });
  const survey = { kernel, potential, names, beta, quantum };
  const knots = potential.kind === "tabulated" ? potential.program.knots : [0];
  const origin = potential.masses.map(() => knots[knots.length >> 1]);
  try {
    if (origin.length === 1) return [[lineThrough(survey, origin, 0)]];
    const random = new Random();
    return Array.from({ length: quantum ? WALKERS.quantum : WALKERS.classical }, () => walk(survey, origin, random));
  } finally {
    kernel.free();
  }
}
