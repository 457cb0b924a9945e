import * as z from "zod";
import { JobError } from "../job/errors.js";
import { fields, quantity } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { calculationFiles, orFile } from "../job/table-file.js";
import { atomic } from "../job/units.js";
import { type Baths, discretize, partsOf } from "./bath.js";
import { continuousBath } from "./bath-fields.js";
import { complexEnergy, complexValue } from "./complex-energy.js";
import { keepingMinima, type Sampling } from "./continuum.js";
import { harmonicModel } from "./harmonic-model.js";
import { defineModel, type Model } from "./model.js";
import type { DisplacedMode, Transfer } from "./transfer.js";

const mode = fields({
  frequency: quantity("energy", "positive").describe("Of the mode."),
  reorganization: quantity("energy", "non-negative").optional().describe("The mode's reorganisation energy λ."),
  huangRhys: quantity("number", "non-negative")
    .optional()
    .describe("λ over the frequency, in place of reorganization."),
}).refine(
  ({ reorganization, huangRhys }) => (reorganization === undefined) !== (huangRhys === undefined),
  "needs either reorganization or huangRhys, and not both",
);

/** State 0 is the donor, with its minimum at the origin of dimensionless coordinates. */
export function transferModel({
  coupling,
  gap,
  modes: own,
  bath = [],
}: Omit<Transfer, "bath"> & { bath?: Baths }): Model {
  // A coupling c to sigma_z is one of 2 c between the states, which reorganises by 2 c^2 / w^2.
  const sampled = discretize(bath).map(({ frequency, coupling: c, density }) => ({
    frequency,
    reorganization: 2 * (c / frequency) ** 2,
    density,
  }));
  const modes: (DisplacedMode & Sampling)[] = [...own, ...sampled];
  const vertical = modes.reduce((sum, { reorganization }) => sum + reorganization, gap);
  const constant = [
    { row: 0, column: 1, value: coupling },
    { row: 1, column: 1, value: vertical },
  ];
  const coupled = modes.map(({ frequency, reorganization, density }) => ({
    mass: 1 / frequency,
    frequency,
    coupling: [{ row: 1, column: 1, value: -2 }],
    scale: Math.sqrt(2 * reorganization * frequency) / 2,
    density,
  }));
  const densities = partsOf(bath).filter((part) => part.density !== "discrete");
  const transfer = {
    coupling,
    gap,
    modes: modes.filter(({ density }) => !density),
    bath: densities.length > 0 ? densities : undefined,
  };
  const initial = { nuclei: { kind: "wigner", temperature: "300 K" } } as const;
  const model = harmonicModel(2, constant, coupled, { initial, end: "200 fs" });
  return { ...model, transfer, continuum: keepingMinima(model.continuum) };
}

export const energyGap = quantity("energy").default(0).describe("The acceptor's minimum minus the donor's.");

export const donorAcceptor = defineModel(
  {
    name: "donor-acceptor",
    summary: "Two states with displaced modes, a continuous bath, or both (Nan et al. 2010)",
    fields: {
      coupling: complexEnergy.describe("Between the two states. Of { re, im } only the modulus matters."),
      energyGap,
      modes: orFile(
        z
          .array(orFile(mode, "a set of fields", calculationFiles, "{ from, to }"))
          .max(LIMITS.modes, `has more than the limit of ${LIMITS.modes} modes`),
        "a list",
      )
        .default([])
        .describe("The displaced modes. An entry may also be two frequency calculations, { from, to }."),
      bath: continuousBath
        .optional()
        .describe("Closed-form rates integrate over it. Trajectories take its modes, 100 unless given."),
    },
  },
  (given) => {
    if (given.modes.length === 0 && !given.bath) throw new JobError(["model"], "needs modes, a bath, or both");
    const modes = given.modes.map(({ frequency, reorganization, huangRhys = 0 }) => ({
      frequency: atomic(frequency),
      reorganization: reorganization === undefined ? atomic(huangRhys) * atomic(frequency) : atomic(reorganization),
    }));
    // The acceptor's own phase takes up that of a complex coupling.
    const [re, im] = complexValue(given.coupling);
    return transferModel({
      coupling: im === 0 ? re : Math.hypot(re, im),
      gap: atomic(given.energyGap),
      modes,
      bath: given.bath,
    });
  },
);
