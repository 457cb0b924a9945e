import { byTrajectories } from "../solvers/trajectories/index.js";
import { defineMethod } from "./method.js";

/** Its hops draw on the total kinetic energy, so its baths cannot be compressed. */
export const landauZener = defineMethod(
  {
    name: "landau-zener",
    title: "Landau-Zener surface hopping",
    page: "methods/landau-zener",
    summary: "Hops at the minima of the adiabatic gaps, with no couplings (Belyaev and Lebedev 2011)",
    fields: {},
  },
  () => ({
    ...byTrajectories("landau-zener", () => ({
      spec: { name: "landau-zener" },
      draw: { form: "amplitudes", keyed: true },
      // The curvature of a gap is only of first order in the step where the potential has a seam at the crossing.
      stepShare: 1 / 4,
      notOnClusters: "it tests each minimum of a gap along a straight line, which rigid bonds do not allow",
    })),
    basis: "adiabatic",
  }),
);
