// Single trajectories, whole.
import type { DynamicsSchedule, Engine, Leg } from "../../engine/engine.js";
import { type PotentialSpec, pairs } from "../../engine/potential.js";
import { LIMITS } from "../../job/limits.js";
import type { Model } from "../../models/model.js";
import { certain, type Estimates, type SeriesSet, selected } from "../../problem/estimates.js";
import { ofKind } from "../../problem/observable.js";
import type { Problem } from "../../problem/problem.js";
import type { Context } from "../../workers/context.js";
import { couplingNorms } from "../couplings.js";
import type { Ensemble } from "./chunks.js";
import { Layout } from "./layout.js";
import { replay } from "./replay.js";

const SWAPPED: Record<Leg["action"], Leg["action"]> = { output: "snapshot", snapshot: "output", restart: "restart" };

/** `values` gives one coordinate's position or momentum at each output. */
export function nuclearSeries(
  { coordinates }: Model,
  values: (kind: "position" | "momentum", coordinate: number) => number[],
): SeriesSet {
  const entries = coordinates.flatMap(({ name, frequency }, coordinate) =>
    (["position", "momentum"] as const).map((kind) => {
      const mean = values(kind, coordinate).map((value) => value + 0);
      const dimension = kind === "position" && frequency === undefined ? ["length", 1] : "atomic";
      return [`${kind}.${name}`, { mean, stderr: mean.map(() => 0), dimension }];
    }),
  );
  return Object.fromEntries(entries);
}

/** `coupling.i.j` along a trajectory, whose positions `nuclear` holds. */
function couplingSeries(engine: Engine, model: Model, potential: PotentialSpec, nuclear: SeriesSet): SeriesSet {
  const { states, coordinates, levelSpacing } = model;
  if (states > LIMITS.couplingStates || levelSpacing || coordinates.length === 0) return {};
  const positions = coordinates.map(({ name }) => nuclear[`position.${name}`].mean);
  const norms = positions[0].map((_, output) =>
    couplingNorms(
      engine,
      potential,
      states,
      positions.map((own) => own[output]),
    ),
  );
  const dimension = coordinates.every(({ frequency }) => frequency === undefined) ? ["length", -1] : "atomic";
  const entries = pairs(states, 1).map(([i, j], pair) => [
    `coupling.${i}.${j}`,
    { mean: norms.map((own) => own[pair]), stderr: norms.map(() => 0), dimension },
  ]);
  return Object.fromEntries(entries);
}

/** Takes the same steps as the ensemble did, with a snapshot of all coordinates in place of each output. */
export async function savedTrajectories(
  ensemble: Ensemble,
  problem: Problem,
  context: Context,
): Promise<Estimates["tables"]> {
  const asked = ofKind(problem.observables, "trajectory");
  if (asked.length === 0) return {};
  const own = ensemble.spec.schedule as DynamicsSchedule;
  const legs = own.legs.map((leg) => ({ ...leg, action: SWAPPED[leg.action] }));
  const spec = { ...ensemble.spec, schedule: { ...own, legs, tracked: [...problem.system.coordinates.keys()] } };
  const kernel = context.pool.engine.trajectories(spec);
  const [layout, { outputs }] = [new Layout(kernel, spec.schedule), new Layout(kernel, own)];
  kernel.free();
  const rows = new Map(layout.snapshot.map((name, row) => [name, row]));
  const replays = await replay(
    { ...ensemble, spec },
    asked.map(({ number }) => number),
    context,
  );
  const tables = replays.map(({ batch: { records }, index }, order) => {
    const read = (name: string): number[] =>
      Array.from(
        { length: outputs },
        (_, output) =>
          records.values[(layout.snapshotStart(output) + (rows.get(name) as number)) * records.stride + index],
      );
    const nuclear = nuclearSeries(problem.system, (kind, coordinate) => read(`${kind}.${coordinate}`));
    const series = certain(Object.fromEntries(layout.series.map((name) => [name, read(name)])));
    const couplings = couplingSeries(context.pool.engine, problem.system, spec.potential, nuclear);
    return [asked[order].name, { series: { ...nuclear, ...selected(problem, series), ...couplings } }];
  });
  return Object.fromEntries(tables);
}
