import * as z from "zod";
import { GROWING_WEIGHTS } from "../solvers/trajectories/cluster/obstacle.js";
import { byTrajectories } from "../solvers/trajectories/index.js";
import { compressible, defineMethod } from "./method.js";

export const tbsh = defineMethod(
  {
    name: "tbsh",
    title: "Trotter-based surface hopping",
    page: "methods/tbsh",
    summary: "Trotter-based surface hopping for the quantum-classical Liouville equation (Bonella et al. 2009)",
    fields: {
      filter: z
        .number()
        .min(1, "must be at least 1, the weight that every trajectory starts with")
        .optional()
        .describe(
          "At least 1. A step that would raise the weight past this many times its start has no hop and no factor.",
        ),
    },
  },
  ({ filter }) =>
    compressible(
      byTrajectories("tbsh", () => ({
        spec: { name: "tbsh", filter },
        draw: { form: "dyad" },
        weighted: true,
        notOnClusters: GROWING_WEIGHTS,
      })),
    ),
);
