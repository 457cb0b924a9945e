// Turns each trajectory of a cluster into series and histograms of its own. Their scatter among trajectories then gives
// the error bars, however long the motion along one of them stays correlated.
import { HEALTH } from "../../../engine/engine.js";
import { SQUARED_WEIGHT } from "../../../engine/series.js";
import type { Bins } from "../../../job/axis.js";
import type { Estimate } from "../../../job/result.js";
import { atomic } from "../../../job/units.js";
import { ANGSTROM } from "../../../models/cluster/force-field.js";
import type { SeriesSet } from "../../../problem/estimates.js";
import type { Measure } from "../../../problem/observable.js";
import type { Tally } from "../../../workers/tally.js";
import type { Layout } from "../layout.js";
import { tallyOf } from "../records.js";
import { type Batch, expectation, type Frame, type FrameSource, framesOf } from "./frames.js";

const KELVIN = atomic("1 K");

/** They follow the method's series. The polarization is in elementary charges, and `evaporated` a share of the trajectories. */
const UNITS: Record<string, Pick<Estimate, "unit" | "dimension">> = {
  polarization: { unit: "1/angstrom", dimension: ["length", -1] },
  distance: { unit: "angstrom", dimension: ["length", 1] },
  proton: { unit: "angstrom", dimension: ["length", 1] },
  temperature: { unit: "K" },
  evaporated: {},
};

export const CLUSTER_SERIES = Object.keys(UNITS);

/** Moves them to the front, and gives them their units. `mappingProton` has its unit too, and stays where it is. */
export function clusterSeriesFirst(series: SeriesSet): SeriesSet {
  const own = Object.fromEntries(CLUSTER_SERIES.map((name) => [name, { ...series[name], ...UNITS[name] }]));
  const { mappingProton } = series;
  return { ...own, ...series, ...own, ...(mappingProton && { mappingProton: { ...mappingProton, ...UNITS.proton } }) };
}

export interface HistogramAxis {
  measure: Measure;
  bins: Bins;
  /** For the proton: the matrix of the probability that it lies in each bin. */
  projectors?: number[][];
}

export interface ClusterAnalysis extends FrameSource {
  /** Histograms leave out this many outputs at the start. */
  discarded: number;
  /** Each has one or two axes, of which only the first can be the proton's. */
  histograms: HistogramAxis[][];
}

/** The kernel's energy and weight belong to a matrix whose trace is not shifted. */
export function meaningful({ unitTrace }: FrameSource, series: SeriesSet): SeriesSet {
  const { energy: _, [SQUARED_WEIGHT]: __, ...rest } = series;
  return unitTrace ? rest : series;
}

export function countCells(axes: { bins: Bins }[]): number {
  return axes.reduce((product, { bins }) => product * bins.count, 1);
}

/** The values of `CLUSTER_SERIES`: the trajectory's own, unless its `weight` and weighted `proton` are given. */
export function clusterValues(frame: Frame, weight = 1, proton = frame.proton): number[] {
  return [
    weight * frame.polarization * ANGSTROM,
    (weight * frame.distance) / ANGSTROM,
    proton / ANGSTROM,
    (weight * frame.temperature) / KELVIN,
    Number(frame.evaporated),
  ];
}

/** NaN outside the bins. */
function binOf({ measure, bins }: HistogramAxis, frame: Frame): number {
  const bin = Math.floor((frame[measure] - bins.from) / bins.width);
  return bin >= 0 && bin < bins.count ? bin : Number.NaN;
}

/** For each cell the sum of the frames' probabilities; then for each cell the count of frames. */
function histogramOf(axes: HistogramAxis[], frames: Frame[]): number[] {
  const [[first, second], cells] = [axes, countCells(axes)];
  const columns = cells / first.bins.count;
  const sums: number[] = Array(2 * cells).fill(0);
  for (const frame of frames) {
    const column = second ? binOf(second, frame) : 0;
    if (Number.isNaN(column)) continue;
    for (const [bin, projector] of first.projectors?.entries() ?? [])
      sums[bin * columns + column] += expectation(frame.density, projector);
    const cell = binOf(first, frame) * columns + column;
    if (Number.isNaN(cell)) continue;
    if (!first.projectors) sums[cell] += frame.trace;
    sums[cells + cell] += 1;
  }
  return sums;
}

/**
 * The rows are the series at each output, in which an evaporated trajectory keeps its last values; each histogram; and
 * the count of frames in the histograms. The divisor is the summed weight of those frames. With `unitTrace`, the series
 * end in `mappingProton`.
 */
export function tallyCluster(analysis: ClusterAnalysis, layout: Layout, batch: Batch): Tally {
  const { records, count } = batch;
  const healthFrom = records.values.length / records.stride - HEALTH.length;
  const divisors = new Float64Array(count);
  const columns = Array.from({ length: count }, (_, trajectory) => {
    const frames = framesOf(analysis, layout, batch, trajectory);
    const outputs = frames.map((frame) => [
      ...frame.series,
      ...clusterValues(frame, frame.trace, expectation(frame.density, analysis.protonPosition)),
      ...(analysis.unitTrace ? [frame.mappingProton / ANGSTROM] : []),
    ]);
    const counted = frames.slice(analysis.discarded).filter(({ evaporated }) => !evaporated);
    divisors[trajectory] = counted.reduce((sum, { trace }) => sum + trace, 0);
    return [
      ...Array.from({ length: analysis.points }, (__, output) => outputs[Math.min(output, outputs.length - 1)]),
      ...analysis.histograms.map((axes) => histogramOf(axes, counted)),
      counted.length,
      HEALTH.map((__, kind) => records.values[(healthFrom + kind) * records.stride + trajectory]),
    ].flat();
  });
  const values = new Float64Array(count * columns[0].length);
  for (const [trajectory, column] of columns.entries())
    for (let row = 0; row < column.length; row++) values[row * count + trajectory] = column[row];
  return tallyOf({ values, stride: count }, count, [], divisors);
}
