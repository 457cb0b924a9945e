// The tables that hold one moment of a run.

import { perState } from "../../engine/series.js";
import { type Bins, scanOf } from "../../job/axis.js";
import { JobError } from "../../job/errors.js";
import type { Axis, Row, Table } from "../../job/result.js";
import { ATOMIC_UNIT, atomic, measure, type Quantity } from "../../job/units.js";
import type { Model } from "../../models/model.js";
import type { DynamicsJob } from "./schema.js";

/** Squared amplitudes pass 1 by rounding, and still belong in the last bin. */
const ROUNDING = 1e-6;

export interface Snapshot {
  kind: "density" | "amplitudes";
  name: string;
  time: number;
  at: Table["at"];
  axis: Axis;
  bins: Bins;
  /** Each names a series of the table, and the series of the run that it is made from. */
  series: { name: string; source: string }[];
}

/** Of a run, in atomic units. */
interface Span {
  start: number;
  end: number;
}

/** The `times` of a job's `field`: in atomic units from the start, and as it wrote them. */
export function momentsOf(field: string, times: Quantity[], span: Span): Pick<Snapshot, "time" | "at">[] {
  const { start, end } = span;
  return times.map((time, index) => {
    if (atomic(time) < start - 1e-9 * Math.abs(start))
      throw new JobError([field, "times", index], start === 0 ? "must not be negative" : "lies before time.start");
    if (atomic(time) > end * (1 + 1e-9)) throw new JobError([field, "times", index], "lies after time.end");
    const { number, unit } = measure(time);
    return { time: Math.max(0, Math.min(end, atomic(time)) - start), at: { name: "time", unit, value: number } };
  });
}

function atTimes(
  kind: Snapshot["kind"],
  field: string,
  times: Quantity[],
  span: Span,
  shared: Pick<Snapshot, "axis" | "bins" | "series">,
): Snapshot[] {
  return momentsOf(field, times, span).map((moment, index) => ({
    kind,
    name: `${kind}.${index}`,
    ...moment,
    ...shared,
  }));
}

function densities({ densities: given }: DynamicsJob, model: Model, coordinate: number, span: Span): Snapshot[] {
  if (!given) return [];
  const { axis, values } = scanOf("position", given.positions);
  if (model.coordinates[coordinate].frequency !== undefined && axis.unit !== ATOMIC_UNIT) {
    throw new JobError(["densities", "positions"], "a harmonic mode's position is a plain number, without a unit");
  }
  const width = (values[values.length - 1] - values[0]) / (values.length - 1);
  if (!(width > 0)) throw new JobError(["densities", "positions", "to"], "must be greater than from");
  const sources = (model.adiabaticOnly ? ["adiabatic"] : ["diabatic", "adiabatic"]).flatMap((basis) =>
    perState(`population.${basis}`, model.states),
  );
  const series = sources.map((source) => ({ name: source.replace("population", "density"), source }));
  return atTimes("density", "densities", given.times, span, {
    axis,
    bins: { from: values[0] - width / 2, width, count: values.length },
    series,
  });
}

function amplitudeHistograms(
  { amplitudeHistogram: given, method }: DynamicsJob,
  model: Model,
  amplitudes: string | undefined,
  span: Span,
): Snapshot[] {
  if (!given) return [];
  if (!amplitudes)
    throw new JobError(["amplitudeHistogram"], `${method.name} has no trajectories with normalised amplitudes`);
  const { bins: count, times } = given;
  const axis = {
    name: "squared amplitude",
    unit: "1",
    values: Array.from({ length: count }, (_, bin) => (bin + 0.5) / count),
  };
  const series = perState(amplitudes, model.states).map((source, state) => ({
    name: `fraction.adiabatic.${state}`,
    source,
  }));
  return atTimes("amplitudes", "amplitudeHistogram", times, span, {
    axis,
    bins: { from: 0, width: (1 + ROUNDING) / count, count },
    series,
  });
}

/** In the order of their times. `amplitudes` names the method's squared amplitudes, if it has such. */
export function snapshotsOf(
  job: DynamicsJob,
  model: Model,
  coordinate: number,
  amplitudes: string | undefined,
  span: Span,
): Snapshot[] {
  return [...densities(job, model, coordinate, span), ...amplitudeHistograms(job, model, amplitudes, span)].sort(
    (a, b) => a.time - b.time,
  );
}

/** What a bin's probability is multiplied by: densities are per unit of their axis. */
export function binScale({ kind, axis }: Snapshot): number {
  return kind === "density" ? 1 / (axis.values[1] - axis.values[0]) : 1;
}

/** `binsOf` gives the bins of each of the snapshot's series in turn. */
export function tableOf({ at, axis, series }: Snapshot, binsOf: (source: string) => Row): Table {
  const columns = series.map(({ name, source }) => {
    const { mean, stderr } = binsOf(source);
    return [
      name,
      { mean: Array.from(mean, (value) => value + 0), stderr: Array.from(mean, (_, bin) => stderr?.[bin] ?? 0) },
    ];
  });
  return { at, axis, series: Object.fromEntries(columns) };
}

/** `densities` are in atomic units, and stand in the order of the populations among the `recorded` series. */
export function densityTable(snapshot: Snapshot, densities: Float64Array, recorded: string[]): Table {
  const { count, width } = snapshot.bins;
  const scaled = densities.map((value) => value * width * binScale(snapshot));
  return tableOf(snapshot, (source) => ({
    mean: scaled.subarray(recorded.indexOf(source) * count).subarray(0, count),
  }));
}
