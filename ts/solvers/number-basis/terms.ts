// A vibronic model in dimensionless coordinates, q = x √(m ω), each measured from an origin that suits a number basis.
import type { VibronicTerm } from "../../engine/number-basis.js";
import {
  type Element,
  elementOf,
  type PotentialSpec,
  quadraticOf,
  type VibronicPotential,
  varyingOf,
} from "../../engine/potential.js";
import { diagonalElements } from "../../models/matrix.js";

/** H = Σ ω n + the terms. */
export interface Expansion {
  states: number;
  /** `scale` turns x into q, and `origin` is in q. */
  modes: { frequency: number; scale: number; origin: number }[];
  terms: VibronicTerm[];
}

/** The states that the potential joins to these, and they themselves. */
export function joinedStates(potential: PotentialSpec, from: number[]): number[] {
  const links = [...potential.constant.filter(({ value }) => value !== 0), ...varyingOf(potential)];
  const found = new Set(from);
  for (const state of found)
    for (const { row, column } of links) if (row === state || column === state) found.add(row).add(column);
  return [...found];
}

/** Sums the terms that have the same modes. */
class Terms {
  private readonly sums: Map<string, { modes: number[]; elements: Map<string, Element> }> = new Map();

  add(modes: number[], operator: Element[], factor: number): void {
    const key = modes.toSorted().join();
    const term = this.sums.get(key) ?? { modes, elements: new Map() };
    this.sums.set(key, term);
    for (const { row, column, value } of operator) {
      const before = term.elements.get(`${row} ${column}`)?.value ?? 0;
      term.elements.set(`${row} ${column}`, { row, column, value: before + factor * value });
    }
  }

  list(): VibronicTerm[] {
    return [...this.sums.values()]
      .map(({ modes, elements }) => ({ modes, operator: [...elements.values()].filter(({ value }) => value !== 0) }))
      .filter(({ operator }) => operator.length > 0);
  }
}

/** Each origin lies midway between the minima of the `visited` states, where the fewest levels reach them all. */
export function expansionOf(potential: VibronicPotential, visited: number[]): Expansion {
  const { states, constant, channels } = potential;
  const [identity, terms] = [diagonalElements(new Array(states).fill(1)), new Terms()];
  const modes: Expansion["modes"] = [];
  /** Adds `operator` times the product of the model's own coordinates `factors`. */
  const add = (factors: number[], operator: Element[], factor: number, shifted: number[] = []): void => {
    if (factors.length === 0) {
      terms.add(shifted, operator, factor);
      return;
    }
    const [mode, ...rest] = factors;
    add(rest, operator, factor / modes[mode].scale, [...shifted, mode]);
    add(rest, operator, (factor * modes[mode].origin) / modes[mode].scale, shifted);
  };
  add([], constant, 1);
  for (const { operator, modes: own } of channels)
    for (const { coordinate, mass, frequency, coupling } of own) {
      const scale = Math.sqrt(mass * frequency);
      const minima = visited.map((state) => (-coupling * elementOf(operator, state, state)) / scale / frequency);
      const origin = (Math.min(...minima) + Math.max(...minima)) / 2;
      modes[coordinate] = { frequency, scale, origin };
      add([coordinate], operator, coupling);
      terms.add([coordinate], identity, frequency * origin);
      terms.add([], identity, (frequency * (1 + origin ** 2)) / 2);
    }
  for (const { modes: pair, operator } of quadraticOf(potential)) add(pair, operator, 1);
  return { states, modes, terms: terms.list() };
}

/** The matrix of the term that has exactly these modes. */
export function operatorOf({ terms }: Expansion, ...modes: number[]): Element[] {
  return terms.find((term) => term.modes.join() === modes.join())?.operator ?? [];
}
