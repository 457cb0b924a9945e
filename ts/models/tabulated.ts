import { list } from "../job/axis.js";
import { brief, JobError } from "../job/errors.js";
import { fields, listOf, matrixOf, quantity, unitOf } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { orFile } from "../job/table-file.js";
import { atomic } from "../job/units.js";
import { curveField, perLength, readKnots, readMatrix } from "./curves.js";
import { dipoleField, dipoleOf } from "./dipole.js";
import { defineModel, type Extent } from "./model.js";
import { type Curve, splinePotential } from "./spline.js";

/** An end is flat if its last slope, kept up over the whole table, would change no curve by this share of the largest range. */
const FLAT = 0.01;

/** Without the highest quarter of the values, since beside a repulsive wall any slope would look flat. */
function range({ values }: Curve): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.floor(0.75 * (sorted.length - 1))] - sorted[0];
}

/** Where the curves keep their value on one side: at a boundary inside the table, or at an end that is flat or out of reach. */
function heldAt(side: -1 | 1, knots: number[], curves: Curve[], { boundary, reach }: Extent): number | undefined {
  const [end, inner] = side < 0 ? [0, 1] : [knots.length - 1, knots.length - 2];
  const covers = (distance?: number): boolean => distance !== undefined && distance <= side * knots[end] * (1 + 1e-12);
  if (boundary && side * knots[end] < -boundary.at)
    throw new JobError(["boundary"], "is measured from x = 0, and leaves the whole table outside");
  const distance = boundary && Math.abs(boundary.ends?.[side < 0 ? 0 : 1] ?? boundary.at);
  if (distance !== undefined && covers(distance)) return side * Math.min(distance, side * knots[end]);
  const allowed =
    (FLAT * Math.max(...curves.map(range)) * (knots[end] - knots[inner])) /
    (side * (knots[knots.length - 1] - knots[0]));
  const isFlat = curves.every(({ values }) => Math.abs(values[end] - values[inner]) <= allowed);
  return isFlat || covers(reach) ? knots[end] : undefined;
}

export const tabulated = defineModel(
  {
    name: "tabulated",
    summary: "Your own diabatic matrix or adiabatic curves along one coordinate, as arrays, splined",
    fields: {
      mass: quantity("mass", "positive").describe("Of the coordinate."),
      positions: list("length").describe("At least four, all rising or all falling."),
      potential: orFile(matrixOf(curveField("energy")), "a list of rows")
        .optional()
        .describe(
          "The symmetric diabatic matrix. Each element is a constant, or a list with a value for each position.",
        ),
      energies: orFile(listOf(curveField("energy"), "states", LIMITS.states), "a list")
        .optional()
        .describe("In place of potential: the adiabatic curve of each state."),
      couplings: orFile(matrixOf(curveField("inverseLength")), "a list of rows")
        .optional()
        .describe(
          "With energies: the antisymmetric matrix of derivative couplings. One of two mirrored elements may be left 0.",
        ),
      dipole: dipoleField,
      units: fields({
        position: unitOf("length").default("bohr").describe("A unit of length."),
        energy: unitOf("energy").default("hartree").describe("A unit of energy."),
      })
        .prefault({})
        .describe("Of the plain numbers in these fields."),
    },
  },
  ({ mass: written, positions, dipole, units, ...given }) => {
    const [mass, knots] = [atomic(written), readKnots(positions, units.position, ["model", "positions"])];
    const { states, constant, curves, warnings } = readMatrix(given, knots, units);
    if (knots[0] > knots[1]) for (const values of [knots, ...curves.map(({ values }) => values)]) values.reverse();
    return {
      states,
      coordinates: [{ name: "x", mass }],
      defaults: {},
      warnings,
      plainUnits: { length: units.position, energy: units.energy, inverseLength: perLength(units.position) },
      dipole: dipoleOf(dipole, states),
      potential: (extent = {}) =>
        splinePotential({ states, mass, constant }, knots, curves, {
          low: heldAt(-1, knots, curves, extent),
          high: heldAt(1, knots, curves, extent),
        }),
      explainFault: ([x]) =>
        new JobError(
          ["model", "positions"],
          `x = ${brief(x)} bohr lies beyond the table, which runs from ${brief(knots[0])} to ${brief(knots[knots.length - 1])} and is not flat at that end. Extend it, or set a boundary within it`,
        ),
    };
  },
);
