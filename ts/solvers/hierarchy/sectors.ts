// The equilibrium of states that nothing couples: each sector of them has its own, and a weight by its partition function.
import type { Engine } from "../../engine/engine.js";
import type { Element } from "../../engine/potential.js";
import { type BathProblem, eigenOf, sectorsOf, squareOf } from "./system.js";

type InBaths = Pick<BathProblem, "states" | "hamiltonian" | "baths" | "beta">;

export interface Partition {
  members: number[];
  /** On the logarithm of the partition function, less that of the free baths. */
  bounds: [number, number];
}

export interface Sector {
  members: number[];
  weight: number;
  /** The most by which the weight can be off. */
  doubt: number;
}

/** The elements among `members`, which are numbered anew. */
export function within(elements: Element[], members: number[]): Element[] {
  return elements
    .map(({ row, column, value }) => ({ row: members.indexOf(row), column: members.indexOf(column), value }))
    .filter(({ row, column }) => row >= 0 && column >= 0);
}

/** With every mode at its minimum. */
export function relaxedHamiltonian({ hamiltonian, baths }: InBaths): Element[] {
  return [...hamiltonian, ...baths.flatMap(({ operator, reorganization }) => squareOf(operator, -reorganization))];
}

function logSumExp(exponents: number[]): number {
  const most = Math.max(...exponents);
  return most + Math.log(exponents.reduce((sum, own) => sum + Math.exp(own - most), 0));
}

/**
 * Bounds on the logarithm of a sector's partition function, which meet for a single state. The lower is Peierls', for
 * orthogonal states that each displace the modes; the upper is Golden and Thompson's, for modes that follow at once.
 */
export function partitionBounds(engine: Engine, problem: InBaths, members: number[]): [number, number] {
  const [{ hamiltonian, baths, beta }, { length }] = [problem, members];
  const { values, vectors } = eigenOf(engine, within(relaxedHamiltonian(problem), members), length);
  const energyOf = (ket: (state: number) => number): number => {
    const mean = (elements: Element[]): number =>
      within(elements, members).reduce(
        (sum, { row, column, value }) => sum + (row === column ? 1 : 2) * value * ket(row) * ket(column),
        0,
      );
    return baths.reduce((sum, own) => sum - own.reorganization * mean(own.operator) ** 2, mean(hamiltonian));
  };
  const diabatic = members.map((_, index) => energyOf((state) => Number(state === index)));
  const mixed = members.map((_, index) => energyOf((state) => vectors[index * length + state]));
  const [first, second, upper] = [diabatic, mixed, [...values]].map((own) => logSumExp(own.map((e) => -beta * e)));
  return [Math.max(first, second), upper];
}

export function partitionsOf(engine: Engine, problem: InBaths): Partition[] {
  const labels = sectorsOf([...problem.hamiltonian, ...problem.baths.flatMap((own) => own.operator)], problem.states);
  const sectors = [...new Set(labels)].map((label) => [...labels.keys()].filter((state) => labels[state] === label));
  return sectors.map((members) => ({ members, bounds: partitionBounds(engine, problem, members) }));
}

export function weighted(partitions: Partition[]): Sector[] {
  return partitions.map(({ members }, index) => {
    const [least, most] = [0, 1].map((side) => {
      const logarithms = partitions.map(({ bounds }, other) => bounds[other === index ? side : 1 - side]);
      return Math.exp(logarithms[index] - logSumExp(logarithms));
    });
    return { members, weight: (least + most) / 2, doubt: Math.abs(most - least) / 2 };
  });
}
