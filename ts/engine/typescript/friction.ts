import type { Mode } from "../potential.js";
import { Bath } from "./bath.js";

/** Harmonic baths on free coordinates `R`, as in `friction.rs`. All states share `sum m w^2 (x - g R / m w^2)^2 / 2`. */
export class Friction {
  readonly bath: Bath;
  /** For each channel of the bath: its coordinate, and the sum of `g^2 / m w^2`. */
  private readonly anchors: Int32Array;
  private readonly stiffnesses: Float64Array;

  constructor(baths: readonly { coordinate: number; modes: Mode[] }[]) {
    this.bath = new Bath(baths);
    this.anchors = Int32Array.from(baths, ({ coordinate }) => coordinate);
    this.stiffnesses = Float64Array.from(baths, ({ modes }) =>
      modes.reduce((sum, { mass, frequency, coupling }) => sum + (coupling / frequency) ** 2 / mass, 0),
    );
  }

  /** Lets the coupling act for `time` on the modes and on the free coordinates' `momenta`. */
  kick(positions: Float64Array, momenta: Float64Array, time: number): void {
    const { anchors, stiffnesses, bath } = this;
    for (let channel = 0; channel < anchors.length; channel++) {
      const position = positions[anchors[channel]];
      momenta[anchors[channel]] += (bath.displacements[channel] - position * stiffnesses[channel]) * time;
      bath.impulses[channel] -= position * time;
    }
  }

  potentialEnergy(positions: Float64Array): number {
    const { anchors, stiffnesses, bath } = this;
    let sum = bath.potentialEnergy();
    for (let channel = 0; channel < anchors.length; channel++) {
      const position = positions[anchors[channel]];
      sum += position * (0.5 * position * stiffnesses[channel] - bath.displacements[channel]);
    }
    return sum;
  }
}
