// The solver of every method that averages over trajectories.
import { PotentialFault } from "../../engine/potential.js";
import type { Estimates } from "../../problem/estimates.js";
import type { Problem, ProductStart, Scattering, ThermalStart, Times } from "../../problem/problem.js";
import type { Context } from "../../workers/context.js";
import { defineSolver, type Solver } from "../solver.js";
import { followCluster } from "./cluster/follow.js";
import { trajectoryCost } from "./cost.js";
import { follow } from "./follow.js";
import type { TrajectoryMethod } from "./method.js";
import { trajectoryObstacle } from "./obstacles.js";
import { scatter } from "./scatter.js";

function solve(method: TrajectoryMethod, problem: Problem, context: Context): Promise<Estimates> {
  if (problem.schedule.kind === "scattering")
    return scatter(method, problem as Problem<ProductStart, Scattering>, context);
  if (problem.system.cluster) return followCluster(method, problem as Problem<ProductStart, Times>, context);
  return follow(method, problem as Problem<ProductStart | ThermalStart, Times>, context);
}

/**
 * The largest probability that all trajectories would still miss one time in 20; about 3/n, the rule of three. It
 * bounds a mean only where each trajectory adds between 0 and 1 to it, and drops no branch.
 */
function withZeroBound(estimates: Estimates, { draw, branches }: TrajectoryMethod, { round }: Context): Estimates {
  if (!round.sampling || draw.form !== "amplitudes" || branches) return estimates;
  const zeroBound = Number((1 - 0.05 ** (1 / round.trajectories)).toPrecision(4));
  return { ...estimates, diagnostics: { ...estimates.diagnostics, zeroBound } };
}

export function byTrajectories(name: string, methodFor: (problem: Problem) => TrajectoryMethod): Solver {
  return defineSolver(
    {
      name,
      solver: "trajectories",
      starts: ["product", "thermal"],
      schedules: ["times", "scattering"],
      measures: [
        "electronic",
        "mean",
        "diagonal-energy",
        "correlation",
        "polarization",
        "signal",
        "spectrum",
        "channels",
        "density",
        "amplitudes",
        "trajectory",
        "histogram",
      ],
    },
    {
      obstacle: (problem) => trajectoryObstacle(name, methodFor(problem), problem),
      cost: (problem, means) => trajectoryCost(methodFor(problem), problem, means),
      async solve(problem, context) {
        const method = methodFor(problem);
        try {
          return withZeroBound(await solve(method, problem, context), method, context);
        } catch (error) {
          if (error instanceof PotentialFault) error.hint = method.runaway;
          throw error;
        }
      },
    },
  );
}
