// Cyclic Jacobi rotations, with the thresholds of `jacobi.rs`.
import type { Eigen } from "../engine.js";

const SMALLEST_ANGLE = 1e-7;
export const NOISE = 1e-14;
const MAX_SWEEPS = 40;

/** Zeroes element `(p, q)` of the upper triangle. */
function rotate(n: number, matrix: Float64Array, rotation: Float64Array, p: number, q: number, halfGap: number): void {
  const coupling = matrix[p * n + q];
  const sign = halfGap < 0 ? -1 : 1;
  const radius = Math.sqrt(halfGap * halfGap + coupling * coupling);
  const adjacent = Math.abs(halfGap) + radius;
  const scale = 1 / Math.sqrt(2 * radius * adjacent);
  const cos = adjacent * scale;
  const sin = sign * coupling * scale;
  const shift = sign * (radius - Math.abs(halfGap));
  matrix[p * n + p] -= shift;
  matrix[q * n + q] += shift;
  matrix[p * n + q] = 0;
  for (let k = 0; k < n; k++) {
    if (k !== p && k !== q) mix(matrix, k < p ? k * n + p : p * n + k, k < q ? k * n + q : q * n + k, cos, sin);
    mix(rotation, p * n + k, q * n + k, cos, sin);
  }
}

function mix(values: Float64Array, i: number, j: number, cos: number, sin: number): void {
  const first = values[i];
  values[i] = cos * first - sin * values[j];
  values[j] = sin * first + cos * values[j];
}

/**
 * Diagonalises the upper triangle of `matrix` in place. Row `a` of `rotation` continues basis vector `a`.
 * After the first sweep, rotations by less than `leftover` are left undone.
 */
export function diagonalize(
  n: number,
  matrix: Float64Array,
  rotation: Float64Array,
  smallestAngle = SMALLEST_ANGLE,
  leftover = smallestAngle,
): void {
  let largest = 0;
  for (let i = 0; i < n; i++) {
    largest = Math.max(largest, Math.abs(matrix[i * n + i]));
    for (let j = 0; j < n; j++) rotation[i * n + j] = i === j ? 1 : 0;
  }
  const noise = largest * NOISE + 1e-150;
  for (let sweep = 0, rotated = true; rotated && sweep < MAX_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const halfGap = (matrix[q * n + q] - matrix[p * n + p]) * 0.5;
        if (Math.abs(matrix[p * n + q]) > Math.abs(halfGap) * (sweep === 0 ? smallestAngle : leftover) + noise) {
          rotate(n, matrix, rotation, p, q, halfGap);
          rotated = true;
        }
      }
    }
  }
}

export function symmetricEigen(matrix: Float64Array, size: number): Eigen {
  if (!matrix.every(Number.isFinite)) throw new Error("the matrix could not be diagonalised");
  const diagonal = matrix.slice();
  const rotation = new Float64Array(size * size);
  diagonalize(size, diagonal, rotation, Number.EPSILON);
  const value = (a: number): number => diagonal[a * (size + 1)];
  const order = Array.from({ length: size }, (_, a) => a).sort((a, b) => value(a) - value(b));
  const vectors = new Float64Array(size * size);
  for (const [rank, a] of order.entries()) vectors.set(rotation.subarray(a * size, (a + 1) * size), rank * size);
  return { values: Float64Array.from(order, value), vectors };
}
