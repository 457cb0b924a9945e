// Reads a cluster's trajectory from records that hold a snapshot of every coordinate at each output.
import type { Records } from "../../../engine/engine.js";
import { type ClusterPotential, pairs } from "../../../engine/potential.js";
import { complexDistance, hasEvaporated, kineticTemperature, polarization } from "../../../models/cluster/geometry.js";
import type { Layout } from "../layout.js";

export interface FrameSource {
  potential: ClusterPotential;
  points: number;
  /** Whether each sample ends in a complex weight, of which only the real part is not zero. */
  weighted: boolean;
  /**
   * For PBME without its weights: each trajectory then counts once, with its matrix shifted to unit trace. These
   * series are a formula times the series `factor`, or times the trace.
   */
  unitTrace?: { name: string; factor?: string }[];
  /** The matrix of the proton's distance from A, for each pair of states `i <= j`. */
  protonPosition: number[];
  evaporationDistance: number;
}

/** The kernel's records of some trajectories, and the samples that they came from. */
export interface Batch {
  records: Records;
  samples: Float64Array;
  count: number;
}

/** One trajectory at one output, in atomic units. */
export interface Frame {
  series: number[];
  positions: number[];
  momenta: number[];
  /** Its share in the density matrix. The dot product with a matrix for each pair `i <= j` is an expectation value. */
  density: number[];
  trace: number;
  polarization: number;
  distance: number;
  /** Where this trajectory has the proton: the mean over its own density matrix, without weight and of unit trace. */
  proton: number;
  /** For PBME: the same mean with the trace left free (Martinez 2018, Eq. 5.12). */
  mappingProton: number;
  temperature: number;
  evaporated: boolean;
}

export function expectation(density: number[], matrix: number[]): number {
  let sum = 0;
  for (let element = 0; element < density.length; element++) sum += density[element] * matrix[element];
  return sum;
}

/** The kernel's series for the matrix that is shifted along the identity from `trace` to 1. */
function atUnitTrace(
  { potential, unitTrace }: FrameSource,
  names: string[],
  series: number[],
  trace: number,
): number[] {
  const shift = (1 - trace) / potential.states;
  const shifted = series.map((value, row) => (names[row].startsWith("population.") ? value + shift : value));
  for (const { name, factor } of unitTrace ?? []) {
    const row = factor === undefined ? -1 : names.indexOf(factor);
    shifted[names.indexOf(name)] *= row < 0 ? 1 / trace : shifted[row] / series[row];
  }
  return shifted;
}

/** The frames up to the end, or up to and with the first in which the cluster has evaporated. */
export function framesOf(
  source: FrameSource,
  layout: Layout,
  { records, samples, count }: Batch,
  trajectory: number,
): Frame[] {
  const { potential, protonPosition } = source;
  const { states, masses } = potential;
  const elements = pairs(states, 0);
  const rowOf = (name: string): number => layout.inSnapshot(0, name) - layout.snapshotStart(0);
  const nuclear = ["position", "momentum"].map((kind) => masses.map((_, c) => rowOf(`${kind}.${c}`)));
  const rows = elements.map(([i, j]) => rowOf(i === j ? `population.diabatic.${i}` : `coherence.${i}.${j}.re`));
  const identity = elements.map(([i, j]) => Number(i === j));
  const evenMixture = expectation(identity, protonPosition) / states;
  const weight = source.weighted ? samples[((trajectory + 1) * samples.length) / count - 2] : 1;
  const frames: Frame[] = [];
  for (let output = 0; output < source.points && !frames.at(-1)?.evaporated; output++) {
    const first = layout.snapshotStart(output);
    const read = (row: number): number => records.values[(first + row) * records.stride + trajectory];
    const [positions, momenta] = nuclear.map((own) => own.map(read));
    const density = rows.map((row, element) => (2 - identity[element]) * read(row));
    const trace = expectation(density, identity);
    const series = layout.series.map((_, row) => read(row));
    const mean = expectation(density, protonPosition);
    frames.push({
      ...(source.unitTrace
        ? {
            series: atUnitTrace(source, layout.series, series, trace),
            density: density.map((value, element) => value + (identity[element] * (1 - trace)) / states),
            trace: 1,
          }
        : { series, density, trace }),
      positions,
      momenta,
      polarization: polarization(potential, positions),
      distance: complexDistance(potential, positions),
      proton: evenMixture + (mean - trace * evenMixture) / weight,
      mappingProton: mean / weight,
      temperature: kineticTemperature(potential, momenta),
      evaporated: hasEvaporated(potential, positions, source.evaporationDistance),
    });
  }
  return frames;
}
