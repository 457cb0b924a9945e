import type { Mode } from "../potential.js";
import type { Lengths } from "./potential.js";

/** Harmonic baths on free coordinates `R`, as in `friction.rs`. All states share `sum m w^2 (x - g R / m w^2)^2 / 2`. */
export class Friction {
  /** In the order of the model's coordinates. `shift` is a mode's minimum over `R`. */
  readonly modes: (Mode & { anchor: number; shift: number })[];
  readonly positions: Float64Array;
  readonly momenta: Float64Array;
  /** For each mode: the cosine of a step, the position that a momentum gives, and the momentum that a stretch takes. */
  private readonly turns: Float64Array;
  private step = Number.NaN;

  constructor(baths: readonly { coordinate: number; modes: Mode[] }[]) {
    this.modes = baths
      .flatMap(({ coordinate: anchor, modes }) =>
        modes.map((mode) => ({ ...mode, anchor, shift: mode.coupling / (mode.mass * mode.frequency ** 2) })),
      )
      .sort((a, b) => a.coordinate - b.coordinate);
    this.positions = new Float64Array(this.modes.length);
    this.momenta = new Float64Array(this.modes.length);
    this.turns = new Float64Array(3 * this.modes.length);
  }

  /** `sample` holds the positions of all `coordinates`, then their momenta. */
  place(sample: Float64Array, coordinates: number): void {
    for (let j = 0; j < this.modes.length; j++) {
      this.positions[j] = sample[this.modes[j].coordinate];
      this.momenta[j] = sample[coordinates + this.modes[j].coordinate];
    }
  }

  /** Moves the modes with the free coordinates held at `anchors`, and adds the impulses on those to `pushed`. */
  turn(anchors: Float64Array, dt: number, pushed: Float64Array): void {
    const { modes, positions, momenta, turns } = this;
    if (dt !== this.step) {
      for (const [j, { mass, frequency }] of modes.entries()) {
        const [sin, impedance] = [Math.sin(frequency * dt), mass * frequency];
        turns.set([Math.cos(frequency * dt), sin / impedance, sin * impedance], 3 * j);
      }
      this.step = dt;
    }
    for (let j = 0; j < modes.length; j++) {
      const { anchor, shift } = modes[j];
      const minimum = anchors[anchor] * shift;
      const stretch = positions[j] - minimum;
      const before = momenta[j];
      positions[j] = minimum + stretch * turns[3 * j] + before * turns[3 * j + 1];
      momenta[j] = before * turns[3 * j] - stretch * turns[3 * j + 2];
      pushed[anchor] += (before - momenta[j]) * shift;
    }
  }

  scaleMomenta(factor: number): void {
    for (let j = 0; j < this.momenta.length; j++) this.momenta[j] *= factor;
  }

  kineticEnergy(): number {
    return this.modes.reduce((sum, { mass }, j) => sum + this.momenta[j] ** 2 / (2 * mass), 0);
  }

  potentialEnergy(anchors: Float64Array): number {
    return this.modes.reduce(
      (sum, { mass, frequency, anchor, shift }, j) =>
        sum + (mass * (frequency * (this.positions[j] - anchors[anchor] * shift)) ** 2) / 2,
      0,
    );
  }

  /** No gradient of the matrix points along the modes, so they add only to the speed. */
  addLengths(lengths: Lengths): void {
    for (let j = 0; j < this.modes.length; j++) lengths.add(0, this.momenta[j], 1 / this.modes[j].mass);
  }
}
