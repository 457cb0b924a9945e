// The matrix mu rho is no state. These are the states, and the operators, whose traces add up to Tr[mu(t) mu rho].
import type { OperatorElement } from "../../engine/engine.js";
import type { Complex } from "../../engine/hierarchy.js";
import type { Model } from "../../models/model.js";
import { raised } from "../../models/raised.js";
import type { ProductStart } from "../../problem/problem.js";
import { joinedStates } from "../../solvers/number-basis/terms.js";
import { type Absorber, occupied, type Transition } from "./absorber.js";

const PHASES: Complex[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

interface Coherence {
  start: ProductStart;
  operator: OperatorElement[];
}

/** The state (from + phase to) / √2 holds the coherence |to><from| times phase / 2, which `factor` makes up for. */
function superposed(start: ProductStart, transition: Transition, [re, im]: Complex, factor: number): Coherence {
  const { from, to, size, dipole, weight } = transition;
  const amplitudes = from.map(([a, b], state): Complex => {
    const [c, d] = to[state];
    return [(a + re * c - im * d) * Math.SQRT1_2, (b + re * d + im * c) * Math.SQRT1_2];
  });
  const operator = dipole.flatMap(({ row, column, value }) => {
    const scale = factor * weight * size * value;
    const element = { row, column, re: scale * re, im: -scale * im };
    return row === column ? element : [element, { ...element, row: column, column: row }];
  });
  return { start: { ...start, amplitudes, state: undefined, levels: undefined }, operator };
}

/** The system's spectrum lies lower by `frame`, which is the optical `gap` wherever that can be shifted out. */
export function coherencesOf(
  { system, start, transitions }: Absorber,
  gap: number,
): { system: Model; coherences: Coherence[]; frame: number } {
  const starts = transitions.flatMap(({ from }) => occupied(from));
  const lower = joinedStates(system.potential(), starts);
  if (transitions.some(({ to }) => occupied(to).some((state) => lower.includes(state)))) {
    // The potential mixes the two sides, so only a cycle of the phase can tell the coherence from the rest.
    const coherences = transitions.flatMap((own) => PHASES.map((phase) => superposed(start, own, phase, 1 / 2)));
    return { system, coherences, frame: 0 };
  }
  // The block between the lower states and the others moves by itself, and their gap only turns its phase.
  const coherences = transitions.map((own) => {
    const whole = superposed(start, own, PHASES[0], 2);
    const operator = whole.operator.filter(({ row, column }) => lower.includes(row) && !lower.includes(column));
    return { ...whole, operator };
  });
  return { system: raised(system, lower, gap), coherences, frame: gap };
}
