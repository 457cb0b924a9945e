// From a problem to the baths of the hierarchy, as the model's modes or as the continuum that they sample.
import type { Engine } from "../../engine/engine.js";
import type { Channel, Element, VibronicPotential } from "../../engine/potential.js";
import { brief } from "../../job/errors.js";
import type { Continuum } from "../../models/continuum.js";
import { diagonalElements } from "../../models/matrix.js";
import type { Obstacle } from "../solver.js";
import { dephasingDistance, linesOf, modeLines, reorganizationOf } from "./spectrum.js";
import { type Bath, type BathProblem, spreadOf } from "./system.js";

const FEW_STATES = 3;

export const NO_CONTINUUM: Obstacle = {
  path: ["method", "bath"],
  reason: "continuum needs a bath with a spectral density, and this model has only discrete modes",
};

export function coupledChannels({ channels }: VibronicPotential): Channel[] {
  return channels.filter(({ operator }) => operator.length > 0);
}

/**
 * Attaches baths that are thermal about their minima on the state `center`. Modes are measured from the middle of the
 * states' minima, which keeps the hierarchy shallow, unless that would fill the sparse operators of many states.
 */
export function attached(
  potential: VibronicPotential,
  continuum: Continuum | undefined,
  center: number | undefined,
): Pick<BathProblem, "states" | "hamiltonian" | "baths"> {
  const [{ states }, forces] = [potential, [] as Element[]];
  const baths = coupledChannels(potential).map(({ operator, modes }, index): Bath => {
    const own = continuum?.channels[index];
    const parts = { densities: own?.densities.map(({ density }) => density) ?? [], modes: own?.discrete ?? modes };
    const slopes = new Array<number>(states).fill(0);
    for (const { row, column, value } of operator) if (row === column) slopes[row] = value;
    const middle = continuum || states > FEW_STATES ? 0 : (Math.min(...slopes) + Math.max(...slopes)) / 2;
    const reorganization = reorganizationOf(parts);
    forces.push(...operator.map((element) => ({ ...element, value: -2 * middle * reorganization * element.value })));
    return {
      ...parts,
      operator: [...operator, ...diagonalElements(slopes.map(() => -middle))],
      reorganization,
      displacement: (center === undefined ? 0 : slopes[center]) - middle,
    };
  });
  return { states, hamiltonian: [...(continuum ?? potential).constant, ...forces], baths };
}

/** Says how far the continuum lies from the modes, for the bath in which that is furthest. */
export function continuumWarning(
  engine: Engine,
  { channels }: Continuum,
  problem: Omit<BathProblem, "experiment">,
): string {
  const { baths, states, beta, times } = problem;
  const duration = times[times.length - 1] || 1;
  const known = new Map<string, { distance: number; share: number; modes: number }>();
  for (const [index, bath] of baths.entries()) {
    const [{ modes }, range] = [channels[index], spreadOf(engine, bath.operator, states)];
    const sampled = modeLines(modes, beta);
    const key = JSON.stringify([range, bath.densities, sampled]);
    if (bath.densities.length === 0 || known.has(key)) continue;
    const distance = dephasingDistance([linesOf(engine, bath, { beta, duration, band: 0 }), sampled], range, duration);
    const share = reorganizationOf({ densities: [], modes }) / bath.reorganization;
    known.set(key, { distance, share, modes: modes.length });
  }
  const [{ distance, share, modes }] = [...known.values()].sort((a, b) => b.distance - a.distance);
  return `exact took the bath as its continuum, and not as the ${modes} modes that trajectories use. Those hold ${brief(100 * share)}% of its reorganisation energy, and under them a coherence that only dephases would differ by up to ${brief(distance)} during this run. The error estimate leaves this out; more modes and a higher maxFrequency bring the two together.`;
}
