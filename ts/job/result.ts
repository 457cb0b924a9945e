/** What the series run along, in the unit that the job wrote. */
export interface Axis {
  name: string;
  unit: string;
  values: number[];
}

/** One value for each point of the axis. */
export interface Series {
  mean: number[];
  /** The standard error of the mean; zero where nothing is random. */
  stderr: number[];
  /** `1` for a pure number. A result saved by an earlier release may lack it. */
  unit?: string;
}

export interface Table {
  /** For a table that holds one moment of the run: when. */
  at?: { name: string; unit: string; value: number };
  axis: Axis;
  /** For a map. Each series then holds a row along this axis for each point of `axis`, one row after another. */
  secondAxis?: Axis;
  series: Record<string, Series>;
  /** For a saved trajectory of a cluster: its frames, as the text of an extended XYZ file. */
  xyz?: string;
}

/**
 * What `units` may convert: a power of one of its three. `atomic` has a dimension but none of those, and a `density` is
 * per unit of its table's axes. A pure number has none.
 */
export type Dimension = readonly ["energy" | "length" | "time", number] | "atomic" | "density";

export type Dimensioned<T> = T & { dimension?: Dimension };

/** A series before it has the job's units. One with a dimension and no unit is in atomic units. */
export interface Estimate extends Dimensioned<Series> {
  /** The means with each independent part of the ensemble left out in turn, for the error of what is made of several points. */
  leftOut?: number[][];
}

export interface MeasuredTable extends Table {
  at?: Dimensioned<NonNullable<Table["at"]>>;
  axis: Dimensioned<Axis>;
  secondAxis?: Dimensioned<Axis>;
  series: Record<string, Estimate>;
}

/** Marks series as densities, which they are once multiplied by `factor`. */
export function asDensities(series: Record<string, Series>, factor = 1): Record<string, Estimate> {
  const scaled = (values: number[]): number[] => values.map((value) => value * factor + 0);
  return Object.fromEntries(
    Object.entries(series).map(([name, { mean, stderr }]) => [
      name,
      { mean: scaled(mean), stderr: scaled(stderr), dimension: "density" },
    ]),
  );
}

export type SolverName =
  | "trajectories"
  | "stationary"
  | "grid"
  | "levels"
  | "number-basis"
  | "eigenstates"
  | "hierarchy"
  | "mps"
  | "packets"
  | "master-equation"
  | "rates";

/** How far a result can be trusted. Energies and the step are in atomic units. */
/** The reorganisation energy that a bath's table implies. */
export interface TableReorganization {
  /** The bath's place in the job. */
  bath: string;
  energy: number;
  unit: string;
  /** In which a table of J was read. */
  convention?: "spin-boson" | "site";
}

/** How trajectories are drawn. */
export const SAMPLINGS = ["quasi-random", "random"] as const;
export type Sampling = (typeof SAMPLINGS)[number];

export interface Diagnostics {
  /** What did the work. Absent for a task that needs no method. */
  solver?: SolverName;
  /** How many trajectories were run, over all points of a scan. */
  trajectories: number;
  /** How they were drawn. Absent where nothing is random. */
  sampling?: Sampling;
  /** The largest change of the total energy along any trajectory, or of the exact wavefunction. */
  maxEnergyDrift: number;
  /** The largest relative change of the squared length of any wavefunction. */
  maxNormError: number;
  hops: number;
  frustratedHops: number;
  /** Scattering trajectories that had not left when their time ran out. They count in no channel. */
  unfinished: number;
  /** For a cluster: the trajectories in which it fell apart. */
  evaporated?: number;
  /** The time step that was used; for `exact`, the shortest, or 0 where its solver takes none. */
  step?: number;
  /**
   * For random trajectories that count equally: a population or channel that none reached lies below it, with 95%
   * confidence. One that all reached lies as near to 1.
   */
  zeroBound?: number;
  /** Where fewer modes stood for a bath: how many harmonic modes moved, and how many the model has. */
  modes?: { moved: number; total: number };
  /** For a weighted method: the point of the axis from which the result is noise, if there is one. */
  noiseFrom?: number;
  /**
   * For `exact`: the largest estimated error of any population, coherence or channel. For `gaussian-packets`: the
   * largest change of a population or channel in a control run. For a master equation: that of the time step alone.
   */
  errorEstimate?: number;
  /** For `exact`: the largest grid's extent along each coordinate, or that of a number basis' levels. */
  grid?: { from: number; to: number; points: number }[];
  /** For `exact` in a number basis or by eigenstates: the states of the largest basis, and its levels of each coordinate. */
  basis?: { states: number; levels: number[] };
  /** For `exact` in a bath: how the bath was taken, its exponentials, and the matrices that were propagated. */
  hierarchy?: { bath: "modes" | "continuum"; terms: number; auxiliaries: number };
  /** For `exact` as a matrix product state: its sites, its largest bond, and the most levels of any mode. */
  mps?: { sites: number; bond: number; levels: number };
  /** For `gaussian-packets`: the most packets in one density, or in the coherence. */
  packets?: number;
  /** For `gaussian-packets`: the one that was used; over a scan, the shortest. */
  coherenceLength?: number;
  /** For `gaussian-packets`: the most that one refit dropped, as a share of the start's norm. */
  fitResidual?: number;
  /** For each bath that is given as a table. */
  reorganization?: TableReorganization[];
  warnings: string[];
}

export function emptyDiagnostics(): Diagnostics {
  return {
    trajectories: 0,
    maxEnergyDrift: 0,
    maxNormError: 0,
    hops: 0,
    frustratedHops: 0,
    unfinished: 0,
    warnings: [],
  };
}

/** The table's axes, with one value for each value of a series. */
export function expandedAxes({ axis, secondAxis }: Table): Axis[] {
  if (!secondAxis) return [axis];
  return [
    { ...axis, values: axis.values.flatMap((value) => secondAxis.values.map(() => value)) },
    { ...secondAxis, values: axis.values.flatMap(() => secondAxis.values) },
  ];
}

/** Means and standard errors of every series at one point of the axis. */
export interface Row {
  mean: ArrayLike<number>;
  stderr?: ArrayLike<number>;
}

/** `rows` hold the series `names`. */
export function seriesFromRows(names: readonly string[], rows: readonly Row[]): Record<string, Series> {
  // Adding zero turns -0, which JSON does not keep, into 0.
  const column = (index: number): Series => ({
    mean: rows.map(({ mean }) => mean[index] + 0),
    stderr: rows.map(({ stderr }) => stderr?.[index] ?? 0),
  });
  return Object.fromEntries(names.map((name, index) => [name, column(index)]));
}
