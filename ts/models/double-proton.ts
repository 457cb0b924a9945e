import { quantity } from "../job/fields.js";
import { atomic } from "../job/units.js";
import { defineModel } from "./model.js";
import { particlePairModel, sharedFields } from "./protons/model.js";
import type { Particle } from "./protons/particle.js";

/** Fang and Hammes-Schiffer 1997, Eqs. 19-24, with the squares that Eq. 21 lacks. */
export const doubleProton = defineModel(
  {
    name: "double-proton",
    summary: "Two protons in double wells, one of them coupled to a solvent (Fang and Hammes-Schiffer 1997)",
    fields: {
      ...sharedFields,
      quadratic: quantity("stiffness").default(0.2521334).describe("a, of each proton's double well."),
      quartic: quantity("quarticStiffness", "positive").default(1.246514).describe("c, of each proton's double well."),
      solventCoupling: quantity("stiffness").default(0.03718633).describe("Between the first proton and the solvent."),
      protonCoupling: quantity("stiffness").default(0.006403743).describe("Between the two protons."),
      solventMass: quantity("mass", "positive").default("100 amu").describe("M."),
      solventFrequency: quantity("energy", "non-negative").default("100 cm-1").describe("ω."),
    },
  },
  (given, engine) => {
    const [mass, quadratic, quartic] = [given.protonMass, given.quadratic, given.quartic].map(atomic);
    const [solventCoupling, protonCoupling] = [given.solventCoupling, given.protonCoupling].map(atomic);
    // The wells, and a few of a quartic oscillator's own lengths beyond them.
    const half = Math.sqrt(Math.max(0, quadratic) / quartic) + 3 * (mass * quartic) ** (-1 / 6);
    const proton: Particle = {
      name: "proton",
      mass,
      potential: (r) => (-quadratic * r ** 2) / 2 + (quartic * r ** 4) / 4,
      range: [-half, half],
      levels: 8,
    };
    return particlePairModel(
      {
        particles: [proton, proton],
        interaction: (first, second) => protonCoupling * first * second,
        solventCoupling: (first) => solventCoupling * first,
      },
      { mass: atomic(given.solventMass), frequency: atomic(given.solventFrequency), center: 0 },
      given.states,
      {
        initial: {
          state: 0,
          basis: "adiabatic",
          nuclei: { kind: "wavepacket", position: -0.25, momentum: 40, width: 0.0408248 },
        },
        boundary: "0.2 angstrom",
        end: 10_000,
      },
      engine,
    );
  },
);
