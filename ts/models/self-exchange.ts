import { quantity } from "../job/fields.js";
import { atomic } from "../job/units.js";
import { continuousBath } from "./bath-fields.js";
import { energyGap, transferModel } from "./donor-acceptor.js";
import { defineModel } from "./model.js";

/** In cm-1. */
interface Molecule {
  frequencies: number[];
  reorganizations: number[];
}

/** A hole that moves between two like molecules, whose modes are those of the neutral one and of the cation. */
export function defineSelfExchange<Name extends string>(
  about: { name: Name; summary: string },
  coupling: string,
  molecules: Molecule[],
) {
  const fields = {
    coupling: quantity("energy").default(coupling).describe("Between the two molecules."),
    energyGap,
    bath: continuousBath.optional().describe("As for donor-acceptor."),
  };
  return defineModel({ ...about, fields }, (given) => {
    const wavenumber = atomic("1 cm-1");
    const modes = molecules.flatMap(({ frequencies, reorganizations }) =>
      frequencies.map((frequency, j) => ({
        frequency: frequency * wavenumber,
        reorganization: reorganizations[j] * wavenumber,
      })),
    );
    return transferModel({ coupling: atomic(given.coupling), gap: atomic(given.energyGap), modes, bath: given.bath });
  });
}
