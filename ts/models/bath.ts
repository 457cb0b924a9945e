import type * as z from "zod";
import { choice, fields, quantity, wholeNumber } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { atomic, type Quantity } from "../job/units.js";

const bathFields = fields({
  density: choice("spectral density", ["ohmic", "debye"]),
  kondo: quantity("number", "non-negative"),
  reorganization: quantity("energy", "non-negative"),
  cutoff: quantity("energy", "positive"),
  maxFrequency: quantity("energy", "positive"),
  modes: wholeNumber(0, LIMITS.modes),
}).partial();

export type Bath = ({ density: "ohmic"; kondo: Quantity } | { density: "debye"; reorganization: Quantity }) & {
  cutoff: Quantity;
  maxFrequency: Quantity;
  modes: number;
};

export type BathSchema = z.ZodPrefault<z.ZodType<Bath, z.input<typeof bathFields>>>;

function filledFrom(defaults: Partial<Bath>): z.ZodType<Bath, z.input<typeof bathFields>> {
  const { cutoff, maxFrequency, modes } = defaults;
  return bathFields.transform((written, context) => {
    const given = Object.fromEntries(Object.entries(written).filter(([, value]) => value !== undefined));
    const density = written.density ?? defaults.density;
    const bath: Record<string, unknown> =
      density === defaults.density ? { ...defaults, ...given } : { cutoff, maxFrequency, modes, ...given };
    const [own, other] = density === "ohmic" ? ["kondo", "reorganization"] : ["reorganization", "kondo"];
    const refuse = (field: string, message: string): unknown =>
      context.issues.push({ code: "custom", path: [field], message, input: written });
    const missing = [own, "cutoff", "maxFrequency", "modes"].find((field) => bath[field] === undefined);
    if (!density) refuse("density", "is missing. Choose from: ohmic, debye.");
    else if (other in bath) refuse(other, `does not apply to the ${density} density, which takes ${own}`);
    else if (missing) refuse(missing, `is missing; the ${density} density needs it`);
    return bath as Bath;
  });
}

/** A bath whose fields each fall back on `defaults`. Another density needs its own strength. */
export function bathSchema(defaults: Bath): BathSchema {
  return filledFrom(defaults).prefault({});
}

/** A bath that gives every field itself. */
export const completeBath = filledFrom({});

/** Unit-mass modes whose couplings `c` sample J(w) = (pi / 2) sum c^2 / w delta(w - w_j). */
export function discretize(bath: Bath): { frequency: number; coupling: number }[] {
  const cutoff = atomic(bath.cutoff);
  const highest = atomic(bath.maxFrequency);
  const angle = Math.atan(highest / cutoff);
  const share = -Math.expm1(-highest / cutoff) / bath.modes;
  return Array.from({ length: bath.modes }, (_, index) => {
    const j = index + 1;
    if (bath.density === "debye") {
      const frequency = cutoff * Math.tan((j * angle) / bath.modes);
      return {
        frequency,
        coupling: Math.sqrt((atomic(bath.reorganization) * angle) / (Math.PI * bath.modes)) * frequency,
      };
    }
    // The last mode is at `highest`; the logarithm would lose it to rounding when that is far above the cutoff.
    const frequency = j === bath.modes ? highest : -cutoff * Math.log1p(-j * share);
    return { frequency, coupling: Math.sqrt(atomic(bath.kondo) * cutoff * share) * frequency };
  });
}
