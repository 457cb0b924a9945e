// Bound states on grids, by methods that the package does not use.
import { range } from "./physics.js";

/** Eigenvalue number `level` of a symmetric tridiagonal matrix, within 1 hartree of 0, by Sturm's count. */
function bisect(diagonal, beside, level) {
  let [low, high] = [-1, 1];
  while (high - low > 1e-13) {
    const middle = (low + high) / 2;
    let [pivot, below] = [1, 0];
    for (let i = 0; i < diagonal.length; i++) {
      pivot = diagonal[i] - middle - (i > 0 ? beside[i - 1] ** 2 / pivot : 0);
      if (pivot < 0) below++;
    }
    [low, high] = below > level ? [low, middle] : [middle, high];
  }
  return low;
}

/** The lowest four levels of one particle, by finite differences and Richardson's extrapolation. */
function levels({ mass, potential, from, to }) {
  const solve = (points) => {
    const spacing = (to - from) / points;
    const unit = 1 / (mass * spacing ** 2);
    const diagonal = range(points - 1).map((i) => unit + potential(from + (i + 1) * spacing));
    const beside = diagonal.map(() => unit / 2);
    return range(4).map((level) => bisect(diagonal, beside, level));
  };
  const coarse = solve(500);
  return solve(1000).map((fine, level) => (4 * fine - coarse[level]) / 3);
}

/** The lowest level of two particles, by Lanczos's iteration on their joint grid with five-point differences. */
export function groundLevel(particles, interaction, iterations) {
  const [first, second] = particles.map(({ mass, potential, from, to, points }) => {
    const spacing = (to - from) / (points - 1);
    return { potential, grid: range(points).map((i) => from + i * spacing), unit: 1 / (24 * mass * spacing ** 2) };
  });
  // Two rows of zeros surround the grid.
  const width = second.grid.length + 2;
  const cells = first.grid.flatMap((_, i) => second.grid.map((__, j) => (i + 2) * width + j));
  const diagonal = first.grid.flatMap((x) =>
    second.grid.map(
      (y) => first.potential(x) + second.potential(y) + interaction(x, y) + 30 * (first.unit + second.unit),
    ),
  );
  let [previous, current] = range(2).map(() => new Float64Array((first.grid.length + 4) * width));
  for (const cell of cells) current[cell] = cells.length ** -0.5;
  const kinetic = (v, at, step) => v[at - 2 * step] + v[at + 2 * step] - 16 * (v[at - step] + v[at + step]);
  const [alphas, betas] = [[], []];
  for (let beta = 0; alphas.length < iterations; [previous, current] = [current, previous]) {
    let [alpha, squared] = [0, 0];
    for (let k = 0; k < cells.length; k++) {
      const at = cells[k];
      const moved = first.unit * kinetic(current, at, width) + second.unit * kinetic(current, at, 1);
      previous[at] = moved + diagonal[k] * current[at] - beta * previous[at];
      alpha += previous[at] * current[at];
    }
    for (const at of cells) {
      previous[at] -= alpha * current[at];
      squared += previous[at] ** 2;
    }
    beta = Math.sqrt(squared);
    for (const at of cells) previous[at] /= beta;
    alphas.push(alpha);
    betas.push(beta);
  }
  return bisect(alphas, betas, 0);
}

/** The lowest four levels of two particles that do not interact. */
export function separateLevels(particles) {
  const [first, second] = particles.map(levels);
  return first
    .flatMap((a) => second.map((b) => a + b))
    .sort((a, b) => a - b)
    .slice(0, 4);
}
