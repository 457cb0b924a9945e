import * as z from "zod";
import { fields, matrixOf, quantity } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { orFile } from "../job/table-file.js";
import { atomic } from "../job/units.js";
import { dipoleField, dipoleOf } from "./dipole.js";
import { harmonicModel } from "./harmonic-model.js";
import { symmetricElements } from "./matrix.js";
import { defineModel } from "./model.js";

const energies = matrixOf(quantity("energy"));

export const vibronic = defineModel(
  {
    name: "vibronic",
    summary: "Any states, linearly coupled to harmonic modes in dimensionless coordinates",
    fields: {
      hamiltonian: energies,
      modes: orFile(
        z
          .array(fields({ frequency: quantity("energy", "positive"), coupling: energies }))
          .max(LIMITS.modes, `has more than the limit of ${LIMITS.modes} modes`),
        "a list",
      ),
      dipole: dipoleField,
    },
  },
  ({ hamiltonian, modes, dipole }) => {
    const states = hamiltonian.length;
    const constant = symmetricElements(hamiltonian, states, ["model", "hamiltonian"]);
    const coupled = modes.map(({ frequency, coupling }, index) => ({
      mass: 1 / atomic(frequency),
      frequency: atomic(frequency),
      coupling: symmetricElements(coupling, states, ["model", "modes", index, "coupling"]),
    }));
    const model = harmonicModel(states, constant, coupled, { initial: { nuclei: { kind: "wigner" } } });
    return { ...model, dipole: dipoleOf(dipole, states) };
  },
);
