import * as z from "zod";
import { JobError } from "../../../job/errors.js";
import { defineOutput } from "./output.js";

export const diagonalEnergy = defineOutput({
  fields: {
    diagonalEnergy: z
      .boolean()
      .optional()
      .describe("In one coordinate: adds energy.diagonal, the energy without the adiabatic states' kinetic coupling."),
  },
  ask(job, { model: { coordinates } }) {
    if (!job.diagonalEnergy) return [];
    const path = ["diagonalEnergy"];
    if (coordinates.length !== 1)
      throw new JobError(path, `needs a model of one coordinate, and this one has ${coordinates.length}`);
    return [{ observable: { kind: "diagonal-energy", path } }];
  },
});
