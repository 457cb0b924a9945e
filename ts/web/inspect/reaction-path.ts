// Many harmonic modes seen along one line: from the minimum of one diabatic state to that of another.
import { coordinateCount, type VibronicPotential } from "../../engine/potential.js";

export interface ReactionPath {
  /** The state whose minimum is at 1. That of the first is at 0. */
  target: number;
  /** A model of one mode, whose energies are those of the whole along the line. */
  model: { name: "vibronic"; hamiltonian: number[][]; modes: { frequency: number; coupling: number[][] }[] };
}

function minimumOf(potential: VibronicPotential, state: number): number[] {
  const positions = new Array<number>(coordinateCount(potential)).fill(0);
  for (const { operator, modes } of potential.channels) {
    const slope = operator.find(({ row, column }) => row === state && column === state)?.value ?? 0;
    for (const { coordinate, mass, frequency, coupling } of modes)
      positions[coordinate] = (-slope * coupling) / (mass * frequency ** 2);
  }
  return positions;
}

/** To the state with the largest reorganisation energy from `state`; none if all share one minimum. */
export function reactionPath(potential: VibronicPotential, state: number): ReactionPath | undefined {
  const { states, constant, channels } = potential;
  const modes = channels.flatMap((channel) => channel.modes);
  const spring = (a: number[], b: number[]): number =>
    modes.reduce((sum, { coordinate: c, mass, frequency }) => sum + mass * frequency ** 2 * a[c] * b[c], 0);
  const origin = minimumOf(potential, state);
  let [target, direction, stiffness] = [state, origin, 0];
  for (let other = 0; other < states; other++) {
    const shift = minimumOf(potential, other).map((position, c) => position - origin[c]);
    const own = spring(shift, shift);
    if (own > stiffness * (1 + 1e-9)) [target, direction, stiffness] = [other, shift, own];
  }
  if (target === state) return undefined;
  const matrixAt = (positions: number[], diagonal: number, fixed: typeof constant): number[][] => {
    const matrix = Array.from({ length: states }, (_, row) => new Array<number>(states).fill(0).with(row, diagonal));
    const add = (elements: typeof constant, factor: number): void => {
      for (const { row, column, value } of elements) {
        matrix[row][column] += factor * value;
        matrix[column][row] = matrix[row][column];
      }
    };
    add(fixed, 1);
    for (const { operator, modes: own } of channels)
      add(
        operator,
        own.reduce((sum, { coordinate, coupling }) => sum + coupling * positions[coordinate], 0),
      );
    return matrix;
  };
  const hamiltonian = matrixAt(origin, spring(origin, origin) / 2, constant);
  const coupling = matrixAt(direction, spring(origin, direction), []);
  return { target, model: { name: "vibronic", hamiltonian, modes: [{ frequency: stiffness, coupling }] } };
}
