import * as z from "zod";
import { choice, fields, listOf, type QuantitySchema, quantity, wholeNumber } from "./fields.js";
import { LIMITS } from "./limits.js";
import { orFile, type TableFile } from "./table-file.js";
import type { Quantity } from "./units.js";

export type PerCoordinate = Quantity | Quantity[];

function perCoordinate(entry: QuantitySchema): z.ZodType<PerCoordinate, PerCoordinate | TableFile> {
  return orFile(z.union([entry, listOf(entry, "coordinates", LIMITS.modes)]), "a number, or one for each coordinate");
}

const state = wholeNumber(0, LIMITS.states - 1);

const heat = {
  beta: quantity("inverseEnergy", "positive"),
  temperature: quantity("temperature", "non-negative").describe('With its unit, as in "300 K"; a plain number is kT.'),
};

const nuclei = fields({
  kind: choice("kind of nuclei", ["point", "wavepacket", "wigner", "boltzmann", "action-angle"]),
  position: perCoordinate(quantity("length")),
  momentum: perCoordinate(quantity("momentum")),
  width: perCoordinate(quantity("length", "positive")).describe("The standard deviation of the position density."),
  ...heat,
  center: state.describe("Shifts the modes to the minimum of this diabatic state."),
  bath: fields({ kind: choice("kind of bath", ["wigner", "boltzmann"]), ...heat })
    .partial()
    .describe("The baths on the coordinates, in equilibrium about `position`; their ground state by default."),
}).partial();

export const initialSchema = fields({
  state: state.describe("States count from 0; adiabatic state 0 is the lowest."),
  basis: choice("basis", ["diabatic", "adiabatic"]),
  nuclei,
}).partial();

/** As a job or a model's defaults give it: any part may be missing. */
export type Initial = z.output<typeof initialSchema>;
export type Nuclei = z.output<typeof nuclei>;
export type NucleiKind = NonNullable<Nuclei["kind"]>;
export type Basis = NonNullable<Initial["basis"]>;
