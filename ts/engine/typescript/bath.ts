import type { Mode } from "../potential.js";
import { clear } from "./hamiltonian.js";
import type { Lengths } from "./potential.js";

/** Harmonic modes in channels, each pushed along its couplings `g`. It holds `g x` and `p / g`; kicks wait for the drift. */
export class Bath {
  readonly modes: (Mode & { channel: number })[];
  /** For each channel: what its modes' `p / g` has yet to lose, and the sums of `g x` and of `g^2 / m`. */
  readonly impulses: Float64Array;
  readonly displacements: Float64Array;
  readonly mobilities: Float64Array;
  /** Where each channel's modes end. */
  private readonly channelEnds: Int32Array;
  /** For each channel, the sum of `g p / m` without the impulse; NaN until it is asked for. */
  private readonly rates: Float64Array;
  private readonly indices: Map<number, number>;
  private readonly x: Float64Array;
  private readonly p: Float64Array;
  /** `g^2 / m`, and `m w^2 / g^2`. */
  private readonly mobility: Float64Array;
  private readonly stiffness: Float64Array;
  /** For each mode: the cosine, x from p, and p from x. */
  private readonly rotations: Float64Array;
  private rotationStep = Number.NaN;

  constructor(channels: readonly { modes: Mode[] }[]) {
    this.modes = channels.flatMap(({ modes }, channel) => modes.map((mode) => ({ ...mode, channel })));
    this.indices = new Map(this.modes.map(({ coordinate }, j) => [coordinate, j]));
    this.impulses = new Float64Array(channels.length);
    this.displacements = new Float64Array(channels.length);
    this.mobilities = new Float64Array(channels.length);
    this.rates = new Float64Array(channels.length);
    this.channelEnds = new Int32Array(channels.length);
    this.x = new Float64Array(this.modes.length);
    this.p = new Float64Array(this.modes.length);
    this.mobility = Float64Array.from(this.modes, ({ coupling, mass }) => (coupling * coupling) / mass);
    this.stiffness = Float64Array.from(this.modes, ({ frequency }, j) => (frequency * frequency) / this.mobility[j]);
    this.rotations = new Float64Array(3 * this.modes.length);
    for (const [j, { channel }] of this.modes.entries()) {
      this.channelEnds[channel] = j + 1;
      this.mobilities[channel] += this.mobility[j];
    }
  }

  /** From the positions and then the momenta of all the model's `coordinates`. */
  place(sample: Float64Array, coordinates: number): void {
    clear(this.impulses);
    clear(this.displacements);
    this.rates.fill(Number.NaN);
    for (let j = 0; j < this.modes.length; j++) {
      const { coordinate, coupling, channel } = this.modes[j];
      this.x[j] = sample[coordinate] * coupling;
      this.p[j] = sample[coordinates + coordinate] / coupling;
      this.displacements[channel] += this.x[j];
    }
  }

  /** Moves every mode exactly. */
  drift(dt: number): void {
    if (dt !== this.rotationStep) this.prepareRotations(dt);
    const { x, p, rotations, channelEnds } = this;
    for (let channel = 0, j = 0; channel < channelEnds.length; channel++) {
      const impulse = this.impulses[channel];
      let displacement = 0;
      for (const end = channelEnds[channel]; j < end; j++) {
        const cos = rotations[3 * j];
        const position = x[j];
        const momentum = p[j] - impulse;
        const moved = position * cos + momentum * rotations[3 * j + 1];
        p[j] = momentum * cos + position * rotations[3 * j + 2];
        x[j] = moved;
        displacement += moved;
      }
      this.impulses[channel] = 0;
      this.displacements[channel] = displacement;
      this.rates[channel] = Number.NaN;
    }
  }

  /** How fast a channel's displacement changes. */
  rate(channel: number): number {
    const { p, mobility, channelEnds, rates } = this;
    if (Number.isNaN(rates[channel])) {
      let sum = 0;
      for (let j = channel === 0 ? 0 : channelEnds[channel - 1]; j < channelEnds[channel]; j++)
        sum += p[j] * mobility[j];
      rates[channel] = sum;
    }
    return rates[channel] - this.impulses[channel] * this.mobilities[channel];
  }

  /** For a direction with the given gradient along each channel's displacement. */
  addLengths(lengths: Lengths, gradients: Float64Array): void {
    for (let j = 0; j < this.modes.length; j++) {
      const { channel, coupling, mass } = this.modes[j];
      lengths.add(gradients[channel] * coupling, (this.p[j] - this.impulses[channel]) * coupling, 1 / mass);
    }
  }

  scaleMomenta(factor: number): void {
    for (let j = 0; j < this.p.length; j++) this.p[j] *= factor;
    for (let channel = 0; channel < this.impulses.length; channel++) {
      this.impulses[channel] *= factor;
      this.rates[channel] *= factor;
    }
  }

  /** Where one of the model's coordinates stands in `modes`. */
  indexOf(coordinate: number): number {
    return this.indices.get(coordinate) as number;
  }

  position(coordinate: number): number {
    const j = this.indexOf(coordinate);
    return this.x[j] / this.modes[j].coupling;
  }

  momentum(coordinate: number): number {
    const j = this.indexOf(coordinate);
    return (this.p[j] - this.impulses[this.modes[j].channel]) * this.modes[j].coupling;
  }

  kineticEnergy(): number {
    const { p, mobility, channelEnds } = this;
    let sum = 0;
    for (let channel = 0, j = 0; channel < channelEnds.length; channel++) {
      const impulse = this.impulses[channel];
      for (const end = channelEnds[channel]; j < end; j++) sum += (p[j] - impulse) * (p[j] - impulse) * mobility[j];
    }
    return sum / 2;
  }

  potentialEnergy(): number {
    const { x, stiffness } = this;
    let sum = 0;
    for (let j = 0; j < x.length; j++) sum += x[j] * x[j] * stiffness[j];
    return sum / 2;
  }

  private prepareRotations(dt: number): void {
    for (const [j, { frequency }] of this.modes.entries()) {
      const sin = Math.sin(frequency * dt);
      const ratio = this.mobility[j] / frequency;
      this.rotations.set([Math.cos(frequency * dt), sin * ratio, -sin / ratio], 3 * j);
    }
    this.rotationStep = dt;
  }
}
