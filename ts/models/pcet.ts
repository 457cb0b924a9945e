import erf from "@stdlib/math-base-special-erf";
import * as z from "zod";
import { JobError } from "../job/errors.js";
import { quantity } from "../job/fields.js";
import { atomic } from "../job/units.js";
import { defineModel } from "./model.js";
import { particlePairModel, sharedFields } from "./protons/model.js";
import type { Particle } from "./protons/particle.js";

const length = quantity("length");
const charge = quantity("number");

/** The Coulomb potential, softened within a bohr. */
function softCoulomb(distance: number): number {
  return distance === 0 ? 2 / Math.sqrt(Math.PI) : erf(distance) / distance;
}

/** Eq. 27, in the distance from the barrier: the quartic with its extremes at the three `wells`. */
function protonIn([first, top, second]: number[], barrier: number, mass: number): Particle {
  const [left, right] = [first - top, second - top];
  if (!(left < 0 && right > 0))
    throw new JobError(["model", "wells"], "must rise: the first well, the barrier, the second well");
  const scale = (12 * barrier) / (-(left ** 3) * (2 * right - left));
  const margin = 3 * (mass * scale) ** (-1 / 6);
  const potential = (r: number): number => {
    const y = r - top;
    return scale * y * y * ((y * y) / 4 - ((left + right) * y) / 3 + (left * right) / 2);
  };
  return { name: "proton", mass, potential, range: [first - margin, second + margin], levels: 16 };
}

/** Fang and Hammes-Schiffer 1997, Eqs. 25-30, with the donor at 0. */
export const pcet = defineModel(
  {
    name: "pcet",
    summary: "Proton-coupled electron transfer in a solvent (Fang and Hammes-Schiffer 1997)",
    fields: {
      ...sharedFields,
      barrier: quantity("energy", "positive").default(0.012).describe("Of the proton's quartic, above its first well."),
      wells: z
        .array(length)
        .length(3, "must hold the first well, the barrier and the second well")
        .default(() => [3.5, 4, 4.5])
        .describe("Its first minimum, its barrier and its second minimum."),
      distance: quantity("length", "positive").default(8).describe("d, from the donor to the acceptor."),
      electronCharge: charge.default(0.15).describe("Qₑ."),
      protonCharge: charge.default(0.15).describe("Qₚ."),
      donorCharge: charge.default(0.55).describe("Q_D."),
      acceptorCharge: charge.default(0.55).describe("Q_A."),
      protonSolventCoupling: quantity("stiffness").default(0.03).describe("Cₚ."),
      electronSolventCoupling: quantity("stiffness").default(0.004).describe("Cₑ."),
      protonSolventOrigin: length.default(0).describe("Rₚ, where the solvent exerts no force on the proton."),
      electronSolventOrigin: length.default(-0.6).describe("Rₑ, where it exerts none on the electron."),
      protonOrigin: length.default(4).describe("r₀, where the proton exerts no force on the solvent."),
      electronOrigin: length.default(4).describe("e₀, where the electron exerts none."),
      solventMass: quantity("mass", "positive").default("12 amu").describe("M."),
      solventFrequency: quantity("energy", "non-negative").default(0.0004).describe("ω."),
      solventCenter: length.default(-0.3).describe("R₀, the minimum of the solvent's own potential."),
    },
  },
  ({ states, wells, ...written }, engine) => {
    const numbers = Object.entries(written).flatMap(([name, value]) =>
      name === "name" ? [] : [[name, atomic(value)]],
    );
    const given: Record<keyof typeof written, number> = Object.fromEntries(numbers);
    const { distance, electronCharge } = given;
    const electron: Particle = {
      name: "electron",
      mass: 1,
      potential: (r) =>
        -electronCharge * (given.donorCharge * softCoulomb(r) + given.acceptorCharge * softCoulomb(r - distance)) +
        Math.exp(-5 * (r + 5)) +
        Math.exp(-5 * (distance - r + 5)),
      range: [-6.2, distance + 6.2],
      levels: 12,
    };
    const protonPull = (r: number): number => -given.protonSolventCoupling * (r - given.protonOrigin);
    const electronPull = (r: number): number => -given.electronSolventCoupling * (r - given.electronOrigin);
    return particlePairModel(
      {
        particles: [protonIn(wells.map(atomic), given.barrier, given.protonMass), electron],
        interaction: (p, e) =>
          -given.protonCharge * electronCharge * softCoulomb(p - e) -
          given.protonSolventOrigin * protonPull(p) -
          given.electronSolventOrigin * electronPull(e),
        solventCoupling: (p, e) => protonPull(p) + electronPull(e),
      },
      { mass: given.solventMass, frequency: given.solventFrequency, center: given.solventCenter },
      states,
      {
        initial: {
          state: 0,
          basis: "adiabatic",
          nuclei: { kind: "wavepacket", position: -0.95, momentum: 23.5, width: 0.1 },
        },
        boundary: 2,
        end: 5000,
      },
      engine,
    );
  },
);
