import type { Element } from "../engine/potential.js";
import { quantity } from "../job/fields.js";
import { atomic } from "../job/units.js";
import { bathModes } from "./bath.js";
import { bathSchema } from "./bath-fields.js";
import { harmonicModel } from "./harmonic-model.js";
import { diagonalElements } from "./matrix.js";
import { defineModel } from "./model.js";

/** The defaults are the asymmetric set of Bonella et al. 2009, with the bath's range of Hsieh and Kapral 2013. */
export const spinBoson = defineModel(
  {
    name: "spin-boson",
    summary: "Two states in an Ohmic or Debye bath (Bonella et al. 2009)",
    fields: {
      bias: quantity("energy").default(0.4).describe("Half the difference of the two states' energies."),
      tunneling: quantity("energy").default(0.4).describe("The states are coupled by minus this."),
      bath: bathSchema({ density: "ohmic", kondo: 0.13, cutoff: 1, maxFrequency: 3, modes: 20 }).describe(
        "Coupled through σz.",
      ),
    },
  },
  ({ bias, tunneling, bath }) => {
    const sigmaZ = (value: number): Element[] => diagonalElements([value, -value]);
    const constant = [...sigmaZ(atomic(bias)), { row: 0, column: 1, value: -atomic(tunneling) }];
    const modes = bathModes(bath, sigmaZ(1));
    const model = harmonicModel(2, constant, modes, { initial: { nuclei: { kind: "wigner", beta: 25 } }, end: 10 });
    return { ...model, reducedUnits: true };
  },
);
