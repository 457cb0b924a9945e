// The solver of `gaussian-packets`.
import { averaged, byName, type Estimates, selected } from "../../problem/estimates.js";
import { ofKind } from "../../problem/observable.js";
import type { Problem, ProductStart, Scattering, Times } from "../../problem/problem.js";
import type { Context } from "../../workers/context.js";
import { unfinishedWarnings } from "../convergence.js";
import { defineSolver, type Obstacle, type Solver } from "../solver.js";
import { legsOf } from "../timeline.js";
import { type PacketsOptions, type Run, repeatsOf, runPackets } from "./runs.js";
import { insideOf } from "./solve.js";

async function follow(
  options: PacketsOptions,
  problem: Problem<ProductStart, Times>,
  context: Context,
): Promise<Estimates> {
  const views = ofKind(problem.observables, "density", "phase-space").sort((a, b) => a.time - b.time);
  const stops = views.map(({ time }) => ({ time, action: "snapshot" as const }));
  const run: Run = {
    duration: problem.schedule.end,
    schedule: (step) => ({ kind: "dynamics", legs: legsOf(problem.schedule, stops, step), views }),
  };
  const {
    solutions: [repeats],
    diagnostics,
  } = await runPackets(options, problem, [run], context);
  const tables = views.map((view, index) => {
    const looks = repeats.map((solution) => solution.views[index]);
    const series = averaged(looks, view.kind === "density" ? view.bins.width * view.scale : 1);
    return [view.name, { series: view.kind === "density" ? selected(problem, series) : series }];
  });
  return {
    series: selected(problem, averaged(repeats.map(({ series }) => series))),
    tables: Object.fromEntries(tables),
    chosen: { step: diagnostics.step },
    diagnostics,
  };
}

async function scatter(
  options: PacketsOptions,
  problem: Problem<ProductStart, Scattering>,
  context: Context,
): Promise<Estimates> {
  const runs = problem.schedule.launches.map(
    ({ momentum, transit, end }): Run => ({
      momentum,
      duration: Math.min(end, 2 * transit),
      schedule: (step) => ({ kind: "scattering", step, transit, maxTime: end }),
    }),
  );
  const { solutions, diagnostics } = await runPackets(options, problem, runs, context);
  const channels = solutions.map((repeats) =>
    repeats.map(({ series }) => Object.fromEntries(Object.entries(series).map(([name, [value]]) => [name, value]))),
  );
  const scans = channels[0].map((_, repeat) => byName(channels.map((repeats) => repeats[repeat])));
  diagnostics.warnings.push(...unfinishedWarnings(Math.max(...channels.flat().map(insideOf)), options.tolerance));
  return { series: selected(problem, averaged(scans)), diagnostics };
}

function systemObstacle({ system, laser }: Problem): Obstacle | undefined {
  const { coordinates, hasBath, groups } = system;
  const { states } = system.potential();
  if (states !== 2 || coordinates.length !== 1) {
    return {
      path: ["method"],
      reason: `gaussian-packets takes two states and one coordinate, and this model has ${states} and ${coordinates.length}${hasBath ? ", with the modes of its bath" : ""}; use tbsh or fssh`,
    };
  }
  const reason = `gaussian-packets takes no ${laser ? "laser field" : "quantised mode or multiplet"}. Use ehrenfest, pbme, fbts or exact`;
  return laser || groups ? { path: ["method"], reason } : undefined;
}

function startObstacle({ start: { phaseSpace, nuclei } }: Problem<ProductStart>): Obstacle | undefined {
  if (phaseSpace.shape === "gaussian" && phaseSpace.spread.every((deviation) => deviation > 0)) return undefined;
  return {
    path: ["initial", "nuclei", "kind"],
    reason: `gaussian-packets needs a Gaussian in phase space, and these ${nuclei.kind} nuclei are none; use wavepacket, or wigner for a harmonic mode`,
  };
}

export function byPackets(options: PacketsOptions): Solver {
  return defineSolver(
    {
      name: "gaussian-packets",
      solver: "packets",
      starts: ["product"],
      schedules: ["times", "scattering"],
      measures: ["electronic", "mean", "diagonal-energy", "channels", "density", "phase-space"],
      system: systemObstacle,
    },
    {
      obstacle: startObstacle,
      cost({ schedule }) {
        const starts = schedule.kind === "scattering" ? schedule.launches.length : 1;
        return {
          remark: `It makes ${starts * (repeatsOf(options) + 1)} runs, ${starts} of them as control. Their time depends on how many packets the fit needs, up to ${options.maxPackets}.`,
        };
      },
      solve: (problem, context) =>
        problem.schedule.kind === "scattering"
          ? scatter(options, problem as Problem<ProductStart, Scattering>, context)
          : follow(options, problem as Problem<ProductStart, Times>, context),
    },
  );
}
