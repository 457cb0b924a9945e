// Trajectories until they leave the region.
import { brief } from "../../job/errors.js";
import { LIMITS } from "../../job/limits.js";
import type { Estimates, SeriesSet } from "../../problem/estimates.js";
import { launched, type Problem, type ProductStart, potentialOf, type Scattering } from "../../problem/problem.js";
import type { Context } from "../../workers/context.js";
import type { Tally } from "../../workers/tally.js";
import { scatteringScales } from "../potential-scales.js";
import { electronsOf } from "./electronic-start.js";
import type { Layout } from "./layout.js";
import type { TrajectoryMethod } from "./method.js";
import { propagate, resolvingStep } from "./propagate.js";
import { health } from "./records.js";
import { overWindows } from "./windows.js";

/** The search for a step begins with this many in the fastest crossing. */
export const FEWEST_STEPS = 128;
/** A channel with a larger standard error tells nothing. */
const NOISE = 0.1;

/** The channels share out the trajectories that have left. One warning stands for all momenta. */
function windowedChannels(tallies: Tally[], layout: Layout, warnings: string[]): SeriesSet[] {
  const [rows, own] = [{ basis: "adiabatic", windows: [...layout.series.keys()], others: [] }, [] as string[]];
  const points = tallies.map((tally) => {
    const left = 1 - health(tally, "unfinished").mean;
    const series = Object.entries(layout.seriesOf(overWindows(tally, [rows], left > 0.5 ? own : [])));
    return Object.fromEntries(
      series.map(([name, { mean, stderr }]) => [name, { mean: [left * mean[0]], stderr: [left * stderr[0]] }]),
    );
  });
  warnings.push(...own.slice(0, 1));
  return points;
}

export async function scatter(
  method: TrajectoryMethod,
  problem: Problem<ProductStart, Scattering>,
  context: Context,
): Promise<Estimates> {
  const { system, start, schedule } = problem;
  const { coordinate, boundary, launches } = schedule;
  const [{ engine }, potential] = [context.pool, potentialOf(problem)];
  const end = launches.reduce((latest, launch) => Math.max(latest, launch.end), 0);
  const quickest = launches.reduce((least, { transit }) => Math.min(least, transit), end);
  const { curvatures } = scatteringScales(engine, potential, start.phaseSpace, schedule);
  const { tallies, layout, step, diagnostics } = await propagate(
    {
      method,
      spec: { potential },
      electrons: electronsOf(engine, potential, start),
      groups: launches.map(({ momentum, transit }) => ({
        nuclei: launched(start.phaseSpace, coordinate, momentum),
        duration: Math.min(transit, end),
      })),
      schedule: (trial) => ({
        kind: "scattering",
        step: trial,
        coordinate,
        boundary,
        maxSteps: Math.min(Math.ceil(end / trial), LIMITS.stepsPerTrajectory),
      }),
      step: schedule.step,
      search: { longest: quickest / FEWEST_STEPS, resolving: resolvingStep(system.coordinates, curvatures) },
    },
    context,
  );
  if (diagnostics.unfinished > 0) {
    diagnostics.warnings.push(
      `${diagnostics.unfinished} of ${diagnostics.trajectories} trajectories had not left by time ${brief(end)} a.u. and count in no channel. Raise time.end to wait longer.`,
    );
  }
  const points = method.windowed
    ? windowedChannels(tallies, layout, diagnostics.warnings)
    : tallies.map((tally) => layout.seriesOf(tally));
  const noisy = points.findIndex((point) => Object.values(point).some(({ stderr }) => stderr[0] > NOISE));
  if (method.weighted && noisy >= 0) {
    diagnostics.warnings.push(
      `At momentum ${brief(launches[noisy].momentum)} a.u. the weights leave a standard error above ${NOISE}: the result is noise there. Run more trajectories.`,
    );
  }
  const series: SeriesSet = {};
  for (const name of layout.series) {
    const own = points.map((point) => point[name]);
    series[name] = { mean: own.map(({ mean }) => mean[0]), stderr: own.map(({ stderr }) => stderr[0]) };
  }
  return { series, chosen: { step }, diagnostics };
}
