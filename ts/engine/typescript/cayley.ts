/** `2 (1 + M)^-1 - 1`, which takes rotations to antisymmetric matrices and back. */
export function cayley(n: number, matrix: Float64Array): void {
  for (let k = 0; k < n; k++) matrix[k * n + k] += 1;
  for (let k = 0; k < n; k++) {
    const inverse = 1 / matrix[k * n + k];
    matrix[k * n + k] = 1;
    for (let j = 0; j < n; j++) matrix[k * n + j] *= inverse;
    for (let i = 0; i < n; i++) {
      if (i === k) continue;
      const multiple = matrix[i * n + k];
      matrix[i * n + k] = 0;
      for (let j = 0; j < n; j++) matrix[i * n + j] -= multiple * matrix[k * n + j];
    }
  }
  for (let index = 0; index < n * n; index++) matrix[index] = 2 * matrix[index] - (index % (n + 1) === 0 ? 1 : 0);
}
