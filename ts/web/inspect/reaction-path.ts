// Many harmonic modes seen along one line: from the minimum of one diabatic state to that of another.
import { diabaticMinimum, type Element, pairs, type VibronicPotential } from "../../engine/potential.js";

export interface ReactionPath {
  /** The state whose minimum is at 1. That of the first is at 0. */
  target: number;
  /** Of one mode, whose energies are those of the whole along the line. */
  potential: VibronicPotential;
}

/** To the state with the largest reorganisation energy from `state`; none if all share one minimum. */
export function reactionPath(potential: VibronicPotential, state: number): ReactionPath | undefined {
  const { states, constant, channels } = potential;
  const modes = channels.flatMap((channel) => channel.modes);
  const spring = (a: number[], b: number[]): number =>
    modes.reduce((sum, { coordinate: c, mass, frequency }) => sum + mass * frequency ** 2 * a[c] * b[c], 0);
  const origin = diabaticMinimum(potential, state);
  let [target, direction, stiffness] = [state, origin, 0];
  for (let other = 0; other < states; other++) {
    const shift = diabaticMinimum(potential, other).map((position, c) => position - origin[c]);
    const own = spring(shift, shift);
    if (own > stiffness * (1 + 1e-9)) [target, direction, stiffness] = [other, shift, own];
  }
  if (target === state) return undefined;
  const matrixAt = (positions: number[], diagonal: number, fixed: Element[]): Element[] => {
    const sums = new Float64Array(states * states);
    const add = (elements: Element[], factor: number): void => {
      for (const { row, column, value } of elements) sums[row * states + column] += factor * value;
    };
    add(fixed, 1);
    for (const { operator, modes: own } of channels)
      add(
        operator,
        own.reduce((sum, { coordinate, coupling }) => sum + coupling * positions[coordinate], 0),
      );
    return pairs(states, 0)
      .map(([row, column]) => ({ row, column, value: sums[row * states + column] + (row === column ? diagonal : 0) }))
      .filter(({ value }) => value !== 0);
  };
  const channel = {
    operator: matrixAt(direction, spring(origin, direction), []),
    modes: [{ coordinate: 0, mass: stiffness, frequency: 1, coupling: 1 }],
  };
  const atOrigin = matrixAt(origin, spring(origin, origin) / 2, constant);
  return { target, potential: { kind: "vibronic", states, constant: atOrigin, channels: [channel] } };
}
