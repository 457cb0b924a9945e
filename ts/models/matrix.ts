import type { Element } from "../engine/potential.js";
import { JobError, type Path } from "../job/errors.js";
import { atomic, type Quantity } from "../job/units.js";

/** Two elements that differ by less than this share were equal before rounding. */
const SYMMETRY_TOLERANCE = 1e-9;

export function differ(a: number, b: number): boolean {
  return Math.abs(a - b) > SYMMETRY_TOLERANCE * Math.max(Math.abs(a), Math.abs(b));
}

export function checkSquare(matrix: readonly (readonly unknown[])[], states: number, path: Path): void {
  if (matrix.length !== states)
    throw new JobError(path, `has ${matrix.length} rows, but the model has ${states} states`);
  const ragged = matrix.findIndex((row) => row.length !== states);
  if (ragged >= 0) {
    throw new JobError(
      [...path, ragged],
      `has ${matrix[ragged].length} entries, but a square matrix of ${states} rows needs ${states}`,
    );
  }
}

export function asymmetry(path: Path, row: number, column: number, detail: string): JobError {
  return new JobError(
    [...path, column, row],
    `the matrix is not symmetric: this element differs from [${row}][${column}] (${detail})`,
  );
}

/** The non-zero elements of the upper triangle, once the matrix is known to be square and symmetric. */
export function symmetricElements(matrix: readonly (readonly Quantity[])[], states: number, path: Path): Element[] {
  checkSquare(matrix, states, path);
  const elements: Element[] = [];
  for (let row = 0; row < states; row++) {
    for (let column = row; column < states; column++) {
      const [upper, lower] = [matrix[row][column], matrix[column][row]];
      const value = atomic(upper);
      if (differ(value, atomic(lower)))
        throw asymmetry(path, row, column, `${JSON.stringify(lower)} against ${JSON.stringify(upper)}`);
      if (value !== 0) elements.push({ row, column, value });
    }
  }
  return elements;
}

export function diagonalElements(values: number[]): Element[] {
  return values.map((value, state) => ({ row: state, column: state, value }));
}
