// The Hamiltonian of harmonic modes in their number states with Σ n / N ≤ 1, for each mode's extent N.
import { displacementOf, occupationCount, squeezingOf } from "../number-basis/size.js";
import type { Expansion } from "../number-basis/terms.js";
import { type Sparse, sparseOf } from "./sparse.js";
import type { Extent } from "./trace.js";

export interface NumberBasis {
  kind: "number";
  expansion: Expansion;
  /** Of the first basis. */
  extents: number[];
}

/** The first basis holds each mode's thermal levels about any minimum. */
export function numberBasisOf(expansion: Expansion, beta: number, tolerance: number): NumberBasis {
  const [all, tail] = [[...Array(expansion.states).keys()], Math.log(1 / tolerance)];
  const extents = expansion.modes.map(({ frequency }, mode) => {
    const [shifted, thermal] = [displacementOf(expansion, mode, all) ** 2, tail / beta / frequency];
    return squeezingOf(expansion, mode, all) * (2 + thermal + shifted + Math.sqrt(shifted * (tail + thermal)));
  });
  return { kind: "number", expansion, extents };
}

/** Each mode gains at least a level, so that no two bases agree for want of a change. */
export function extentsAt(basis: NumberBasis, level: number): number[] {
  if (level === 0) return basis.extents;
  const extents = extentsAt(basis, level - 1);
  return extents.map((extent) => Math.max(extent + 1, extent * 1.7 ** (1 / extents.length)));
}

function occupationsOf([extent, ...others]: number[], room = 1): number[][] {
  if (extent === undefined) return [[]];
  const levels = Array.from({ length: Math.floor(room * extent + 1e-9) + 1 }, (_, n) => n);
  return levels.flatMap((n) => occupationsOf(others, room - n / extent).map((rest) => [n, ...rest]));
}

/** Exact where that is quick. The formula counts too many where a mode has no excited level. */
export function countOccupations(extents: number[]): number {
  const excited = extents.filter((extent) => extent >= 1);
  const rough = occupationCount(excited);
  return rough < 2e4 ? occupationsOf(excited).length : rough;
}

/** Without building the matrix. */
export function guessedExtent(basis: NumberBasis, level: number, duration: number): Omit<Extent, "thermal"> {
  const [{ states, modes, terms }, extents] = [basis.expansion, extentsAt(basis, level)];
  const occupations = countOccupations(extents);
  const elements = terms.reduce((sum, term) => sum + 2 ** term.modes.length * term.operator.length, states);
  const spread = Math.max(0, ...modes.map(({ frequency }, mode) => frequency * extents[mode]));
  return { size: states * occupations, elements: occupations * elements, phase: 2 * spread * duration };
}

export function numberHamiltonian({ states, modes, terms }: Expansion, extents: number[]): Sparse {
  const occupations = occupationsOf(extents);
  // A term raises a mode by two levels at the most, which must not carry into the next digit.
  const strides = extents.map((_, mode) => extents.slice(0, mode).reduce((all, own) => all * Math.floor(own + 4), 1));
  const keys = occupations.map((quanta) => quanta.reduce((sum, n, mode) => sum + n * strides[mode], 0));
  const places = new Map(keys.map((key, at) => [key, at]));
  const couplings = Array.from({ length: states }, (_, state) =>
    terms
      .map((term) => ({
        ...term,
        operator: term.operator.filter(({ row, column }) => row === state || column === state),
      }))
      .filter(({ operator }) => operator.length > 0),
  );
  return sparseOf(states * occupations.length, (index, add) => {
    const [from, state] = [Math.floor(index / states), index % states];
    const quanta = occupations[from];
    const energy = quanta.reduce((sum, n, mode) => sum + n * modes[mode].frequency, 0);
    add(index, energy);
    const apply = (term: Expansion["terms"][number], depth: number, key: number, factor: number): void => {
      if (depth === term.modes.length) {
        const to = places.get(key);
        if (to === undefined) return;
        for (const { row, column, value } of term.operator) add(to * states + row + column - state, factor * value);
        return;
      }
      const mode = term.modes[depth];
      const n = quanta[mode];
      for (const m of n > 0 ? [n - 1, n + 1] : [1]) {
        quanta[mode] = m;
        apply(term, depth + 1, key + (m - n) * strides[mode], factor * Math.sqrt(Math.max(n, m) / 2));
      }
      quanta[mode] = n;
    };
    for (const term of couplings[state]) apply(term, 0, keys[from], 1);
  });
}
