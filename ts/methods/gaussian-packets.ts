import * as z from "zod";
import { JobError } from "../job/errors.js";
import { choice, quantity, wholeNumber } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { ATOMIC_UNIT, atomic, measure } from "../job/units.js";
import { byPackets } from "../solvers/packets/index.js";
import { defineMethod } from "./method.js";

const RANGE = "must lie between 0.001 and 0.1";
const PACKETS = 100;

export const gaussianPackets = defineMethod(
  {
    name: "gaussian-packets",
    title: "Liouville equation in Gaussian packets",
    page: "methods/gaussian-packets",
    summary: "The quantum-classical Liouville equation in Gaussian packets, for two states and one coordinate",
    fields: {
      scheme: choice("scheme", ["refit", "hopping"])
        .default("refit")
        .describe("refit chooses the packets anew at each step; hopping is the random scheme of Horenko et al. 2002."),
      packets: wholeNumber(2, LIMITS.hoppingPackets)
        .optional()
        .describe(`For hopping: in the densities together, and in the coherence. By default, ${PACKETS}.`),
      order: wholeNumber(1, 2)
        .default(1)
        .describe("In ħ: 1 is the quantum-classical equation, and 2 adds the next term of the exact one."),
      tolerance: z
        .number()
        .min(0.001, RANGE)
        .max(0.1, RANGE)
        .default(0.01)
        .describe("What a packet must bring to the fit, as a share of the start's norm, from 0.001 to 0.1."),
      maxPackets: wholeNumber(1, LIMITS.packets)
        .default(500)
        .describe("In each density and in the coherence, up to 2000."),
      coherenceLength: quantity("length", "positive")
        .optional()
        .describe("L: coherence between positions further apart is damped. By default 7 to 21 widths of a wavepacket."),
    },
  },
  ({ scheme, packets, order, tolerance, maxPackets, coherenceLength }, { coordinates }) => {
    if (coordinates[0]?.frequency !== undefined && measure(coherenceLength ?? 1).unit !== ATOMIC_UNIT)
      throw new JobError(["method", "coherenceLength"], "for a harmonic mode it is a plain number, without a unit");
    if (scheme === "refit" && packets !== undefined)
      throw new JobError(["method", "packets"], "applies only with scheme: hopping; the refit has maxPackets");
    if (scheme === "hopping" && order > 1) throw new JobError(["method", "order"], "must be 1 with scheme: hopping");
    return byPackets({
      hoppingPackets: scheme === "hopping" ? (packets ?? PACKETS) : undefined,
      secondOrder: order > 1,
      tolerance,
      maxPackets,
      coherenceLength: coherenceLength === undefined ? undefined : atomic(coherenceLength),
    });
  },
);
