// A real symmetric matrix in compressed rows, and Chebyshev's recurrence with it.

export interface Sparse {
  size: number;
  /** Where each row begins, and where the last ends. */
  starts: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/** So many vectors stand interleaved in a bundle, and share the reading of the matrix. */
export const BUNDLE = 4;

/** `fill` gives the elements of one row. Those in one place add up. */
export function sparseOf(
  size: number,
  fill: (row: number, add: (column: number, value: number) => void) => void,
): Sparse {
  const [starts, places] = [new Int32Array(size + 1), new Int32Array(size).fill(-1)];
  const [columns, values]: number[][] = [[], []];
  for (let row = 0; row < size; row++) {
    fill(row, (column, value) => {
      if (places[column] >= starts[row]) values[places[column]] += value;
      else if (value !== 0) {
        places[column] = columns.push(column) - 1;
        values.push(value);
      }
    });
    starts[row + 1] = columns.length;
  }
  return { size, starts, columns: Int32Array.from(columns), values: Float64Array.from(values) };
}

export function denseOf({ size, starts, columns, values }: Sparse): Float64Array {
  const matrix = new Float64Array(size ** 2);
  for (let row = 0; row < size; row++)
    for (let at = starts[row]; at < starts[row + 1]; at++) matrix[row * size + columns[at]] = values[at];
  return matrix;
}

/** Gershgorin's bounds on the eigenvalues. */
export function boundsOf({ size, starts, columns, values }: Sparse): [number, number] {
  let [lowest, highest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let row = 0; row < size; row++) {
    let [center, radius] = [0, 0];
    for (let at = starts[row]; at < starts[row + 1]; at++)
      if (columns[at] === row) center = values[at];
      else radius += Math.abs(values[at]);
    [lowest, highest] = [Math.min(lowest, center - radius), Math.max(highest, center + radius)];
  }
  return [lowest, highest];
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Replaces the bundle `other` by `scale (H - center) own - other`. */
function recur(matrix: Sparse, center: number, scale: number, own: Float64Array, other: Float64Array): void {
  const { size, starts, columns, values } = matrix;
  for (let row = 0; row < size; row++) {
    const to = BUNDLE * row;
    let a = -center * own[to];
    let b = -center * own[to + 1];
    let c = -center * own[to + 2];
    let d = -center * own[to + 3];
    for (let at = starts[row], end = starts[row + 1]; at < end; at++) {
      const from = columns[at] << 2;
      const value = values[at];
      a += value * own[from];
      b += value * own[from + 1];
      c += value * own[from + 2];
      d += value * own[from + 3];
    }
    other[to] = scale * a - other[to];
    other[to + 1] = scale * b - other[to + 1];
    other[to + 2] = scale * c - other[to + 2];
    other[to + 3] = scale * d - other[to + 3];
  }
}

/**
 * Each vector times the Chebyshev polynomial of H of this degree, with `range` mapped to [-1, 1]. `visit` sees every
 * degree up to it, as a bundle that begins with the vector `first`.
 */
export function chebyshev(
  matrix: Sparse,
  [low, high]: [number, number],
  degree: number,
  vectors: Float64Array[],
  visit?: (bundle: Float64Array, first: number, degree: number) => void,
): Float64Array[] {
  const [{ size }, images] = [matrix, [] as Float64Array[]];
  for (let first = 0; first < vectors.length; first += BUNDLE) {
    const members = vectors.slice(first, first + BUNDLE);
    let [own, other] = [new Float64Array(BUNDLE * size), new Float64Array(BUNDLE * size)];
    for (const [lane, vector] of members.entries()) for (let i = 0; i < size; i++) own[BUNDLE * i + lane] = vector[i];
    visit?.(own, first, 0);
    for (let k = 1; k <= degree; k++) {
      recur(matrix, (low + high) / 2, (k === 1 ? 2 : 4) / (high - low), own, other);
      [own, other] = [other, own];
      visit?.(own, first, k);
    }
    for (const lane of members.keys()) {
      const image = new Float64Array(size);
      for (let i = 0; i < size; i++) image[i] = own[BUNDLE * i + lane];
      images.push(image);
    }
  }
  return images;
}

export function multiplied(matrix: Sparse, vectors: Float64Array[]): Float64Array[] {
  return chebyshev(matrix, [-1, 1], 1, vectors);
}
