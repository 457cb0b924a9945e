import * as z from "zod";
import { fields, holding, matrixOf, quantity, unitOf } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import type { Kind, Quantity } from "../job/units.js";
import { partsOf } from "./bath.js";
import { completeBath } from "./bath-fields.js";
import { dipoleField, dipoleOf } from "./dipole.js";
import { formulaModel } from "./formula-model.js";
import { withBaths } from "./friction.js";
import { defineModel } from "./model.js";
import { atomicBath, atomicFrom, sizeOf } from "./model-units.js";

const name = z
  .string()
  .regex(/^[A-Za-z_Α-ω][\wΑ-ω]*$/, "a name starts with a letter, and holds only letters, digits and _");
const entry = (kind: Kind): z.ZodType<Quantity, Quantity> =>
  holding(kind, z.union([z.number(), z.string()], "must be a finite number or a formula"));

export const custom = defineModel(
  {
    name: "custom",
    summary: "Any diabatic matrix, as formulas in your own coordinates",
    fields: {
      units: fields({ length: unitOf("length"), energy: unitOf("energy"), mass: unitOf("mass") })
        .partial()
        .optional()
        .describe("{ length, energy, mass } of the model's plain numbers and formulas. By default atomic."),
      coordinates: z
        .record(name, fields({ mass: quantity("mass", "positive"), bath: completeBath.optional() }))
        .refine((given) => Object.keys(given).length > 0, "must name a coordinate, as in { x: { mass: 2000 } }")
        .refine(
          (given) => Object.keys(given).length <= LIMITS.coordinates,
          `has more than the limit of ${LIMITS.coordinates} coordinates`,
        )
        .describe("Each one's name and { mass, bath }, as in { x: { mass: 2000 } }. The bath is optional."),
      constants: z
        .record(name, entry("any"))
        .default({})
        .describe("Numbers, numbers with units, or formulas in the names above them."),
      potential: matrixOf(entry("energy")).describe("The symmetric diabatic matrix."),
      dipole: dipoleField,
    },
  },
  ({ units = {}, coordinates, constants, potential, dipole }) => {
    const named = Object.entries(coordinates).map(([name, { mass }]) => ({ name, mass: atomicFrom(mass, units.mass) }));
    // A bath couples to its coordinate as the formulas see it, in the unit of length.
    const baths = Object.values(coordinates).flatMap(({ bath }, coordinate) =>
      bath
        ? [{ coordinate, bath: partsOf(bath).map((part) => atomicBath(part, units)), scale: 1 / sizeOf(units.length) }]
        : [],
    );
    const model = formulaModel({ coordinates: named, constants, potential, units }, {});
    return withBaths({ ...model, plainUnits: units, dipole: dipoleOf(dipole, model.states) }, baths);
  },
);
