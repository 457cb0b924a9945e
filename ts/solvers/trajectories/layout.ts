import { countStops, type Schedule, type TrajectoryKernel } from "../../engine/engine.js";
import { SCRAMBLES } from "../../engine/generated/tally-constants.js";
import { type Estimate, type Series, seriesFromRows } from "../../job/result.js";
import { standardErrors } from "../../workers/error-bars.js";
import { countIn, type Tally } from "../../workers/tally.js";

/** Finds the rows of a kernel's records by the names that it gives them. The outputs come first, and then the snapshots. */
export class Layout {
  readonly series: string[];
  readonly snapshot: string[];
  readonly outputs: number;
  /** Before those of a tally's histograms, and those of health. */
  readonly rows: number;

  constructor({ series, snapshot }: TrajectoryKernel, schedule: Schedule) {
    [this.series, this.snapshot] = [series, snapshot];
    const [outputs, snapshots] =
      schedule.kind === "dynamics" ? [countStops(schedule, "output"), countStops(schedule, "snapshot")] : [1, 0];
    this.outputs = outputs;
    this.rows = outputs * series.length + snapshots * snapshot.length;
  }

  snapshotStart(snapshot: number): number {
    return this.outputs * this.series.length + snapshot * this.snapshot.length;
  }

  inSnapshot(snapshot: number, name: string): number {
    const row = this.snapshot.indexOf(name);
    if (row < 0) throw new Error(`the kernel records no "${name}"`);
    return this.snapshotStart(snapshot) + row;
  }

  /** Each series over the outputs; on request also without each part, if the tally has such. */
  seriesOf(tally: Tally, inParts = false): Record<string, Estimate> {
    const series: Record<string, Estimate> = readSeries(tally, this.series, this.outputs);
    const { count, sums } = tally;
    if (!(inParts && sums && count >= SCRAMBLES)) return series;
    for (const [index, name] of this.series.entries()) {
      series[name].leftOut = Array.from({ length: SCRAMBLES }, (_, part) =>
        series[name].mean.map((mean, point) => {
          const own = sums[(point * this.series.length + index) * SCRAMBLES + part];
          return (count * mean - own) / (count - countIn(part, count));
        }),
      );
    }
    return series;
  }
}

/** Reads a tally that begins with the rows `names` for each of `points` outputs. */
export function readSeries(tally: Tally, names: string[], points: number): Record<string, Series> {
  const errors = standardErrors(tally);
  const rows = Array.from({ length: points }, (_, point) => ({
    mean: tally.mean.subarray(point * names.length),
    stderr: errors.subarray(point * names.length),
  }));
  return seriesFromRows(names, rows);
}

/** Hands out a tally's rows from `first` on, `count` at a time. `scale` is what a trajectory adds to its bin. */
export function binsOf(tally: Tally, first: number): (count: number, scale?: number) => Series {
  let end = first;
  return (count, scale) => {
    end += count;
    const rows = [tally.mean.subarray(end - count, end), standardErrors(tally, end - count, end, scale)];
    const [mean, stderr] = rows.map((own) => Array.from(own, (x) => x + 0));
    return { mean, stderr };
  };
}
