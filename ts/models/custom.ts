import * as z from "zod";
import { fields, matrixOf, quantity } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { atomic } from "../job/units.js";
import { completeBath } from "./bath.js";
import { dipoleField, dipoleOf } from "./dipole.js";
import { formulaModel } from "./formula-model.js";
import { withBaths } from "./friction.js";
import { defineModel } from "./model.js";

const name = z
  .string()
  .regex(/^[A-Za-z_Α-ω][\wΑ-ω]*$/, "a name starts with a letter, and holds only letters, digits and _");
const entry = z.union([z.number(), z.string()], "must be a finite number or a formula");

export const custom = defineModel(
  {
    name: "custom",
    summary: "Any diabatic matrix, as formulas in your own coordinates",
    fields: {
      coordinates: z
        .record(name, fields({ mass: quantity("mass", "positive"), bath: completeBath.optional() }))
        .refine((given) => Object.keys(given).length > 0, "must name a coordinate, as in { x: { mass: 2000 } }")
        .refine(
          (given) => Object.keys(given).length <= LIMITS.coordinates,
          `has more than the limit of ${LIMITS.coordinates} coordinates`,
        ),
      constants: z
        .record(name, entry)
        .default({})
        .describe("Numbers, numbers with units, or formulas in the names above them."),
      potential: matrixOf(entry).describe("The symmetric diabatic matrix, in atomic units."),
      dipole: dipoleField,
    },
  },
  ({ coordinates, constants, potential, dipole }) => {
    const named = Object.entries(coordinates).map(([name, { mass }]) => ({ name, mass: atomic(mass) }));
    const baths = Object.values(coordinates).flatMap(({ bath }, coordinate) =>
      bath ? [{ coordinate, bath, scale: 1 }] : [],
    );
    const model = formulaModel({ coordinates: named, constants, potential }, {});
    return withBaths({ ...model, dipole: dipoleOf(dipole, model.states) }, baths);
  },
);
