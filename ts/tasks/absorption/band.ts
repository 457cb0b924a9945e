// Where a spectrum lies, from the diabatic matrix where the nuclei start.
import type { Engine } from "../../engine/engine.js";
import type { Complex } from "../../engine/hierarchy.js";
import { type Element, elementOf, type PotentialSpec, pairs, quadraticOf } from "../../engine/potential.js";
import type { PhaseSpace } from "../../problem/problem.js";
import { scalesOf } from "../../problem/scales.js";
import { matrixAt } from "../../solvers/matrix-at.js";
import { joinedStates } from "../../solvers/number-basis/terms.js";
import { type Absorber, occupied } from "./absorber.js";

/** The band reaches past the vertical energies by so many deviations of the gap, quanta and relaxation energies. */
const REACH = { deviations: 7, quanta: 3, relaxations: 2 };
/** A free coordinate is probed so many of its deviations from its mean. */
const PROBE = 3;

export interface Band {
  /** The spectrum's area. */
  strength: number;
  /** About its mean and standard deviation. */
  centre: number;
  deviation: number;
  /** Next to nothing lies beyond these. */
  low: number;
  high: number;
}

/** What each of the nuclei's independent motions adds to the matrix, at one standard deviation. */
function fluctuationsOf(potential: PotentialSpec, { mean, spread }: PhaseSpace, engine: Engine): Element[][] {
  const scaled = (operator: Element[], size: number): Element[] =>
    operator.map((element) => ({ ...element, value: size * element.value }));
  if (potential.kind === "vibronic") {
    const linear = potential.channels.map(({ operator, modes }) => {
      const variance = modes.reduce((sum, { coordinate, coupling }) => sum + (coupling * spread[coordinate]) ** 2, 0);
      return scaled(operator, Math.sqrt(variance));
    });
    const quadratic = quadraticOf(potential).map(({ operator, modes: [i, j] }) =>
      scaled(operator, Math.SQRT2 * spread[i] * spread[j]),
    );
    return [...linear, ...quadratic];
  }
  const [{ states }, central] = [potential, matrixAt(engine, potential, mean)];
  return potential.masses.flatMap((_, c) =>
    [-PROBE, PROBE].map((away) => {
      const moved = matrixAt(engine, potential, mean.with(c, mean[c] + away * spread[c]));
      return pairs(states, 0).map(([row, column]) => {
        const at = row * states + column;
        return { row, column, value: (moved[at] - central[at]) / PROBE / Math.SQRT2 };
      });
    }),
  );
}

/** Of each state's gap to the state `origin`, and of its couplings. */
function variancesOf(fluctuations: Element[][], states: number, origin: number): number[] {
  const variances = new Array<number>(states).fill(0);
  for (const matrix of fluctuations) {
    const gaps = variances.map(() => -elementOf(matrix, origin, origin));
    for (const { row, column, value } of matrix) {
      if (row === column) gaps[row] += value;
      else for (const state of [row, column]) variances[state] += value ** 2;
    }
    for (const [state, gap] of gaps.entries()) variances[state] += gap ** 2;
  }
  return variances;
}

export function bandOf({ system, start, transitions }: Absorber, broadening: number, engine: Engine): Band {
  const [potential, { states }] = [system.potential(), system];
  const matrix = matrixAt(engine, potential, start.phaseSpace.mean);
  const levelOf = (state: number): number => matrix[state * (states + 1)];
  const couplingsOf = (state: number): number[] =>
    [...matrix.subarray(state * states, (state + 1) * states)].with(state, 0);
  const [lower, upper] = (["from", "to"] as const).map((side) =>
    joinedStates(
      potential,
      transitions.flatMap((transition) => occupied(transition[side])),
    ),
  );
  const variances = variancesOf(fluctuationsOf(potential, start.phaseSpace, engine), states, lower[0]);
  // Gershgorin's bounds on the eigenvalues.
  const [below, above] = [lower, upper].map((sector) =>
    sector.flatMap((state) => {
      const radius = couplingsOf(state).reduce((sum, value) => sum + Math.abs(value), 0);
      return [levelOf(state) - radius, levelOf(state) + radius];
    }),
  );
  const { frequencies, reorganization } = scalesOf(system, engine, start);
  const widest = Math.max(...[...lower, ...upper].map((state) => variances[state]));
  const margin =
    REACH.deviations * Math.sqrt(widest + broadening ** 2) +
    REACH.quanta * frequencies.highest +
    REACH.relaxations * reorganization;
  const meanIn = (ket: Complex[], value: (state: number) => number): number =>
    ket.reduce((sum, [re, im], state) => sum + (re ** 2 + im ** 2) * value(state), 0);
  const summed = (value: (gap: number, state: number) => number): number =>
    transitions.reduce((sum, { from, to, size, weight }) => {
      const origin = meanIn(from, levelOf);
      return sum + weight * size ** 2 * meanIn(to, (state) => value(levelOf(state) - origin, state));
    }, 0);
  const strength = summed(() => 1);
  const centre = summed((gap) => gap) / strength;
  const spread = summed(
    (gap, state) => (gap - centre) ** 2 + variances[state] + Math.hypot(...couplingsOf(state)) ** 2,
  );
  return {
    strength,
    centre,
    deviation: Math.sqrt(spread / strength + broadening ** 2),
    low: Math.min(...above) - Math.max(...below) - margin,
    high: Math.max(...above) - Math.min(...below) + margin,
  };
}
