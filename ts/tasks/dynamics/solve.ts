// `dynamics` by the exact method.
import { JobError } from "../../job/errors.js";
import type { Table } from "../../job/result.js";
import type { ExactSolution } from "../../methods/exact/solve.js";
import { quantumStates } from "../../methods/exact/states.js";
import type { ExactMethod } from "../../methods/method.js";
import { energyIndex } from "../../methods/series.js";
import { byWavepackets, exactDiagnostics, toleranceOf } from "../by-wavepackets.js";
import type { Context } from "../task.js";
import { legsOf } from "../timeline.js";
import type { Outcome, Setting } from "./setting.js";
import { densityTable } from "./snapshots.js";

export async function solve(method: ExactMethod, setting: Setting, context: Context): Promise<Outcome> {
  const { job, model, potential, start, terrain, coordinate, timeline, snapshots, recorded, shown } = setting;
  if (job.saveTrajectories) throw new JobError(["saveTrajectories"], "exact has no trajectories");
  const tolerance = toleranceOf(method, model);
  const mixture = quantumStates(start, model, tolerance / 4);
  const density = snapshots.length > 0 ? { coordinate, bins: snapshots[0].bins } : undefined;
  const schedule = { kind: "dynamics", legs: legsOf(timeline, Number.POSITIVE_INFINITY), density } as const;
  const isShown = new Set(shown);
  const watched = recorded.flatMap((name, index) => (isShown.has(name) && name !== "energy" ? [index] : []));
  const plan = {
    model,
    potential,
    start,
    terrain,
    tolerance,
    watched,
    runs: mixture.map(({ packets }) => ({ packets, schedule })),
  };
  const solutions = await byWavepackets(plan, context);
  const weigh = (value: (solution: ExactSolution) => number): number =>
    mixture.reduce((sum, { weight }, index) => sum + weight * value(solutions[index]), 0);
  const mix = (part: "rows" | "densities"): Float64Array[] =>
    solutions[0][part].map((row, index) => row.map((_, entry) => weigh((solution) => solution[part][index][entry])));

  const [means, densities] = [mix("rows"), mix("densities")];
  const diagnostics = exactDiagnostics(
    solutions,
    weigh(({ errorEstimate }) => errorEstimate),
    plan,
  );
  const energy = energyIndex(potential.states);
  for (const mean of means) {
    const norm = mean.subarray(0, potential.states).reduce((sum, population) => sum + population);
    diagnostics.maxEnergyDrift = Math.max(diagnostics.maxEnergyDrift, Math.abs(mean[energy] - means[0][energy]));
    diagnostics.maxNormError = Math.max(diagnostics.maxNormError, Math.abs(norm - 1));
  }
  const tables = snapshots.map((snapshot, index): [string, Table] => [
    snapshot.name,
    densityTable(snapshot, densities[index], recorded),
  ]);
  return { rows: means.map((mean) => ({ mean })), tables, step: job.time.step, diagnostics };
}
