import * as z from "zod";
import { quantity } from "../job/fields.js";
import { atomic } from "../job/units.js";
import { harmonicModel } from "./harmonic-model.js";
import { diagonalElements } from "./matrix.js";
import { defineModel } from "./model.js";

const energy = quantity("energy");
const twoEnergies = z.array(energy).length(2, "must hold two energies");

/** Fang and Hammes-Schiffer 1999, Eqs. 1-3, with the parameters of Schneider, Domcke and Koeppel 1990. */
export const pyrazine = defineModel(
  {
    name: "pyrazine",
    summary: "The S1-S2 conical intersection of pyrazine, in three modes (Schneider, Domcke and Koeppel 1990)",
    fields: {
      frequencies: z
        .array(quantity("energy", "positive"))
        .length(3, "must hold the frequencies of the modes 1, 6a and 10a")
        .default(() => ["0.126 eV", "0.074 eV", "0.118 eV"])
        .describe("Of the modes 1, 6a and 10a."),
      energies: twoEnergies.default(() => ["3.94 eV", "4.84 eV"]).describe("Of the two states at the origin."),
      tuning: z
        .array(twoEnergies)
        .length(2, "must hold one row for each of the two states")
        .default(() => [
          ["0.037 eV", "-0.105 eV"],
          ["-0.254 eV", "0.149 eV"],
        ])
        .describe("The gradient of each state along the first two modes."),
      coupling: energy.default("0.262 eV").describe("Between the states, along the third mode."),
    },
  },
  ({ frequencies, energies, tuning, coupling }) => {
    const modes = frequencies.map((frequency, mode) => ({
      mass: 1 / atomic(frequency),
      frequency: atomic(frequency),
      coupling:
        mode < 2
          ? diagonalElements(tuning.map((row) => atomic(row[mode])))
          : [{ row: 0, column: 1, value: atomic(coupling) }],
    }));
    const initial = { state: 1, basis: "diabatic", nuclei: { kind: "wigner" } } as const;
    const model = harmonicModel(2, diagonalElements(energies.map(atomic)), modes, { initial, end: "500 fs" });
    return { ...model, ground: { energy: 0, dipoles: [[0], [1]] } };
  },
);
