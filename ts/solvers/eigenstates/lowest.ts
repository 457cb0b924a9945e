// The thermally occupied eigenstates of a large matrix, by Chebyshev-filtered subspace iteration (Zhou et al. 2006).
import type { Engine } from "../../engine/engine.js";
import { Random } from "../trajectories/sampling/random.js";
import { BUNDLE, boundsOf, chebyshev, dot, multiplied, type Sparse } from "./sparse.js";

/** The logarithm of what one filter gains the lowest state over the highest of the subspace. */
const GAIN = 8;
/** The states within so many kT of the subspace's top are taken to weigh as much as all above it. */
const WINDOW = 2;
const MAX_ROUNDS = 60;

export interface Eigenstates {
  /** Ascending. */
  energies: Float64Array;
  vectors: Float64Array[];
  /** What the missing states and the vectors' errors may change in a thermal mean. */
  error: number;
}

export function boltzmannWeights(energies: Float64Array, beta: number): Float64Array {
  const weights = energies.map((energy) => Math.exp(-beta * (energy - energies[0])));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

function addTo(sum: Float64Array, factor: number, vector: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] += factor * vector[i];
}

function orthonormalize(vectors: Float64Array[]): void {
  for (const [index, vector] of vectors.entries()) {
    // A vector that loses most of its length keeps rounding errors along the others, so it goes again.
    for (let kept = 0; kept < 1e-4; ) {
      const before = Math.sqrt(dot(vector, vector));
      for (const other of vectors.slice(0, index)) addTo(vector, -dot(other, vector), other);
      const after = Math.sqrt(dot(vector, vector));
      for (let i = 0; i < vector.length; i++) vector[i] /= after;
      kept = after / before;
    }
  }
}

/** The best eigenstates within the span of `basis`, by Rayleigh and Ritz. */
function ritzStates(engine: Engine, matrix: Sparse, basis: Float64Array[]): Omit<Eigenstates, "error"> {
  orthonormalize(basis);
  const [count, projected] = [basis.length, new Float64Array(basis.length ** 2)];
  for (const [i, image] of multiplied(matrix, basis).entries())
    for (let j = 0; j <= i; j++) projected[i * count + j] = projected[j * count + i] = dot(image, basis[j]);
  const { values, vectors: mixing } = engine.symmetricEigen(projected, count);
  const vectors = basis.map((_, i) => {
    const sum = new Float64Array(matrix.size);
    for (const [j, vector] of basis.entries()) addTo(sum, mixing[i * count + j], vector);
    return sum;
  });
  return { energies: values, vectors };
}

/**
 * The subspace starts with `count` vectors, and grows until its `error` is within `aim`. If it comes to a count that it
 * cannot afford, it gives that count.
 */
export function lowestStates(
  engine: Engine,
  matrix: Sparse,
  { beta, aim, count: first }: { beta: number; aim: number; count: number },
  affords: (count: number) => boolean,
): Eigenstates | number {
  const [random, [bottom, top]] = [new Random(0), boundsOf(matrix)];
  let [count, vectors, cut, degree, lastFree] = [first, [] as Float64Array[], (bottom + top) / 2, 4, Number.NaN];
  for (let round = 1; ; round++) {
    if (!affords(count)) return count;
    while (vectors.length < count || vectors.length % BUNDLE > 0)
      vectors.push(new Float64Array(matrix.size).map(() => random.uniform() - 0.5));
    const found = ritzStates(engine, matrix, chebyshev(matrix, [cut, top], degree, vectors));
    const [{ energies }, weights] = [found, boltzmannWeights(found.energies, beta)];
    [vectors, cut] = [found.vectors, energies[energies.length - 1]];
    const missing = weights.reduce((sum, own, m) => sum + (beta * (cut - energies[m]) < WINDOW ? own : 0), 0);
    // A residual over the gap to the states outside is their share in a vector.
    const impurity = multiplied(matrix, vectors).reduce((sum, image, m) => {
      addTo(image, -energies[m], vectors[m]);
      return sum + (weights[m] * Math.sqrt(dot(image, image))) / (cut - energies[m] + 1 / beta);
    }, 0);
    if (missing + impurity <= aim || round === MAX_ROUNDS) return { ...found, error: missing + impurity };
    const free = beta * energies[0] + Math.log(weights[0]);
    if (Math.abs(free - lastFree) < 0.1 && missing > aim / 2) count = Math.ceil(1.4 * vectors.length);
    lastFree = free;
    // At first the lowest energy is not known, and too steep a filter would make the vectors parallel.
    degree = Math.min(2 * degree, Math.ceil((GAIN / 2) * Math.sqrt((top - energies[0]) / (cut - energies[0]))));
  }
}
