// Replaces a bath by a few exponentials with the same effect during the run.
import { Matrix, QrDecomposition } from "ml-matrix";
import type { Engine } from "../../engine/engine.js";
import type { Complex, Exponential } from "../../engine/hierarchy.js";
import type { Line } from "../../engine/master.js";
import { dot, espritOf, type Pole } from "./esprit.js";
import { cellIntegrals, responses, type Window } from "./spectrum.js";

export const MAX_EXPONENTIALS = 36;
const CELLS = { fewest: 64, most: 4000 };
/** Of the samples, in durations. Where their rank is too low for a close fit, longer ones tell more poles apart. */
const LENGTHS = [1, 2];
const TIMES = 14;
const MAX_GAPS = 40;
/** A change in the exponent of a decay moves a population by at most half as much. */
const ERROR_PER_MISFIT = 1 / 2;

export interface Fit {
  exponentials: Exponential[];
  /** What is too fast to matter otherwise, as its integral over positive times. */
  instant: Complex;
  /** The error that it may cause in the density matrix. */
  misfit: number;
}

/** One of the bath's `responses`, with the error that a unit change of it may cause. */
interface Sample {
  gap: number;
  time: number;
  weight: number;
}

/** The weighted responses to the real and to the imaginary part of the correlation function. */
interface Targets {
  samples: Sample[];
  values: Float64Array[];
}

export function countTerms(poles: Pole[]): number {
  return poles.reduce((sum, { frequency }) => sum + (frequency === 0 ? 1 : 2), 0);
}

function targetsOf(lines: Line[], range: number, { band, duration }: Window): Targets {
  const power = Math.log(Math.max(64, 2 * band * duration)) / Math.log(TIMES);
  const [samples, values] = [[] as Sample[], [[], []] as number[][]];
  for (let index = 1; index <= TIMES; index++) {
    const time = duration * (index / TIMES) ** power;
    const count = Math.min(MAX_GAPS, Math.ceil((band * time) / 2) + 1);
    const gaps = Array.from({ length: count + 1 }, (_, place) => (band * place) / count);
    const parts = responses(lines, gaps, time);
    for (const [place, gap] of gaps.entries()) {
      // What has decayed can no longer err, so a large exponent counts by its relative error.
      const weight = (ERROR_PER_MISFIT * range ** 2) / (1 + range ** 2 * Math.abs(parts[0][2 * place]));
      samples.push({ gap, time, weight });
      for (const [part, own] of parts.entries())
        values[part].push(weight * own[2 * place], weight * own[2 * place + 1]);
    }
  }
  return { samples, values: values.map((own) => Float64Array.from(own)) };
}

/** The weighted responses to `exp(-(decay + i frequency) t)`. */
function responsesTo(decay: number, frequency: number, samples: Sample[]): Float64Array {
  const column = new Float64Array(2 * samples.length);
  for (let at = 0; at < samples.length; at++) {
    const { gap, time, weight } = samples[at];
    const x = -decay * time;
    const y = (gap - frequency) * time;
    const size = x * x + y * y;
    const scale = weight * time * time;
    // (exp(z) - 1 - z) / z^2 for z = x + iy.
    const re = Math.exp(x) * Math.cos(y) - 1 - x;
    const im = Math.exp(x) * Math.sin(y) - y;
    const a = x * x - y * y;
    const b = 2 * x * y;
    column[2 * at] = scale * (size < 1e-6 ? 1 / 2 + x / 6 + a / 24 : (re * a + im * b) / size ** 2);
    column[2 * at + 1] = scale * (size < 1e-6 ? y / 6 + b / 24 : (im * a - re * b) / size ** 2);
  }
  return column;
}

/** Those to a pole's cosine, and to its sine if it has one. */
function columnsOf({ decay, frequency }: Pole, samples: Sample[]): Float64Array[] {
  const forward = responsesTo(decay, frequency, samples);
  if (frequency === 0) return [forward];
  const backward = responsesTo(decay, -frequency, samples);
  const cosine = forward.map((value, at) => (value + backward[at]) / 2);
  const sine = forward.map((_, at) => ((at % 2 ? 1 : -1) * (forward[at ^ 1] - backward[at ^ 1])) / 2);
  return [cosine, sine];
}

