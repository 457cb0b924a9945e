// A problem with baths, and its electronic side: the frame and the frequencies.
import type { Eigen, Engine, OperatorElement } from "../../engine/engine.js";
import type { Attachment, Complex } from "../../engine/hierarchy.js";
import { allPulses, type Drive, type Pulse, pulseArea } from "../../engine/laser.js";
import { type Element, type Mode, pairs } from "../../engine/potential.js";
import { diagonalElements } from "../../models/matrix.js";
import type { Density } from "../../models/spectral-density.js";

/** One operator's bath: continuous densities and discrete modes. */
export interface Bath extends Attachment {
  densities: Density[];
  modes: Mode[];
}

/**
 * A density matrix that evolves under any pulses, or `Tr[rho a b(t)]` in the equilibrium of the states of one `sector`.
 * All are complex and row-major.
 */
export type Experiment =
  | { kind: "dynamics"; density: Complex[]; drive?: Drive }
  | { kind: "correlation"; a: Float64Array; b: OperatorElement[]; sector: number[] };

export interface BathProblem {
  states: number;
  /** Elements in one place add up, here and in the baths' operators. */
  hamiltonian: Element[];
  baths: Bath[];
  beta: number;
  experiment: Experiment;
  /** Of the outputs, from the start. */
  times: number[];
  /** Present if the states are a quantised mode's levels: how many each electronic state has, and their spacing. */
  ladder?: { groups: number[]; spacing: number };
}

/** The eigenvalues and vectors of a symmetric matrix, whose elements in one place add up. */
export function eigenOf(engine: Engine, elements: Element[], states: number): Eigen {
  const matrix = new Float64Array(states * states);
  for (const { row, column, value } of elements) {
    matrix[row * states + column] += value;
    matrix[column * states + row] = matrix[row * states + column];
  }
  return engine.symmetricEigen(matrix, states);
}

/** The highest eigenvalue less the lowest. */
export function spreadOf(engine: Engine, elements: Element[], states: number): number {
  const { values } = eigenOf(engine, elements, states);
  return values[states - 1] - values[0];
}

/** The frequency at which a density matrix beats, as a mean of the fifth power, which sets a fourth-order step's error. */
export function beatOf(engine: Engine, hamiltonian: Element[], density: Complex[]): number {
  const states = Math.sqrt(density.length);
  const { values, vectors } = eigenOf(engine, hamiltonian, states);
  const share = (index: number): number =>
    density.reduce(
      (sum, [re], at) =>
        sum + re * vectors[index * states + Math.floor(at / states)] * vectors[index * states + (at % states)],
      0,
    );
  const shares = Array.from(values, (_, index) => Math.abs(share(index)));
  const terms = pairs(states, 1).map(([i, j]) => 4 * shares[i] * shares[j] * (values[j] - values[i]) ** 10);
  return terms.reduce((sum, term) => sum + term, 0) ** 0.1;
}

/** The square of an operator, times `factor`. */
export function squareOf(operator: Element[], factor: number): Element[] {
  const mirrored = operator.flatMap(({ row, column, value }) =>
    row === column ? [] : { row: column, column: row, value },
  );
  const whole = [...operator, ...mirrored];
  return whole.flatMap((left) =>
    whole
      .filter((right) => right.row === left.column && left.row <= right.column)
      .map(({ column, value }) => ({ row: left.row, column, value: factor * left.value * value })),
  );
}

/** The density matrix of a mixture of kets. */
export function densityOf(mixture: { amplitudes: Complex[]; weight: number }[]): Complex[] {
  const states = [...mixture[0].amplitudes.keys()];
  const element = (row: number, column: number): Complex =>
    mixture.reduce<Complex>(
      ([re, im], { amplitudes, weight }) => {
        const [[a, b], [c, d]] = [amplitudes[row], amplitudes[column]];
        return [re + weight * (a * c + b * d), im + weight * (b * c - a * d)];
      },
      [0, 0],
    );
  return states.flatMap((row) => states.map((column) => element(row, column)));
}

/** The most that the baths' mean forces add to any gap. */
export function meanShift(engine: Engine, { baths, states }: BathProblem): number {
  return baths.reduce(
    (sum, { operator, reorganization, displacement }) =>
      sum + 2 * Math.abs(displacement) * reorganization * spreadOf(engine, operator, states),
    0,
  );
}

/** For each state, one that stands for all those that the elements join it to. */
export function sectorsOf(elements: Element[], states: number): number[] {
  let groups = Array.from({ length: states }, (_, state) => state);
  for (const { row, column, value } of elements) {
    const [kept, merged] = [groups[row], groups[column]];
    if (value !== 0) groups = groups.map((group) => (group === merged ? kept : group));
  }
  return groups;
}

/** The widest gap that a bath can bridge: states that only light joins to the others do not count. */
export function widestGap(
  engine: Engine,
  { hamiltonian, baths, states }: Pick<BathProblem, "hamiltonian" | "states"> & { baths: Pick<Bath, "operator">[] },
): number {
  const groups = sectorsOf([...hamiltonian, ...baths.flatMap(({ operator }) => operator)], states);
  const energies = groups.map(() => 0);
  for (const { row, column, value } of hamiltonian) if (row === column) energies[row] += value;
  const aligned = diagonalElements(groups.map((group) => -energies[group]));
  return spreadOf(engine, [...hamiltonian, ...aligned], states);
}

/** Under the rotating wave, the frame of the first pulse's carrier: each state's energy falls by its entry of `shifts`. */
export function rotatingFrame(drive: Drive | undefined, states: number): { carrier: number; shifts: number[] } {
  const carrier = (drive?.laser.excitations && drive.laser.pulses[0]?.frequency) ?? 0;
  return {
    carrier,
    shifts: (drive?.laser.excitations ?? new Array(states).fill(0)).map((photons) => photons * carrier),
  };
}

function dipoleSize({ laser }: Drive): number {
  return Math.hypot(...laser.dipole.map(({ value }) => value));
}

/** The highest frequency that the pulses bring in that frame, by their carriers, envelopes and strengths. */
export function fieldFrequency(drive: Drive, carrier: number): number {
  const highest = ({ frequency, duration, strength }: Pulse): number =>
    Math.abs(frequency - carrier) + 5 / duration + 4 * Math.abs(strength) * dipoleSize(drive);
  return Math.max(0, ...allPulses(drive).map(highest));
}

/** The population that the weakest pulse of a phase cycle excites: the polarisation is made of so small a part. */
export function cycledShare(drive: Drive | undefined): number {
  if (!drive?.cycle) return 1;
  const shares = drive.laser.pulses.map((pulse) => (pulseArea(pulse) * dipoleSize(drive)) ** 2);
  return Math.min(1, ...shares.filter((share) => share > 0));
}
