// A thermal correlation function of one matrix: C(t) = Σ pₘ ⟨m| A exp(i (H − Eₘ) t) B |m⟩ over its eigenstates m.
import type { Engine, OperatorElement } from "../../engine/engine.js";
import { LIMITS } from "../../job/limits.js";
import type { Report } from "../../workers/operation.js";
import { boltzmannWeights, type Eigenstates, lowestStates } from "./lowest.js";
import { BUNDLE, boundsOf, chebyshev, denseOf, dot, type Sparse } from "./sparse.js";

/** The shares of the tolerance for the unlikely states that start nothing, and for the search for the likely ones. */
const [UNLIKELY, SEARCH] = [0.1, 0.2];
/** For each cube of a diagonalised size, and for each multiplication otherwise. */
const SECONDS = { dense: 4e-9, sparse: 1e-9 };
/** The search takes about so many products for each vector, and so many operations on each pair of vectors. */
const [PRODUCTS, PAIRINGS] = [200, 25];

/** In the matrix the electronic state counts fastest. */
export interface Trace {
  states: number;
  beta: number;
  a: OperatorElement[];
  b: OperatorElement[];
  times: number[];
  tolerance: number;
}

/** What sets the cost of a trace. */
export interface Extent {
  size: number;
  /** That are not zero. */
  elements: number;
  /** The width of the spectrum times the duration. */
  phase: number;
  /** How many states the search must hold. */
  thermal: number;
}

export interface Traced {
  series: Record<string, Float64Array>;
  /** From the thermal states alone. */
  error: number;
  thermal: number;
}

type Parts = [re: Float64Array, im: Float64Array];

/** ⟨m| A f(H) B |m⟩ = Σₙ strengths[m][n] f(energies[n]), for the waves f of this run. */
interface Lines {
  energies: Float64Array;
  strengths: Parts[];
}

/** Past half the phase, the Chebyshev coefficients of a wave fall faster than exponentially. */
function degreeOf(phase: number): number {
  return Math.ceil(phase / 2 + 8 * Math.cbrt(phase / 2)) + 8;
}

function denseSeconds({ size }: Extent): number {
  return size <= LIMITS.eigenstates ? SECONDS.dense * size ** 3 : Number.POSITIVE_INFINITY;
}

function sparseSeconds({ size, elements, phase, thermal }: Extent): number {
  const degree = degreeOf(phase);
  const each = (elements + 4 * size) * (PRODUCTS + degree / 2) + PAIRINGS * thermal * size + degree ** 2;
  return SECONDS.sparse * thermal * each;
}

/** Of the cheaper way. */
export function secondsOf(extent: Extent): number {
  return Math.min(denseSeconds(extent), sparseSeconds(extent));
}

export function isWithin(extent: Extent, seconds: number): boolean {
  return secondsOf(extent) <= seconds && extent.size * extent.thermal <= LIMITS.thermalAmplitudes;
}

/** The real and the imaginary part of an operator on a vector. One that is zero is left out. */
function imagesOf(operator: OperatorElement[], states: number, vector: Float64Array): [number, Float64Array][] {
  return (["re", "im"] as const).flatMap((part, index): [number, Float64Array][] => {
    const image = new Float64Array(vector.length);
    for (const element of operator.filter((own) => own[part] !== 0))
      for (let first = 0; first < vector.length; first += states)
        image[first + element.row] += element[part] * vector[first + element.column];
    return dot(image, image) > 1e-24 * largestOf(operator) ** 2 ? [[index, image]] : [];
  });
}

export function largestOf(operator: OperatorElement[]): number {
  return operator.reduce((most, { re, im }) => Math.max(most, Math.hypot(re, im)), 0);
}

/** One real term of ⟨m| A f(H) B |m⟩, which is multiplied by i to this power. */
interface Term {
  m: number;
  power: number;
  bra: Float64Array;
  ket: Float64Array;
}

function termsOf({ states, a, b }: Trace, vectors: Float64Array[]): Term[] {
  const transposed = a.map((element) => ({ ...element, row: element.column, column: element.row }));
  return vectors.flatMap((vector, m) => {
    const [bras, kets] = [transposed, b].map((operator) => imagesOf(operator, states, vector));
    return bras.flatMap(([left, bra]) => kets.map(([right, ket]) => ({ m, power: left + right, bra, ket })));
  });
}

function linesOf(energies: Float64Array, terms: Term[], strength: (term: number, n: number) => number): Lines {
  const strengths: Parts[] = [];
  for (const [index, { m, power }] of terms.entries()) {
    strengths[m] ??= [new Float64Array(energies.length), new Float64Array(energies.length)];
    for (let n = 0; n < energies.length; n++) strengths[m][power % 2][n] += (power < 2 ? 1 : -1) * strength(index, n);
  }
  return { energies, strengths };
}

function eigenstateLines({ energies, vectors }: Eigenstates, terms: Term[]): Lines {
  return linesOf(energies, terms, (term, n) => dot(terms[term].bra, vectors[n]) * dot(vectors[n], terms[term].ket));
}

