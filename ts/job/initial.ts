import * as z from "zod";
import { choice, complexOf, fields, listOf, type QuantitySchema, quantity, wholeNumber } from "./fields.js";
import { LIMITS } from "./limits.js";
import { orFile, type TableFile } from "./table-file.js";
import type { Quantity } from "./units.js";

export type PerCoordinate = Quantity | Quantity[];

function perCoordinate(entry: QuantitySchema): z.ZodType<PerCoordinate, PerCoordinate | TableFile> {
  return orFile(z.union([entry, listOf(entry, "coordinates", LIMITS.modes)]), "a number, or one for each coordinate");
}

export const stateField = z.union([wholeNumber(0, LIMITS.states - 1), z.string()], "must be a state's number or label");
export const basisField = choice("basis", ["diabatic", "adiabatic"]);

const temperatureFields = {
  beta: quantity("inverseEnergy", "positive").describe("1 / kT, in place of temperature."),
  temperature: quantity("temperature", "non-negative").describe('With its unit, as in "300 K"; a plain number is kT.'),
};

const nuclei = fields({
  kind: choice("kind of nuclei", ["point", "wavepacket", "wigner", "boltzmann", "action-angle"]).describe(
    "The distribution in phase space.",
  ),
  position: perCoordinate(quantity("length")).describe("The mean: one value for all coordinates, or one for each."),
  momentum: perCoordinate(quantity("momentum")).describe("The mean, given in the same way."),
  width: perCoordinate(quantity("length", "positive")).describe("The standard deviation of the position density."),
  ...temperatureFields,
  center: stateField.describe("Shifts the modes to the minimum of this diabatic state."),
  bath: fields({
    kind: choice("kind of bath", ["wigner", "boltzmann"]).describe("Quantum or classical."),
    ...temperatureFields,
  })
    .partial()
    .describe("The start of the baths on the coordinates. By default the model's, or the Wigner ground state."),
}).partial();

export const initialSchema = fields({
  state: stateField.describe(
    "A number from 0, or a label. Adiabatic state 0 is the lowest. By default the model's, or 0.",
  ),
  amplitudes: listOf(complexOf(z.number()), "states", LIMITS.states).describe(
    "A superposition, in place of state. It is normalised.",
  ),
  basis: basisField.describe("Of state or amplitudes. By default diabatic for a label; else the model's, or diabatic."),
  nuclei: nuclei.describe("Where the nuclei start. By default the model's."),
}).partial();

/** As a job or a model's defaults give it: any part may be missing. */
export type Initial = z.output<typeof initialSchema>;
export type Nuclei = z.output<typeof nuclei>;
export type NucleiKind = NonNullable<Nuclei["kind"]>;
export type Basis = NonNullable<Initial["basis"]>;
