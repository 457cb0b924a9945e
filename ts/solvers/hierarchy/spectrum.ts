// A bath's correlation function as a sum over frequencies, and the integrals of it that set its effect on a system.
import type { Engine } from "../../engine/engine.js";
import type { Line } from "../../engine/master.js";
import type { Mode } from "../../engine/potential.js";
import { type Density, densityAt, knotsOf } from "../../models/spectral-density.js";
import { gaussLegendre } from "../gauss-legendre.js";
import type { Bath } from "./system.js";

/** The run that the lines must serve: its length, and the widest gap of the states. */
export interface Window {
  beta: number;
  duration: number;
  band: number;
  /** The first time at which the lines must hold, if that is not a share of the others. */
  earliest?: number;
}

const ORDER = 12;
/** A panel of `ORDER` nodes integrates an oscillation through so many radians to nine digits. */
const RADIANS = 16;
/** Panels halve in width so many times towards zero, where the thermal factor changes. */
const OCTAVES = 8;
/** An oscillation fades at this phase, counted from where the density turns smooth. */
const FADING_PHASE = 60;
/** A formula is followed this far past its features. A Debye tail holds the inverse as its share of the reorganisation. */
const REACH = 1e8;
/** Of the shortest time that is asked for, over the window's `1 / band` or duration. */
const SHORTEST = 1e-3;

/** The reorganisation energy for an operator of unit size. */
export function reorganizationOf({ densities, modes }: Pick<Bath, "densities" | "modes">): number {
  const smooth = densities.reduce((sum, { reorganization }) => sum + reorganization, 0);
  return modes.reduce((sum, { mass, frequency, coupling }) => sum + (coupling / frequency) ** 2 / (2 * mass), smooth);
}

function lineOf(frequency: number, odd: number, beta: number, fading = 0): Line {
  return { frequency, even: odd / Math.tanh((beta * frequency) / 2), odd, fading };
}

export function modeLines(modes: Mode[], beta: number): Line[] {
  return modes.map(({ mass, frequency, coupling }) => lineOf(frequency, coupling ** 2 / (2 * mass * frequency), beta));
}

/** Where J has no more kinks or peaks, and the frequencies below that between which it is smooth. */
function featuresOf(density: Density): { last: number; knots: number[] } {
  if (density.kind === "table") return { last: density.highest, knots: knotsOf(density) };
  if (density.kind !== "brownian") return { last: 0, knots: [] };
  const last = 2 * density.frequency;
  return { last, knots: knotsOf({ ...density, highest: last }) };
}

/** The ends of the panels of the quadrature, and the frequency from which oscillations fade. */
function panelsOf(density: Density, { duration, band, earliest }: Window): { edges: number[]; smooth: number } {
  const [{ last, knots }, width] = [featuresOf(density), RADIANS / duration];
  const smooth = density.kind === "table" ? last : Math.max(last, 1.5 * band, width);
  const scale = "cutoff" in density ? density.cutoff : last;
  const edges = [0, ...knots, smooth];
  for (let edge = width; edge < smooth; edge += width) edges.push(edge);
  for (let edge = Math.min(width, smooth); edge > Math.min(width, scale) / 2 ** OCTAVES; edge /= 2) edges.push(edge);
  if (density.kind !== "table") {
    const end = density.kind === "ohmic" ? 30 * scale : REACH * scale;
    const faded = earliest
      ? (2 * FADING_PHASE) / earliest
      : (2 * FADING_PHASE * Math.max(band, 1 / duration)) / SHORTEST;
    for (let edge = smooth; edge < end; edges.push(edge))
      edge += edge > faded ? 3 * edge : Math.min(edge, Math.max(width, (edge - smooth) / 6));
  }
  return { edges: [...new Set(edges)].sort((a, b) => a - b), smooth };
}

/** About how many lines `linesOf` gives, without making them. */
export function countLines(
  { densities, modes }: Pick<Bath, "densities" | "modes">,
  { duration, band }: Window,
): number {
  return densities.reduce((sum, own) => sum + Math.max(featuresOf(own).last, 1.5 * band) * duration, modes.length);
}

