// The axis of a spectrum, in energies or in wavelengths.
import { type List, list, type Scan, scanOf } from "../../job/axis.js";
import { JobError } from "../../job/errors.js";
import type { Estimate } from "../../job/result.js";
import { atomic, type Kind, measure, type Quantity, UnitError } from "../../job/units.js";

/** A photon's energy times its wavelength in vacuum: 2 pi over the fine-structure constant (CODATA 2018). */
export const HC = 2 * Math.PI * 137.035999084;

export const photonsField = list("any").describe("Of the photon, in a unit of energy, or as wavelengths in nm.");

export interface Photons extends Pick<Scan, "axis"> {
  /** In hartree. */
  energies: number[];
  /** Of a spectrum along this axis, and its factor from atomic units. */
  measure: Pick<Estimate, "dimension" | "unit">;
  size: number;
}

function fits(entry: Quantity, kind: Kind): boolean {
  try {
    measure(entry, kind);
    return true;
  } catch (error) {
    if (error instanceof UnitError) return false;
    throw error;
  }
}

export function photonScan(given: List): Photons {
  const written = Array.isArray(given) ? given : [given.from, given.to];
  if (written.every((entry) => fits(entry, "energy"))) {
    const { axis, values } = scanOf("energy", given, ["energy", 1]);
    return { axis, energies: values, measure: { dimension: "density" }, size: atomic(`1 ${axis.unit}`) };
  }
  if (written.some((entry) => fits(entry, "energy") || !fits(entry, "length")))
    throw new JobError(["energies"], 'must be all energies, such as "2.5 eV", or all wavelengths, such as "500 nm"');
  const { axis, values } = scanOf("wavelength", given, ["length", 1]);
  if (values.some((length) => length <= 0)) throw new JobError(["energies"], "wavelengths must be positive");
  // A spectrometer's absorbance is no density in the wavelength, so the line shape stays one in energy.
  const perEnergy = { dimension: ["energy", -1], unit: "1/eV" } as const;
  return { axis, energies: values.map((length) => HC / length), measure: perEnergy, size: atomic("1 eV") };
}
