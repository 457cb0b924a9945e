// The solvers that propagate a wavefunction: on a grid, or on the levels of a quantised mode.
import { LIMITS } from "../../job/limits.js";
import { ofKind } from "../../problem/observable.js";
import type { Problem, ProductStart, Scattering, Times } from "../../problem/problem.js";
import { defineSolver, type Obstacle, type Solver } from "../solver.js";
import { follow, gridCost, scatter } from "./mixture.js";
import { solveExact } from "./solve.js";
import { nucleiObstacle } from "./states.js";

function tooManyCoordinates({
  system: { coordinates, hasBath, cluster, levelSpacing },
  laser,
}: Problem): Obstacle | undefined {
  if (cluster)
    return { path: ["method"], reason: "exact cannot run a cluster: a grid cannot hold so many coordinates" };
  const count = coordinates.length;
  if (count <= (levelSpacing ? 0 : LIMITS.exactCoordinates)) return undefined;
  const reason = levelSpacing
    ? "exact takes a quantised mode only alone or in a harmonic bath; use ehrenfest, pbme or fbts"
    : laser
      ? `exact takes no bath here: it follows at most ${LIMITS.exactCoordinates} coordinates, and this model has ${count}. Set the bath's modes to 0, or use ehrenfest, pbme or fbts`
      : `exact takes at most ${LIMITS.exactCoordinates} coordinates, and this model has ${count}${hasBath ? ", with the modes of its bath" : ""}`;
  return { path: ["method"], reason, otherSystem: true };
}

function formulaObstacle({ observables }: Problem): Obstacle | undefined {
  const mixed = ofKind(observables, "mean").find(
    ({ formula }) => formula.positions.length * formula.momenta.length > 0,
  );
  const reason =
    "exact takes formulas of positions alone or of momenta alone, since a product of both has no one order";
  return mixed && { path: mixed.path, reason };
}

export function onGrid(tolerance: number, solver: "grid" | "levels" = "grid"): Solver {
  return defineSolver(
    {
      name: "exact",
      solver,
      starts: ["product"],
      schedules: ["times", "scattering"],
      measures: ["electronic", "mean", "diagonal-energy", "polarization", "signal", "channels", "density"],
      system: tooManyCoordinates,
    },
    {
      operation: solveExact.name,
      obstacle: (problem) => nucleiObstacle(problem, tolerance) ?? formulaObstacle(problem),
      cost: (problem, { engine }) => gridCost(problem, tolerance, engine),
      solve: (problem, context) =>
        problem.schedule.kind === "scattering"
          ? scatter(problem as Problem<ProductStart, Scattering>, tolerance, context)
          : follow(problem as Problem<ProductStart, Times>, tolerance, context),
    },
  );
}
