import * as z from "zod";
import { JobError } from "../job/errors.js";
import { quantity, wholeNumber } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { ATOMIC_UNIT, atomic, measure } from "../job/units.js";
import { byPackets } from "../solvers/packets/index.js";
import { defineMethod } from "./method.js";

const RANGE = "must lie between 0.001 and 0.1";

export const gaussianPackets = defineMethod(
  {
    name: "gaussian-packets",
    title: "Liouville equation in Gaussian packets",
    page: "methods/gaussian-packets",
    summary: "The quantum-classical Liouville equation in Gaussian packets, for two states and one coordinate",
    fields: {
      tolerance: z
        .number()
        .min(0.001, RANGE)
        .max(0.1, RANGE)
        .default(0.01)
        .describe("What a packet must bring to the fit, as a share of the start's norm."),
      maxPackets: wholeNumber(1, LIMITS.packets).default(500).describe("In each density, and in the coherence."),
      coherenceLength: quantity("length", "positive")
        .optional()
        .describe("Coherence between positions further apart is damped. By default, 7 to 21 widths of a wavepacket."),
    },
  },
  ({ tolerance, maxPackets, coherenceLength }, { coordinates }) => {
    if (coordinates[0]?.frequency !== undefined && measure(coherenceLength ?? 1).unit !== ATOMIC_UNIT)
      throw new JobError(["method", "coherenceLength"], "for a harmonic mode it is a plain number, without a unit");
    return byPackets({
      tolerance,
      maxPackets,
      coherenceLength: coherenceLength === undefined ? undefined : atomic(coherenceLength),
    });
  },
);
