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
        .describe("A trajectory stops hopping before its weight grows by more than this. It trades noise for bias."),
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
