import { pairs } from "./potential.js";

export function perState(prefix: string, states: number): string[] {
  return Array.from({ length: states }, (_, state) => `${prefix}.${state}`);
}

/** What every method reports against time, in the order in which the engines record it. */
export function dynamicsSeries(states: number): string[] {
  const coherences = pairs(states, 1).flatMap(([i, j]) => [`coherence.${i}.${j}.re`, `coherence.${i}.${j}.im`]);
  return [
    ...perState("population.diabatic", states),
    ...perState("population.adiabatic", states),
    ...coherences,
    "energy",
  ];
}

/** Where the energy stands in `dynamicsSeries`. All that comes before it is a probability or a coherence. */
export function energyIndex(states: number): number {
  return states * (states + 1);
}

/** What a weighted method records of each trajectory: the squared Frobenius norm of its density matrix. */
export const SQUARED_WEIGHT = "squaredWeight";

/** Of a method that drops light or trapped branches. */
export const LOST_WEIGHT = "lostWeight";
