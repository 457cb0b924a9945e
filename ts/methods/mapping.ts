// The mapping methods of Hsieh and Kapral 2013, and of Martinez 2018, chapter 2.
import * as z from "zod";
import type { MappingSpec } from "../engine/engine.js";
import { choice, wholeNumber } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import type { Model } from "../models/model.js";
import { GROWING_WEIGHTS } from "../solvers/trajectories/cluster/obstacle.js";
import { byTrajectories } from "../solvers/trajectories/index.js";
import type { TrajectoryMethod } from "../solvers/trajectories/method.js";
import { compressible, defineMethod } from "./method.js";

const fields = {
  trace: z.boolean().default(false).describe("Keeps the trace in the mapped Hamiltonian, as the papers print it."),
  sampling: choice("sampling", ["importance", "plain"])
    .default("importance")
    .describe("Both converge to one answer; plain is the papers' Gaussian, and noisier."),
};

type Options = z.output<z.ZodObject<typeof fields>>;

export const mappingTraits = {
  weighted: true,
  // Martinez 2018, section 2.3.2.
  runaway:
    "Mapping methods can give a state a negative weight, which turns its steep wall into an abyss; if the nuclei ran away, use another method",
  takesLaser: true,
} as const;

/** `printed` is the factor of Tr h that the papers take from the nuclei's potential. */
function zeroPoint({ trace }: Options, { traceIsNuclear }: Model, printed: number): Pick<MappingSpec, "zeroPoint"> {
  return trace && !traceIsNuclear ? { zeroPoint: printed } : {};
}

function forwardBackward(options: Options, model: Model, jumps: number): TrajectoryMethod {
  return {
    ...mappingTraits,
    spec: { name: "mapping", vectors: 2, offset: 0, jumps, ...zeroPoint(options, model, 1) },
    draw: { form: "fbts", importance: options.sampling === "importance", jumps },
    ...(jumps > 0 && {
      restarts: ({ end }) => Array.from({ length: jumps }, (_, v) => ((v + 1) * end) / (jumps + 1)),
      notOnClusters: GROWING_WEIGHTS,
    }),
  };
}

export const pbme = defineMethod(
  {
    name: "pbme",
    title: "Poisson bracket mapping equation",
    page: "methods/mapping",
    summary: "The Poisson bracket mapping equation (Martinez 2018)",
    fields,
  },
  (options, model) =>
    compressible(
      byTrajectories("pbme", () => ({
        ...mappingTraits,
        spec: { name: "mapping", vectors: 1, offset: 0.5, jumps: 0, ...zeroPoint(options, model, 0.5) },
        draw: { form: "pbme", importance: options.sampling === "importance" },
      })),
    ),
);

export const fbts = defineMethod(
  {
    name: "fbts",
    title: "Forward-backward trajectory solution",
    page: "methods/mapping",
    summary: "The forward-backward trajectory solution (Hsieh and Kapral 2013)",
    fields,
  },
  (options, model) => compressible(byTrajectories("fbts", () => forwardBackward(options, model, 0))),
);

export const jfbts = defineMethod(
  {
    name: "jfbts",
    title: "Forward-backward trajectories with jumps",
    page: "methods/mapping",
    summary: "FBTS with jumps, each of which lessens the bias and doubles the noise (Hsieh and Kapral 2013)",
    fields: {
      jumps: wholeNumber(0, LIMITS.jumps)
        .default(1)
        .describe("K jumps come at the times k time.end / (K + 1). With 0 the method is fbts."),
      ...fields,
    },
  },
  (options, model) => compressible(byTrajectories("jfbts", () => forwardBackward(options, model, options.jumps))),
);
