/** What one trajectory contributes to the result at one time; `series` is in the order of `dynamicsSeries`. */
export class Observation {
  readonly series: Float64Array;
  /** Where the energy stands in `series`; the method's own series follow it. */
  readonly energyIndex: number;
  electronicEnergy = 0;
  norm = 0;
  hops = 0;
  frustratedHops = 0;

  constructor(
    private readonly n: number,
    extraSeries: number,
  ) {
    this.energyIndex = n * (n + 1);
    this.series = new Float64Array(this.energyIndex + 1 + extraSeries);
  }

  /** Sets the diabatic populations and coherences to those of the vector `z`. */
  setDensity(z: Float64Array): void {
    const { n, series } = this;
    for (let i = 0, next = 2 * n; i < n; i++) {
      series[i] = z[i] * z[i] + z[n + i] * z[n + i];
      for (let j = i + 1; j < n; j++) {
        series[next++] = z[i] * z[j] + z[n + i] * z[n + j];
        series[next++] = z[n + i] * z[j] - z[i] * z[n + j];
      }
    }
  }

  /** Adds `weight` times the projector on the real vector that starts at `offset`. */
  addProjector(weight: number, vectors: Float64Array, offset: number): void {
    const { n, series } = this;
    for (let i = 0, next = 2 * n; i < n; i++) {
      const left = weight * vectors[offset + i];
      series[i] += left * vectors[offset + i];
      for (let j = i + 1; j < n; j++, next += 2) series[next] += left * vectors[offset + j];
    }
  }
}

/** Moves one trajectory. Between calls the nuclei and the electrons stand at the same time. */
export interface Propagator {
  /** The length of the electronic part of a sample. */
  readonly sampleLength: number;
  readonly extraSeries: number;
  /** Takes the electronic part of a sample, once the nuclei are placed. */
  begin(sample: Float64Array): void;
  advance(dt: number, steps: number): void;
  observe(observation: Observation): void;
}

/** Reads a sample's amplitudes into a vector that holds the real parts first. */
export function readAmplitudes(n: number, sample: Float64Array, vector: Float64Array): void {
  for (let i = 0; i < n; i++) {
    vector[i] = sample[2 * i];
    vector[n + i] = sample[2 * i + 1];
  }
}
