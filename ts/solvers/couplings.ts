// Derivative couplings between adiabatic states, by the Hellmann-Feynman theorem.
import type { Eigen, Engine } from "../engine/engine.js";
import { coordinateCount, type PotentialSpec, pairs, quadraticOf, withoutBaths } from "../engine/potential.js";

/** A gap below this share of the largest energy is rounding noise. */
const DEGENERATE = 1e-13;

/** `|<a| d/dx |b>|` for each pair of the lowest `states`, from the diabatic matrix's slope; NaN for a pair that is degenerate. */
export function couplings({ values, vectors }: Eigen, slope: Float64Array, states: number): number[] {
  const n = values.length;
  const row = (matrix: Float64Array, index: number): Float64Array => matrix.subarray(index * n, (index + 1) * n);
  const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const pushed = Array.from({ length: states }, (_, b) => values.map((__, i) => dot(row(slope, i), row(vectors, b))));
  const noise = DEGENERATE * Math.max(Math.abs(values[0]), Math.abs(values[n - 1]));
  return pairs(states, 1).map(([a, b]) => {
    const gap = values[b] - values[a];
    return gap > noise ? Math.abs(dot(row(vectors, a), pushed[b])) / gap : Number.NaN;
  });
}

/** Coordinates whose couplings, times their factors, have the norm of all. The modes of a linear channel need only one. */
function directionsOf(potential: PotentialSpec): { coordinate: number; factor: number }[] {
  if (potential.kind !== "vibronic" || quadraticOf(potential).length > 0)
    return Array.from({ length: coordinateCount(potential) }, (_, coordinate) => ({ coordinate, factor: 1 }));
  return potential.channels.flatMap(({ modes }) => {
    const first = modes.find(({ coupling }) => coupling !== 0);
    if (!first) return [];
    const factor = Math.sqrt(modes.reduce((sum, { coupling }) => sum + (coupling / first.coupling) ** 2, 0));
    return { coordinate: first.coordinate, factor };
  });
}

/** The Euclidean norm of each pair's coupling vector, in the model's own coordinates; 0 for a pair that is degenerate. */
export function couplingNorms(engine: Engine, whole: PotentialSpec, states: number, positions: number[]): number[] {
  const [potential, n] = [withoutBaths(whole), whole.states];
  const geometry = positions.slice(0, coordinateCount(potential));
  let norms = pairs(states, 1).map(() => 0);
  let eigen: Eigen | undefined;
  for (const { coordinate, factor } of directionsOf(potential)) {
    const both = engine.scan(potential, geometry, coordinate, [geometry[coordinate]]);
    eigen ??= engine.symmetricEigen(both.subarray(0, n * n), n);
    const along = couplings(eigen, both.subarray(n * n), states);
    norms = norms.map((norm, pair) => Math.hypot(norm, factor * (along[pair] || 0)));
  }
  return norms;
}