/** The lines stand at Chebyshev's nodes, with the strengths that give each term's moments ⟨bra| Tₖ(H) |ket⟩. */
function momentLines(matrix: Sparse, range: [number, number], duration: number, terms: Term[], report: Report): Lines {
  const [low, high] = range;
  const count = degreeOf((high - low) * duration);
  const moments = terms.map(() => new Float64Array(count));
  const kets = terms.map(({ ket }) => ket);
  chebyshev(matrix, range, count - 1, kets, (bundle, first, k) => {
    for (const [lane, { bra }] of terms.slice(first, first + BUNDLE).entries()) {
      let sum = 0;
      for (let i = 0; i < bra.length; i++) sum += bra[i] * bundle[BUNDLE * i + lane];
      moments[first + lane][k] = sum;
    }
    if (k % 100 === 0) report(Math.min(1, (first + (BUNDLE * k) / count) / terms.length));
  });
  const cosines = new Float64Array(4 * count).map((_, at) => Math.cos((Math.PI * at) / (2 * count)));
  const nodes = new Float64Array(count).map((_, n) => (low + high) / 2 + ((high - low) / 2) * cosines[2 * n + 1]);
  return linesOf(nodes, terms, (term, n) => {
    const own = moments[term];
    let sum = -own[0] / 2;
    for (let k = 0, at = 0; k < count; k++, at = (at + 2 * n + 1) % cosines.length) sum += own[k] * cosines[at];
    return (2 * sum) / count;
  });
}

function seriesOf(starts: Float64Array, { energies, strengths }: Lines, { beta, times }: Trace): Traced["series"] {
  const weights = boltzmannWeights(starts, beta);
  const [re, im] = [new Float64Array(times.length), new Float64Array(times.length)];
  for (const [point, time] of times.entries()) {
    const [cos, sin] = [Math.cos, Math.sin].map((wave) => energies.map((own) => wave((own - starts[0]) * time)));
    strengths.forEach(([real, imaginary], m) => {
      const [x, y] = [dot(real, cos) - dot(imaginary, sin), dot(real, sin) + dot(imaginary, cos)];
      const angle = (starts[m] - starts[0]) * time;
      re[point] += weights[m] * (x * Math.cos(angle) + y * Math.sin(angle));
      im[point] += weights[m] * (y * Math.cos(angle) - x * Math.sin(angle));
    });
  }
  return { "correlation.re": re, "correlation.im": im };
}

function allStates(engine: Engine, matrix: Sparse): Eigenstates {
  const { size } = matrix;
  const { values, vectors } = engine.symmetricEigen(denseOf(matrix), size);
  const rows = Array.from(values, (_, m) => vectors.subarray(m * size, (m + 1) * size));
  return { energies: values, vectors: rows, error: 0 };
}

/** How many of the lowest states leave out no more than `share`, and what they do leave out. */
function likeliest(weights: Float64Array, share: number): [count: number, omitted: number] {
  let [count, omitted] = [weights.length, 0];
  while (omitted + weights[count - 1] <= share) omitted += weights[--count];
  return [count, omitted];
}

/** By all eigenstates or by the lowest, whichever is cheaper. If neither takes under `seconds`, what it would need. */
export function traceOf(
  engine: Engine,
  matrix: Sparse,
  trace: Trace,
  { thermal, seconds }: { thermal: number; seconds: number },
  report: Report,
): Traced | Extent {
  const [{ beta, times, tolerance }, { size }, [bottom, top]] = [trace, matrix, boundsOf(matrix)];
  const duration = times[times.length - 1];
  const extentOf = (count: number): Extent => ({
    size,
    elements: matrix.values.length,
    phase: (top - bottom) * duration,
    thermal: count,
  });
  const affords = (count: number): boolean =>
    4 * count < size &&
    sparseSeconds(extentOf(count)) < denseSeconds(extentOf(count)) &&
    isWithin(extentOf(count), seconds);
  const lowest = lowestStates(engine, matrix, { beta, aim: SEARCH * tolerance, count: thermal }, affords);
  const isDense = typeof lowest === "number";
  if (isDense && denseSeconds(extentOf(lowest)) > seconds) return extentOf(lowest);
  const found = isDense ? allStates(engine, matrix) : lowest;
  const weights = boltzmannWeights(found.energies, beta);
  // Where all states are at hand, more of them cost little.
  const [count, omitted] = likeliest(weights, UNLIKELY * tolerance * (isDense ? 0.01 : 1));
  const terms = termsOf(trace, found.vectors.slice(0, count));
  // The lowest energy is an upper bound, if a close one.
  const floor = found.energies[0] - 0.01 * (top - found.energies[0]);
  const lines = isDense ? eigenstateLines(found, terms) : momentLines(matrix, [floor, top], duration, terms, report);
  return {
    series: seriesOf(found.energies, lines, trace),
    error: found.error + omitted,
    thermal: isDense ? likeliest(weights, 0.05 * SEARCH * tolerance)[0] + BUNDLE : weights.length,
  };
}
