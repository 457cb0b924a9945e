import type { Engine } from "../../engine/engine.js";
import type { PotentialSpec } from "../../engine/potential.js";
import { quantity, wholeNumber } from "../../job/fields.js";
import { atomic, type Quantity } from "../../job/units.js";
import { formulaModel } from "../formula-model.js";
import type { Defaults, Extent, Model } from "../model.js";
import { splinePotential } from "../spline.js";
import { contract, type ParticlePair } from "./contraction.js";
import { lowestStateCurves } from "./lowest-states.js";

const KNOTS = 301;

export const sharedFields = {
  states: wholeNumber(1, 12)
    .default(4)
    .describe("The lowest adiabatic states, up to 12, which trajectories keep and results report."),
  protonMass: quantity("mass", "positive").default("1 amu").describe("Of a quantum proton."),
};

/** The collective coordinate R, in its harmonic potential. */
export interface Solvent {
  mass: number;
  frequency: number;
  center: number;
}

/** Two protons, or a proton and an electron, that follow a solvent coordinate (Fang and Hammes-Schiffer 1997). They are solved for each job. */
export function particlePairModel(
  system: ParticlePair,
  solvent: Solvent,
  states: number,
  defaults: Defaults & { boundary: Quantity },
  engine: Engine,
): Model {
  const { mass, center } = solvent;
  const stiffness = (mass * solvent.frequency ** 2) / 2;
  const coordinates = [{ name: "R", mass }];
  const build = ({ boundary, reach: asked, complete }: Extent): PotentialSpec => {
    const reach = boundary?.at || asked || atomic(defaults.boundary);
    const hamiltonian = contract(system, states, reach, engine);
    if (complete) {
      const { size, constant, linear } = hamiltonian;
      const formula = (i: number, j: number): string =>
        `${constant[i * size + j]} + ${linear[i * size + j]} * R${i === j ? ` + ${stiffness} * (R - ${center})^2` : ""}`;
      const potential = Array.from({ length: size }, (_, i) =>
        Array.from({ length: size }, (__, j) => formula(Math.min(i, j), Math.max(i, j))),
      );
      return formulaModel({ coordinates, constants: {}, potential }, {}).potential({ boundary });
    }
    const knots = Array.from({ length: KNOTS }, (_, k) => reach * ((2 * k) / (KNOTS - 1) - 1));
    const curves = lowestStateCurves(
      hamiltonian,
      states,
      knots,
      (position) => stiffness * (position - center) ** 2,
      engine,
    );
    return splinePotential({ states, mass }, knots, curves, { low: -reach, high: reach });
  };
  const built = new Map<string, PotentialSpec>();
  return {
    states,
    coordinates,
    adiabaticOnly: true,
    defaults: { ...defaults, scatteringBoundary: defaults.boundary },
    potential(extent = {}) {
      const key = [extent.boundary?.at, extent.boundary?.ends, extent.reach, Boolean(extent.complete)].join();
      const potential = built.get(key) ?? build(extent);
      built.set(key, potential);
      return potential;
    },
  };
}
