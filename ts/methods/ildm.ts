import { type PotentialSpec, varyingOf } from "../engine/potential.js";
import { brief, JobError } from "../job/errors.js";
import { quantity } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { atomic } from "../job/units.js";
import type { Model } from "../models/model.js";
import type { Obstacle } from "../solvers/solver.js";
import { byTrajectories } from "../solvers/trajectories/index.js";
import { compressible, defineMethod } from "./method.js";

function segmentEnds(end: number, segment: number): number[] {
  const count = Math.ceil((end / segment) * (1 - 1e-9));
  if (count > LIMITS.segments)
    throw new JobError(
      ["method", "segment"],
      `gives ${brief(count)} segments, more than the limit of ${LIMITS.segments}`,
    );
  return Array.from({ length: count - 1 }, (_, index) => (index + 1) * segment);
}

function sizeObstacle({ states, coordinates }: Model): Obstacle | undefined {
  const elements = states ** 2;
  if (elements * (coordinates.length + elements) <= LIMITS.branchValues) return undefined;
  return {
    path: ["method"],
    reason: `ildm moves a copy of the model for each of ${elements} matrix elements, which is past its limit of ${LIMITS.branchValues} values; use fbts`,
  };
}

function warnings({ potential }: { potential: PotentialSpec }): string[] {
  if (varyingOf(potential).every(({ row, column }) => row === column)) return [];
  return [
    "A diabatic coupling of this model depends on position. The force of ildm is then singular, and shorter segments do not remove its bias; prefer tbsh or jfbts.",
  ];
}

export const ildm = defineMethod(
  {
    name: "ildm",
    title: "Iterative linearized density matrix",
    page: "methods/ildm",
    summary: "Iterative linearized density matrix propagation (Bonella et al. 2009)",
    fields: {
      segment: quantity("time", "positive")
        .optional()
        .describe(
          "Shorter segments have less bias and more noise. They may end between outputs. By default the output spacing.",
        ),
    },
  },
  ({ segment }) =>
    compressible(
      byTrajectories("ildm", ({ system }) => ({
        spec: { name: "ildm" },
        draw: { form: "dyad" },
        weighted: true,
        branches: true,
        needsDiabaticStates: true,
        restarts: ({ end, points }) => segmentEnds(end, segment === undefined ? end / (points - 1) : atomic(segment)),
        obstacle: () => sizeObstacle(system),
        warnings,
      })),
    ),
);