/** Least squares, with a penalty on each column's share: large amplitudes that cancel would need a deep hierarchy. */
function amplitudesOf(columns: Float64Array[], targets: Float64Array[], ridge: number): number[][] {
  const [length, norms] = [targets[0].length, columns.map((column) => Math.sqrt(dot(column, column)))];
  const [basis, wanted] = [columns.length, targets.length].map((count) => new Matrix(length + columns.length, count));
  for (const [place, column] of columns.entries()) {
    for (let at = 0; at < length; at++) basis.set(at, place, column[at] / norms[place]);
    basis.set(length + place, place, ridge);
  }
  for (const [place, target] of targets.entries())
    for (let at = 0; at < length; at++) wanted.set(at, place, target[at]);
  return new QrDecomposition(basis).solve(wanted).divColumnVector(norms).transpose().to2DArray();
}

function fitted(poles: Pole[], { samples, values }: Targets, allowed: number): Fit {
  const instant = Float64Array.from(samples.flatMap(({ time, weight }) => [weight * time, 0]));
  const columns = [instant, ...poles.flatMap((pole) => columnsOf(pole, samples))];
  const ridge = Math.min(0.01, allowed / Math.sqrt(dot(values[0], values[0]) + dot(values[1], values[1])) / 4);
  let [real, imaginary] = amplitudesOf(columns, values, ridge);
  // White noise of a negative strength would make the hierarchy unstable.
  if (real[0] < 0) real = [0, ...(poles.length > 0 ? amplitudesOf(columns.slice(1), [values[0]], ridge)[0] : [])];
  const [a, b] = [real, imaginary].map((amplitudes, part) => {
    const rest = values[part].slice();
    for (const [place, column] of columns.entries())
      for (let at = 0; at < rest.length; at++) rest[at] -= amplitudes[place] * column[at];
    return rest;
  });
  let misfit = 0;
  for (let at = 0; at < a.length; at += 2)
    for (const sign of [-1, 1])
      misfit = Math.max(misfit, Math.hypot(a[at] - sign * b[at + 1], a[at + 1] + sign * b[at]));
  let place = 0;
  const next = (): Complex => [real[place], imaginary[place++]];
  return {
    instant: next(),
    exponentials: poles.map((pole) => ({ ...pole, cosine: next(), sine: pole.frequency === 0 ? [0, 0] : next() })),
    misfit,
  };
}

/** The frequency above which all lines together could change a coherence by no more than `allowed`. */
function highestThatMatters(lines: Line[], range: number, allowed: number): number {
  let sum = 0;
  for (const { frequency, even } of lines.toSorted((a, b) => b.frequency - a.frequency)) {
    sum += even * (range / frequency) ** 2;
    if (sum > allowed) return frequency;
  }
  return 0;
}

/** Each line as an undamped oscillation. */
export function unfitted(lines: Line[]): Fit {
  const exponentials = lines.map(
    ({ frequency, even, odd }): Exponential => ({ decay: 0, frequency, cosine: [even, 0], sine: [0, -odd] }),
  );
  return { exponentials, instant: [0, 0], misfit: 0 };
}

/** The fewest exponentials, up to `most`, whose misfit is within `allowed`, for an operator whose eigenvalues span `range`. */
export function fitBath(
  engine: Engine,
  lines: Line[],
  window: Window,
  { range, allowed, most }: { range: number; allowed: number; most: number },
): Fit | undefined {
  const { band, duration } = window;
  const rate = Math.max(2 * band, highestThatMatters(lines, range, allowed) / 1.5);
  const cells = Math.min(CELLS.most, Math.max(CELLS.fewest, Math.ceil(rate * duration)));
  const cell = duration / cells;
  const targets = targetsOf(lines, range, window);
  for (const length of LENGTHS) {
    const polesOf = espritOf(engine, cellIntegrals(lines, cell, length * cells), most);
    for (let count = 1, poles = polesOf(count); poles; poles = polesOf(++count)) {
      // Undamped modes may show as a slight growth, which does no harm within the run.
      const rates = poles.map(({ decay, frequency }) => ({
        decay: Math.max(decay / cell, -1 / duration),
        frequency: frequency / cell,
      }));
      const fit = fitted(rates, targets, allowed);
      if (fit.misfit <= allowed) return fit;
      if (count === most) return undefined;
    }
  }
  return undefined;
}
