import * as z from "zod";
import type { Element } from "../engine/potential.js";
import { JobError, type Path } from "../job/errors.js";
import { fields, matrixOf, quantity } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { matrixFile, modelFile, orFile, unlessInFile } from "../job/table-file.js";
import { atomic, type Quantity } from "../job/units.js";
import { bathModes, modeCount } from "./bath.js";
import { operatorBaths } from "./bath-fields.js";
import { vectorDipoleFields, vectorDipoleOf } from "./dipole.js";
import { overComponents } from "./groups.js";
import { harmonicModel } from "./harmonic-model.js";
import { sumOf, symmetricElements } from "./matrix.js";
import { defineModel } from "./model.js";
import { quadraticField, quadraticTerms } from "./quadratic.js";
import { spinFields, spinOrbitElements } from "./spin-orbit.js";

const energies = matrixOf(quantity("energy"));

export const vibronic = defineModel(
  {
    name: "vibronic",
    summary: "Any states, coupled to harmonic modes in dimensionless coordinates to first or second order",
    fields: {
      file: modelFile,
      hamiltonian: unlessInFile(orFile(energies, "a list of rows", matrixFile)).describe(
        "The symmetric diabatic matrix at the origin. By default that of file.",
      ),
      modes: orFile(
        z
          .array(
            fields({
              frequency: quantity("energy", "positive").describe("Of the mode."),
              coupling: energies.describe("The gradient of the diabatic matrix along the mode."),
            }),
          )
          .max(LIMITS.modes, `has more than the limit of ${LIMITS.modes} modes`),
        "a list",
      )
        .optional()
        .describe("The harmonic modes, in dimensionless coordinates."),
      baths: operatorBaths.optional().describe("Baths as in spin-boson, each coupled through its own operator."),
      quadratic: quadraticField,
      ...spinFields,
      ...vectorDipoleFields,
    },
  },
  (given) => {
    const { hamiltonian, modes = [], baths = [], multiplicities, spinOrbit } = given;
    if (!given.modes && !given.baths) throw new JobError(["model", "modes"], "is missing; give modes, baths or both");
    if (modes.length + modeCount(baths) > LIMITS.modes)
      throw new JobError(["model", "baths"], `take the model past the limit of ${LIMITS.modes} modes`);
    const visible = hamiltonian.length;
    if (multiplicities && multiplicities.length !== visible)
      throw new JobError(
        ["model", "multiplicities"],
        `must have one entry for each state of the hamiltonian (${visible}), but has ${multiplicities.length}`,
      );
    const groups = multiplicities?.some((size) => size > 1) ? multiplicities : undefined;
    const states = groups?.reduce((sum, size) => sum + size) ?? visible;
    const read = (matrix: Quantity[][], path: Path): Element[] =>
      overComponents(symmetricElements(matrix, visible, path), { groups }, path);
    const constant = sumOf(read(hamiltonian, ["model", "hamiltonian"]), spinOrbitElements(spinOrbit, multiplicities));
    const coupled = modes.map(({ frequency, coupling }, index) => ({
      mass: 1 / atomic(frequency),
      frequency: atomic(frequency),
      coupling: read(coupling, ["model", "modes", index, "coupling"]),
    }));
    const terms = quadraticTerms(given.quadratic, modes.length, read);
    const ofBaths = baths.flatMap((bath, index) =>
      bathModes(bath, read(bath.operator, ["model", "baths", index, "operator"])),
    );
    const model = harmonicModel(
      states,
      constant,
      [...coupled, ...ofBaths],
      { initial: { nuclei: { kind: "wigner" } } },
      terms,
    );
    return { ...model, groups, ...vectorDipoleOf(given, read) };
  },
);