export function linesOf(
  engine: Engine,
  { densities, modes }: Pick<Bath, "densities" | "modes">,
  window: Window,
): Line[] {
  const [narrow, wide] = [3, ORDER].map((order) => gaussLegendre(order, engine));
  const continuous = densities.flatMap((density) => {
    const { edges, smooth } = panelsOf(density, window);
    return edges.slice(1).flatMap((end, index) => {
      const [start, width] = [edges[index], end - edges[index]];
      // The many short pieces of a table need few nodes each.
      return (width * window.duration < 0.5 && width < start / 10 ? narrow : wide).map(({ node, weight }) => {
        const frequency = start + node * width;
        const odd = (densityAt(density, frequency) * weight * width) / Math.PI;
        return lineOf(frequency, odd, window.beta, Math.max(0, frequency - smooth) / FADING_PHASE);
      });
    });
  });
  return [...continuous, ...modeLines(modes, window.beta)].filter(({ odd }) => odd > 0);
}

function envelope(fading: number, time: number): number {
  const square = fading * time * fading * time;
  return square === 0 ? 1 : square > 6 ? 0 : Math.exp(-square * square);
}

/**
 * The integral of `(time - s) f(s) exp(i gap s)` from 0 to `time`: what the bath does in second order to a transition
 * across `gap`. The two rows are for the real and the imaginary part of the correlation function as `f`. Each has the
 * real and the imaginary part for each gap.
 */
export function responses(lines: Line[], gaps: number[], time: number): [Float64Array, Float64Array] {
  const [real, imaginary] = [new Float64Array(2 * gaps.length), new Float64Array(2 * gaps.length)];
  const [cosines, sines] = [Math.cos, Math.sin].map((part) => Float64Array.from(gaps, (gap) => part(gap * time)));
  const half = (time * time) / 2;
  for (const { frequency, even, odd, fading } of lines) {
    const size = envelope(fading, time);
    const phase = size > 0 ? frequency * time : 0;
    for (let sign = -1; sign <= 1; sign += 2) {
      const cosine = size * Math.cos(phase);
      const sine = sign * size * Math.sin(phase);
      for (let at = 0; at < gaps.length; at++) {
        const x = (gaps[at] + sign * frequency) * time;
        const square = x * x;
        const isSmall = square < 1e-4;
        const re = isSmall ? 0.5 - square / 24 : (1 - cosines[at] * cosine + sines[at] * sine) / square;
        const im = isSmall ? x / 6 - (x * square) / 120 : (x - sines[at] * cosine - cosines[at] * sine) / square;
        real[2 * at] += half * even * re;
        real[2 * at + 1] += half * even * im;
        imaginary[2 * at] -= sign * half * odd * im;
        imaginary[2 * at + 1] += sign * half * odd * re;
      }
    }
  }
  return [real, imaginary];
}

/**
 * The real and the imaginary part of the correlation function, integrated over two cells of time that lie 1, 2, ...
 * `count` cells apart. These stay finite where the function itself diverges at time 0, and have the same exponents.
 */
export function cellIntegrals(lines: Line[], cell: number, count: number): Float64Array[] {
  const [real, imaginary] = [new Float64Array(count), new Float64Array(count)];
  for (const { frequency, even, odd, fading } of lines) {
    const [turnCosine, turnSine] = [Math.cos(frequency * cell), Math.sin(frequency * cell)];
    const curvature = -4 * Math.sin((frequency * cell) / 2) ** 2;
    const [a, b] = [-even / frequency ** 2, odd / frequency ** 2];
    let [cosine, sine, before, now] = [turnCosine, turnSine, 1, envelope(fading, cell)];
    for (let apart = 1; apart <= count && before > 0; apart++) {
      // The second difference of the envelope times the oscillation, in a form that does not cancel.
      const after = envelope(fading, (apart + 1) * cell);
      const along = (after + before - 2 * now) * turnCosine + now * curvature;
      const across = (after - before) * turnSine;
      real[apart - 1] += a * (along * cosine - across * sine);
      imaginary[apart - 1] += b * (along * sine + across * cosine);
      const turned = cosine * turnCosine - sine * turnSine;
      sine = sine * turnCosine + cosine * turnSine;
      cosine = turned;
      before = now;
      now = after;
    }
  }
  return [real, imaginary];
}

/** The most by which a coherence that only dephases differs in size between two baths, whose operators span `range`. */
export function dephasingDistance(baths: [Line[], Line[]], range: number, duration: number): number {
  const differences = Array.from({ length: 100 }, (_, index) => {
    const time = duration * ((index + 1) / 100) ** 2;
    const [first, second] = baths.map((lines) => Math.exp(-(range ** 2) * responses(lines, [0], time)[0][0]));
    return Math.abs(first - second);
  });
  return Math.max(...differences);
}
