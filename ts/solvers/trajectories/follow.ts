// Trajectories through a schedule of times.
import { drivenTime, withStep } from "../../engine/laser.js";
import { perState } from "../../engine/series.js";
import { multipletsOf, visibleStates } from "../../models/groups.js";
import { type Estimates, selected, wanted } from "../../problem/estimates.js";
import { asksFor, meansOf, type Of, ofKind } from "../../problem/observable.js";
import { type Problem, type ProductStart, potentialOf, type ThermalStart, type Times } from "../../problem/problem.js";
import type { Context } from "../../workers/context.js";
import { coarseStepWarnings, driveOf } from "../drive.js";
import { potentialScales } from "../potential-scales.js";
import { transformOf } from "../spectrum.js";
import { legsOf, longestTrialStep, type Stop } from "../timeline.js";
import { offDegeneracy } from "./degenerate-start.js";
import { electronsOf } from "./electronic-start.js";
import { binsOf, type Layout } from "./layout.js";
import type { TrajectoryMethod } from "./method.js";
import { type Plan, propagate, resolvingStep } from "./propagate.js";
import type { Histogram } from "./records.js";
import { basisVector } from "./sampling/electrons.js";
import type { Sampler } from "./sampling/sampler.js";
import { savedTrajectories } from "./saved.js";
import { spectrumSeries } from "./spectra.js";
import { thermalSampling, thermalSeries } from "./thermal.js";
import { withEffectiveSamples } from "./weights.js";
import { overWindows, type WindowRows, windowRows } from "./windows.js";

type Followed = Problem<ProductStart | ThermalStart, Times>;

/** The histogram of each series of a snapshot's table, by the name of that series. */
function histogramsOf(
  observable: Of<"density" | "amplitudes">,
  snapshot: number,
  method: TrajectoryMethod,
  problem: Problem,
): [string, Histogram][] {
  const [{ bins }, { states }] = [observable, problem.system];
  if (observable.kind === "amplitudes") {
    const squared = perState(method.amplitudes as string, states);
    return squared.map((by, state) => [`fraction.adiabatic.${state}`, { snapshot, by, bins, scale: 1 }]);
  }
  const shared = { snapshot, by: `position.${observable.coordinate}`, bins, scale: observable.scale };
  return [
    ...perState("population.diabatic", visibleStates(problem.system)),
    ...perState("population.adiabatic", states),
  ]
    .filter(wanted(problem))
    .map((weight) => [weight.replace("population", "density"), { ...shared, weight }]);
}

/** Of the bases whose populations the problem reads. */
function windowsOf(problem: Problem, layout: Layout, histograms: Histogram[]): WindowRows[] {
  const factors = new Map(meansOf(problem.observables).map(({ name, factor }) => [name, factor]));
  const isRead = (basis: string): boolean =>
    wanted(problem)(`population.${basis}.0`) ||
    [...factors.values()].some((factor) => factor?.startsWith(`population.${basis}.`));
  return ["diabatic", "adiabatic"].filter(isRead).flatMap((basis) => windowRows(layout, basis, factors, histograms));
}

function samplingOf(
  { system, start }: Followed,
  potential: Plan["spec"]["potential"],
  { pool: { engine } }: Context,
): Pick<Plan, "electrons"> & Pick<Sampler, "nuclei" | "thermal"> & { warnings: string[] } {
  if (start.kind === "product") {
    const nuclei = offDegeneracy(start.phaseSpace, system, potential, engine);
    return { nuclei, electrons: electronsOf(engine, potential, start), warnings: [] };
  }
  const { thermal, outline, warnings } = thermalSampling(engine, potential, system, start);
  const electrons = { ket: basisVector(potential.states, 0), basis: "diabatic" as const };
  return { nuclei: outline, electrons, thermal, warnings };
}

export async function follow(method: TrajectoryMethod, problem: Followed, context: Context): Promise<Estimates> {
  const { system, start, schedule, observables } = problem;
  const [{ engine }, potential] = [context.pool, potentialOf(problem)];
  const driving = start.kind === "product" ? driveOf(engine, potential, { ...problem, start }) : undefined;
  const { nuclei, electrons, thermal, warnings } = samplingOf(problem, potential, context);
  const snapshots = ofKind(observables, "density", "amplitudes").sort((a, b) => a.time - b.time);
  const histograms = snapshots.map((observable, index) => histogramsOf(observable, index, method, problem));
  const stops: Stop[] = [
    ...snapshots.map(({ time }) => ({ time, action: "snapshot" as const })),
    ...(method.restarts?.(schedule) ?? []).map((time) => ({ time, action: "restart" as const })),
  ];
  const range = { duration: schedule.end + (driving?.drive.probe?.window ?? 0), boundary: schedule.boundary };
  const { curvatures } = potentialScales(engine, potential, nuclei, range);
  const transform = transformOf(problem);
  const binned = histograms.flat().map(([, histogram]) => histogram);
  const inParts = ofKind(observables, "electronic").some(({ leftOut }) => leftOut);
  const { ensembles, tallies, layout, step, diagnostics } = await propagate(
    {
      method,
      spec: {
        potential,
        operator: ofKind(observables, "correlation")[0]?.operator,
        observables: meansOf(observables),
        groups: multipletsOf(system),
      },
      electrons,
      source: { thermal },
      analysis: { histograms: binned, transform, inParts },
      groups: [{ nuclei, duration: drivenTime(driving?.drive, schedule.end, schedule.points) }],
      schedule: (bound) => ({
        kind: "dynamics",
        legs: legsOf(schedule, stops, bound),
        tracked: snapshots.length > 0 ? [ofKind(observables, "density")[0]?.coordinate ?? 0] : [],
        drive: driving && withStep(driving.drive, bound),
        omitAdiabatic: transform !== undefined || ofKind(observables, "electronic").some(({ adiabatic }) => !adiabatic),
      }),
      end: schedule.end,
      step: schedule.step,
      search: {
        longest: Math.min(longestTrialStep(schedule), driving?.resolvingStep ?? Number.POSITIVE_INFINITY),
        resolving: resolvingStep(system.coordinates, curvatures),
      },
    },
    context,
  );
  const tally = method.windowed
    ? overWindows(tallies[0], windowsOf(problem, layout, binned), diagnostics.warnings)
    : tallies[0];
  diagnostics.warnings.unshift(...warnings);
  if (driving) diagnostics.warnings.push(...coarseStepWarnings(driving, diagnostics.step ?? 0));
  if (transform) return { series: spectrumSeries(transform, tally), chosen: { step }, diagnostics };
  const series =
    start.kind === "thermal"
      ? thermalSeries(tally, layout, start, diagnostics.warnings)
      : withEffectiveSamples(layout.seriesOf(tally, inParts), tally.count);
  // A classical energy has no kinetic coupling to leave out.
  if (asksFor(observables, "diagonal-energy")) series["energy.diagonal"] = series.energy;
  const next = binsOf(tally, layout.rows);
  const tables = snapshots.map(({ name, bins }, index) => [
    name,
    { series: Object.fromEntries(histograms[index].map(([own, { scale }]) => [own, next(bins.count, scale)])) },
  ]);
  return {
    series: selected(problem, series),
    tables: { ...Object.fromEntries(tables), ...(await savedTrajectories(ensembles[0], problem, context)) },
    chosen: { step, beads: thermal?.settings.beads },
    diagnostics,
  };
}
