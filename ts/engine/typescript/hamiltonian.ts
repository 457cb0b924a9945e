import type { Element } from "../potential.js";

/** The diabatic matrix of one trajectory, and which of its elements can be other than zero. */
export class Hamiltonian {
  /** Row-major, with both triangles. */
  readonly values: Float64Array;
  /** The elements with `row <= column` that depend on position. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** For each row, the columns off the diagonal that are not always zero. */
  readonly neighbours: Int32Array[];

  constructor(
    readonly states: number,
    constant: readonly Element[],
    varying: readonly { row: number; column: number }[],
  ) {
    this.values = new Float64Array(states * states);
    for (const { row, column, value } of constant) {
      this.values[row * states + column] = value;
      this.values[column * states + row] = value;
    }
    this.rows = Int32Array.from(varying, ({ row }) => row);
    this.columns = Int32Array.from(varying, ({ column }) => column);
    const neighbours = Array.from({ length: states }, () => new Set<number>());
    for (const { row, column } of [...constant, ...varying]) {
      if (row === column) continue;
      neighbours[row].add(column);
      neighbours[column].add(row);
    }
    this.neighbours = neighbours.map((columns) => Int32Array.from(columns).sort());
  }

  setVarying(index: number, value: number): void {
    const row = this.rows[index];
    const column = this.columns[index];
    this.values[row * this.states + column] = value;
    this.values[column * this.states + row] = value;
  }

  /** Adds the weight of each varying element in `<left|h|right>`, for real vectors that start at the given offsets. */
  addWeights(weights: Float64Array, vectors: Float64Array, left: number, right: number): void {
    const { rows, columns } = this;
    for (let index = 0; index < rows.length; index++) {
      const i = rows[index];
      const j = columns[index];
      const product = vectors[left + i] * vectors[right + j];
      weights[index] += i === j ? product : product + vectors[left + j] * vectors[right + i];
    }
  }
}

/** `Float64Array.fill` is a call into the runtime, which costs more than this loop on a few elements. */
export function clear(values: Float64Array): void {
  for (let index = 0; index < values.length; index++) values[index] = 0;
}

/** Likewise faster than `Float64Array.set`. */
export function copy(from: Float64Array, to: Float64Array): void {
  for (let index = 0; index < from.length; index++) to[index] = from[index];
}

export function setIdentity(n: number, matrix: Float64Array): void {
  for (let index = 0; index < n * n; index++) matrix[index] = index % (n + 1) === 0 ? 1 : 0;
}

/** Room for three `n` by `n` matrices. */
export function threeSquares(n: number): [Float64Array, Float64Array, Float64Array] {
  return [new Float64Array(n * n), new Float64Array(n * n), new Float64Array(n * n)];
}
