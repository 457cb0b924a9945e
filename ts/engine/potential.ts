// A model as the engines take it: plain data in atomic units.
import type { Tape } from "../formula/tape.js";

/** An element of a symmetric matrix, with `row <= column`. Elements that are not listed are zero. */
export interface Element {
  row: number;
  column: number;
  value: number;
}

export interface Mode {
  /** Its index among the model's coordinates. */
  coordinate: number;
  mass: number;
  frequency: number;
  /** Never zero: uncoupled modes form a channel with an empty operator. */
  coupling: number;
}

/** Adds `operator` times the sum of `coupling * x` over `modes` to the diabatic matrix. */
export interface Channel {
  operator: Element[];
  modes: Mode[];
}

/** Harmonic modes with couplings linear in each. Every mode belongs to one channel. */
export interface VibronicPotential {
  kind: "vibronic";
  states: number;
  constant: Element[];
  channels: Channel[];
}

/** Free coordinates under a diabatic matrix, whose elements and derivatives a program leaves in its slots. */
export interface FreePotential<Kind extends string, Program> {
  kind: Kind;
  states: number;
  masses: number[];
  constant: Element[];
  varying: { row: number; column: number; slot: number }[];
  /** For each coordinate, the derivatives of the elements of `varying` that depend on it. */
  slopes: { element: number; slot: number }[][];
  program: Program;
  /**
   * Each mode adds `m w^2 (x - g R / m w^2)^2 / 2` to every state, where `R` is its bath's `coordinate`. Among the
   * model's coordinates the modes count on from the free ones.
   */
  baths?: { coordinate: number; modes: Mode[] }[];
}

/** Curves along one coordinate. The slots hold the position, the curves' values, and then their slopes. */
export interface Spline {
  knots: number[];
  /** For each piece, then each curve: a cubic in the distance from the piece's first knot, lowest power first. */
  coefficients: number[][];
  /** Beyond these the curves keep their values. Otherwise they are NaN outside the knots. */
  low?: number;
  high?: number;
}

/**
 * Rigid diatomic molecules, whose sites 2k and 2k + 1 belong together. The first is the complex from A to B. Sites of
 * different molecules share a Lennard-Jones and a Coulomb energy.
 */
export interface ClusterPotential {
  kind: "cluster";
  states: number;
  /** Of each coordinate: x, y and z of each site in turn. */
  masses: number[];
  /** The length of each molecule. */
  bonds: number[];
  /** Of each site. */
  charges: number[];
  kinds: number[];
  /** For each pair of kinds, the factors of `r^-12` and `-r^-6`. */
  lennardJones: [number, number][][];
  /** Seven distances from A towards B. */
  nodes: number[];
  constant: Element[];
  /** Each element gains the Coulomb energy between the solvent and `charges` on A, on the nodes and on B. */
  varying: { row: number; column: number; charges: number[] }[];
  /** No model gives it any. */
  baths?: FreePotential<never, never>["baths"];
}

export type ExpressionPotential = FreePotential<"expression", Tape>;
export type TabulatedPotential = FreePotential<"tabulated", Spline>;
export type PotentialSpec = VibronicPotential | ExpressionPotential | TabulatedPotential | ClusterPotential;

export function coordinateCount(potential: PotentialSpec): number {
  const [free, groups] =
    potential.kind === "vibronic" ? [0, potential.channels] : [potential.masses.length, potential.baths ?? []];
  return groups.reduce((sum, { modes }) => sum + modes.length, free);
}

/** Where each mode has its minimum on one diabatic state. */
export function diabaticMinimum(potential: VibronicPotential, state: number): number[] {
  const positions = new Array<number>(coordinateCount(potential)).fill(0);
  for (const { operator, modes } of potential.channels) {
    const slope = operator.find(({ row, column }) => row === state && column === state)?.value ?? 0;
    for (const { coordinate, mass, frequency, coupling } of modes)
      positions[coordinate] = (-slope * coupling) / (mass * frequency ** 2);
  }
  return positions;
}

/** The diabatic matrix alone, which is also what the potential is with every bath's modes at their minima. */
export function withoutBaths(potential: PotentialSpec): PotentialSpec {
  return potential.kind === "vibronic" ? potential : { ...potential, baths: [] };
}

/** The potential or its gradient is not finite at `positions`. Only the model can say which formula is at fault. */
export class PotentialFault extends Error {
  /** How the method may have got there. */
  hint?: string;

  constructor(readonly positions: number[]) {
    super(`the potential is not finite at ${positions.join(", ")}`);
  }
}

/** Each pair of states with `i + gap <= j`. */
export function pairs(states: number, gap: 0 | 1): [number, number][] {
  const found: [number, number][] = [];
  for (let i = 0; i < states; i++) for (let j = i + gap; j < states; j++) found.push([i, j]);
  return found;
}
