import { copy, type Hamiltonian } from "./hamiltonian.js";
import { Surfaces, turn } from "./surfaces.js";

// As in `evolution.rs`.
const TRUNCATION = 1e-10;
const LARGEST_TAYLOR_ANGLE = 4;

/** Applies `exp(-i h t)` to diabatic vectors, up to a phase that they all share. */
export class Evolution {
  private readonly diagonal: Float64Array;
  private readonly term: Float64Array;
  private readonly next: Float64Array;
  private readonly surfaces: Surfaces;

  constructor(private readonly n: number) {
    this.diagonal = new Float64Array(n);
    this.term = new Float64Array(2 * n);
    this.next = new Float64Array(2 * n);
    this.surfaces = new Surfaces(n);
  }

  apply(hamiltonian: Hamiltonian, time: number, vectors: Float64Array[]): void {
    if (this.n === 2) {
      rotateTwoStates(hamiltonian.values, time, vectors);
      return;
    }
    const angle = this.centerSpectrum(hamiltonian) * Math.abs(time);
    if (angle <= LARGEST_TAYLOR_ANGLE) {
      for (const z of vectors) this.sumSeries(hamiltonian, time, angle, z);
    } else {
      this.surfaces.start(hamiltonian);
      for (const z of vectors) this.rotateEigenstates(time, z);
    }
  }

  /** Removes the trace from the diagonal, and bounds what is left of the spectrum by Gershgorin's circles. */
  private centerSpectrum({ values: h, neighbours }: Hamiltonian): number {
    const { n, diagonal } = this;
    let trace = 0;
    for (let i = 0; i < n; i++) trace += h[i * n + i];
    let bound = 0;
    for (let i = 0; i < n; i++) {
      diagonal[i] = h[i * n + i] - trace / n;
      const columns = neighbours[i];
      let radius = Math.abs(diagonal[i]);
      for (let k = 0; k < columns.length; k++) radius += Math.abs(h[i * n + columns[k]]);
      bound = Math.max(bound, radius);
    }
    return bound;
  }

  private sumSeries({ values: h, neighbours }: Hamiltonian, time: number, angle: number, z: Float64Array): void {
    const { n, diagonal } = this;
    let { term, next } = this;
    copy(z, term);
    for (let order = 1, size = angle; size > TRUNCATION; order++, size *= angle / order) {
      const factor = time / order;
      for (let i = 0; i < n; i++) {
        const columns = neighbours[i];
        let re = term[i] * diagonal[i];
        let im = term[n + i] * diagonal[i];
        for (let k = 0; k < columns.length; k++) {
          const j = columns[k];
          re += term[j] * h[i * n + j];
          im += term[n + j] * h[i * n + j];
        }
        next[i] = im * factor;
        next[n + i] = -re * factor;
        z[i] += im * factor;
        z[n + i] -= re * factor;
      }
      const used = term;
      term = next;
      next = used;
    }
  }

  private rotateEigenstates(time: number, z: Float64Array): void {
    const { n, surfaces, term } = this;
    surfaces.toAdiabatic(z, term);
    for (let a = 1; a < n; a++) {
      const angle = (surfaces.energy(0) - surfaces.energy(a)) * time;
      turn(n, term, a, Math.cos(angle), Math.sin(angle));
    }
    surfaces.toDiabatic(term, z);
  }
}

function rotateTwoStates(h: Float64Array, time: number, vectors: Float64Array[]): void {
  const halfBias = (h[0] - h[3]) * 0.5;
  const frequency = Math.sqrt(halfBias * halfBias + h[1] * h[1]);
  const cos = Math.cos(frequency * time);
  const scale = frequency > 0 ? Math.sin(frequency * time) / frequency : 0;
  const bias = halfBias * scale;
  const coupling = h[1] * scale;
  for (let index = 0; index < vectors.length; index++) {
    const z = vectors[index];
    const re0 = z[0];
    const re1 = z[1];
    const im0 = z[2];
    const im1 = z[3];
    z[0] = re0 * cos + im0 * bias + im1 * coupling;
    z[1] = re1 * cos + im0 * coupling - im1 * bias;
    z[2] = im0 * cos - re0 * bias - re1 * coupling;
    z[3] = im1 * cos - re0 * coupling + re1 * bias;
  }
}
