import { byTrajectories } from "../solvers/trajectories/index.js";
import { compressible, defineMethod } from "./method.js";

export const mash = defineMethod(
  {
    name: "mash",
    title: "Mapping approach to surface hopping",
    page: "methods/mash",
    summary: "The mapping approach to surface hopping (Mannouch and Richardson 2023; Runeson and Manolopoulos 2023)",
    fields: {},
  },
  () => ({
    hopsInField: true,
    ...compressible(
      byTrajectories("mash", ({ start, schedule }) => ({
        spec: { name: "mash" },
        draw: { form: "cap" },
        constants: () => [
          Number(schedule.kind === "scattering" && start.kind === "product" && start.state !== undefined),
        ],
        takesLaser: "hopping",
        notOnClusters: "the averages over geometries do not take its weights",
      })),
    ),
  }),
);
