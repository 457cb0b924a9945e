import type { Engine } from "../engine/engine.js";
import { JobError, type Path } from "../job/errors.js";
import type { SolverName } from "../job/result.js";
import type { Estimates } from "../problem/estimates.js";
import type { Kind } from "../problem/observable.js";
import type { Problem, Schedule, Start } from "../problem/problem.js";
import type { Context } from "../workers/context.js";
import type { Ledger } from "../workers/ledger.js";

/** Why a problem is out of a solver's reach, and the job's field that it hangs on. */
export interface Obstacle {
  path: Path;
  reason: string;
  /** The solver is for another kind of system altogether, so another solver's reason says more. */
  otherSystem?: boolean;
}

/** A problem that proved too large for a solver only in running. */
export class OutOfReach extends JobError {
  constructor(reason: string) {
    super(["method"], reason);
  }
}

/** What a solver would work with. `trajectories` are those of each point of a scan. */
export interface Means {
  engine: Engine;
  trajectories: number;
}

/** As much as can be told without solving. All of it is rough. */
export interface Cost {
  /** Over all points of a scan. */
  trajectories?: number;
  /** Of one trajectory or wavefunction, and their length in atomic units. */
  steps?: number;
  step?: number;
  /** On one core. */
  seconds?: number;
  /** What else sets the cost, as a sentence. */
  remark?: string;
}

export interface Forecast extends Cost {
  solver: SolverName;
}

export interface Solver<P extends Problem = Problem> {
  /** Why this problem is out of reach, or nothing. `run`, `compare` and the playground all ask here. */
  obstacle(problem: P): Obstacle | undefined;
  /** Only for a problem without an obstacle. */
  solve(problem: P, context: Context): Promise<Estimates>;
  /** Who would solve a problem without an obstacle, and at what cost. It is quick, and refuses work past a limit. */
  forecast(problem: P, means: Means): Forecast;
  /** The operation whose answers it keeps in the ledger, under keys `OPERATION.*`. */
  operation?: string;
}

interface Workings<P extends Problem> extends Omit<Solver<P>, "forecast"> {
  /** It names a solver only if it would hand the problem to another. */
  cost?(problem: P, means: Means): Cost | Forecast;
}

/** What a solver takes. `name` stands for it in refusals, and `solver` in results. */
interface Abilities<S, T> {
  name: string;
  solver: SolverName;
  starts: readonly S[];
  schedules: readonly T[];
  measures: readonly Kind[];
}

const STARTS: Record<Start["kind"], string> = {
  product: "cannot start from a wavefunction",
  thermal:
    "starts from a wavefunction, and a correlation function starts from a matrix that is no state; use fbts, jfbts, pbme, tbsh, ildm or ehrenfest",
  donor: "gives no rate",
};

const LACKS: Partial<Record<Kind, string>> = {
  mean: "has no nuclei to look at; use a trajectory method",
  density: "has no nuclei to look at; use a trajectory method",
  "diagonal-energy": "has no adiabatic wavefunction on a grid; use a trajectory method",
  amplitudes: "has no trajectories with normalised amplitudes",
  "phase-space": "has no densities in phase space; that needs method: gaussian-packets",
  signal: "gives no pump-probe signal; use ehrenfest, pbme or fbts",
  spectrum: "gives no spectrum; use exact, ehrenfest or a mapping method",
  trajectory: "has no trajectories",
};

export function cannotStart(name: string, start: Start["kind"]): Obstacle {
  return { path: ["method"], reason: `${name} ${STARTS[start]}` };
}

export function cannotMeasure(name: string, { kind, path }: Problem["observables"][number]): Obstacle {
  return { path, reason: `${name} ${LACKS[kind] ?? `gives no ${kind}`}` };
}

/** A solver that refuses whatever it has not declared. `system` gives the obstacles that no other task would lift. */
export function defineSolver<S extends Start["kind"], T extends Schedule["kind"]>(
  {
    name,
    solver,
    starts,
    schedules,
    measures,
    system,
  }: Abilities<S, T> & { system?(problem: Problem): Obstacle | undefined },
  own: Workings<Problem<Extract<Start, { kind: S }>, Extract<Schedule, { kind: T }>>>,
): Solver {
  const { obstacle, solve, cost, operation } = own as Workings<Problem>;
  return {
    obstacle(problem) {
      const { start, schedule, observables } = problem;
      if (!starts.includes(start.kind as S)) return cannotStart(name, start.kind);
      const unsuited = system?.(problem);
      if (unsuited) return unsuited;
      if (!schedules.includes(schedule.kind as T))
        return { path: ["task"], reason: `${name} does no ${schedule.kind}` };
      const unmeasured = observables.find(({ kind }) => !measures.includes(kind));
      return unmeasured ? cannotMeasure(name, unmeasured) : obstacle(problem);
    },
    async solve(problem, context) {
      const estimates = await solve(problem, context);
      return { ...estimates, diagnostics: { solver, ...estimates.diagnostics } };
    },
    forecast: (problem, means) => ({ solver, ...cost?.(problem, means) }),
    operation,
  };
}

/**
 * Runs the first of the solvers that has no obstacle, so the cheapest comes first. One whose work the ledger holds goes
 * before them all, so that saved work outlives a change of the list. Nothing else sways the choice: all shards agree.
 */
export function firstCapable(solversFor: (problem: Problem) => Solver[]): Solver {
  const chosen = (problem: Problem, ledger?: Ledger): Solver => {
    const solvers = solversFor(problem);
    const begun = solvers.filter(({ operation }) => operation && ledger?.holds(operation));
    return [...begun, ...solvers].find((solver) => !solver.obstacle(problem)) as Solver;
  };
  return {
    obstacle(problem) {
      const obstacles: Obstacle[] = [];
      for (const solver of solversFor(problem)) {
        const obstacle = solver.obstacle(problem);
        if (!obstacle) return undefined;
        obstacles.push(obstacle);
      }
      return obstacles.find(({ otherSystem }) => !otherSystem) ?? obstacles[0];
    },
    solve: (problem, context) => chosen(problem, context.ledger).solve(problem, context),
    forecast: (problem, means) => chosen(problem).forecast(problem, means),
  };
}

/** For a solver that may throw `OutOfReach`. Then `fallback` has it, if it can. */
export function withFallback(solver: Solver, fallback: Solver): Solver {
  const solve = (problem: Problem, context: Context): Promise<Estimates> =>
    solver.solve(problem, context).catch((error) => {
      if (!(error instanceof OutOfReach) || fallback.obstacle(problem)) throw error;
      return fallback.solve(problem, context);
    });
  const forecast = (problem: Problem, means: Means): Forecast => {
    const own = solver.forecast(problem, means);
    if (fallback.obstacle(problem)) return own;
    return { ...own, remark: `${own.remark} If the job proves too large for that, another solver takes over.` };
  };
  return { ...solver, solve, forecast };
}
