// Where a master equation's own assumptions fail.

import type { Line } from "../../engine/master.js";
import { pairs } from "../../engine/potential.js";
import { brief } from "../../job/errors.js";
import { responses } from "../hierarchy/spectrum.js";
import { sectorsOf } from "../hierarchy/system.js";
import type { MasterSolution } from "./converge.js";
import { diagonalOf, type MasterRequest } from "./request.js";

/** An eigenvalue below minus this is clearly negative. */
const NEGATIVE = 0.01;
/** Of Redfield's theory: the line-shape function after the baths' memory. */
const MOST_EXPONENT = 2;
/** Of Förster's: a coherence, which is at most a half, and the population that moves within the baths' memory. */
const [MOST_MIXING, MOST_MOVED] = [0.25, 0.25];

/** One over the frequency below which half of the reorganisation energy lies. */
function memoryOf(lines: Line[]): number {
  const rising = lines.toSorted((a, b) => a.frequency - b.frequency);
  let left = rising.reduce((sum, { odd, frequency }) => sum + odd / frequency, 0) / 2;
  for (const { odd, frequency } of rising) {
    left -= odd / frequency;
    if (left <= 0) return 1 / frequency;
  }
  return 0;
}

/** The small parameter of Redfield's theory, for the coupled states whose baths differ most. Pure dephasing has none. */
function bathExponent({ equation: { states, hamiltonian, baths, spectra }, end }: MasterRequest): number {
  const shapes = spectra.map(({ lines }) =>
    Math.hypot(...responses(lines, [0], Math.min(end, memoryOf(lines))).map(([re]) => re)),
  );
  const sectors = sectorsOf([...hamiltonian, ...baths.flatMap(({ operator }) => operator)], states);
  const coupled = pairs(states, 1).filter(([i, j]) => sectors[i] === sectors[j]);
  const exponents = new Float64Array(states * states);
  for (const { operator, spectrum } of baths) {
    const diagonal = diagonalOf(operator, states);
    for (const [i, j] of coupled) exponents[i * states + j] += (diagonal[i] - diagonal[j]) ** 2 * shapes[spectrum];
    for (const { row, column, value } of operator)
      if (row !== column) exponents[row * states + column] += 4 * value ** 2 * shapes[spectrum];
  }
  return exponents.reduce((most, own) => Math.max(most, own));
}

function redfieldWarnings(request: MasterRequest): string[] {
  const exponent = bathExponent(request);
  if (exponent <= MOST_EXPONENT) return [];
  return [
    `The bath is too strong or too slow for redfield: within its memory the line-shape function of two coupled states reaches ${brief(exponent)}, and the theory needs well under 1. Compare with exact, or with forster if the electronic coupling is weak.`,
  ];
}

function forsterWarnings({ equation: { spectra }, end }: MasterRequest, { mixing, flux }: MasterSolution): string[] {
  if (mixing > MOST_MIXING)
    return [
      `The electronic coupling is too strong for forster: it builds a coherence of ${brief(mixing)} before the bath dephases it, and the theory needs well under 0.5. Compare with exact, or with redfield if the bath is weak.`,
    ];
  const memory = spectra.reduce((most, { lines }) => Math.max(most, memoryOf(lines)), 0);
  if (flux * Math.min(end, memory) <= MOST_MOVED) return [];
  return [
    `The transfer outruns the bath: it takes about ${brief(1 / flux)} a.u. and the bath relaxes in ${brief(memory)}, but forster takes the bath to be in equilibrium after each jump. Compare with exact or a trajectory method.`,
  ];
}

export function assumptionWarnings(request: MasterRequest, solution: MasterSolution): string[] {
  const [{ theory }, { value, time }] = [request.equation, solution.lowest];
  const warnings = theory === "redfield" ? redfieldWarnings(request) : forsterWarnings(request, solution);
  if (value >= -NEGATIVE) return warnings;
  return [
    ...warnings,
    `The density matrix of ${theory} loses positivity: ${brief(time)} a.u. after the start it has an eigenvalue of ${brief(value)}, so it is wrong by at least that much. Compare with exact.`,
  ];
}
