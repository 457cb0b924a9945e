import type { Mode, VibronicPotential } from "../potential.js";
import { clear, Hamiltonian } from "./hamiltonian.js";
import { Lengths, type Potential } from "./potential.js";

/** Harmonic modes with linear couplings. It holds `g x` and `p / g`, and kicks wait for the drift. */
export class Vibronic implements Potential {
  readonly coordinates: number;
  readonly hamiltonian: Hamiltonian;
  private readonly modes: (Mode & { channel: number })[];
  /** Where each channel's modes end. */
  private readonly channelEnds: Int32Array;
  private readonly impulses: Float64Array;
  private readonly gradients: Float64Array;
  private readonly displacements: Float64Array;
  private readonly x: Float64Array;
  private readonly p: Float64Array;
  /** `g^2 / m`, and `m w^2 / g^2`. */
  private readonly mobility: Float64Array;
  private readonly stiffness: Float64Array;
  /** For each mode: the cosine, x from p, and p from x. */
  private readonly rotations: Float64Array;
  private rotationStep = Number.NaN;
  /** One channel's share in one varying element. */
  private readonly terms: { channel: number; element: number; factor: number }[] = [];
  private readonly constants: Float64Array;
  private readonly elements: Float64Array;

  constructor({ states, constant, channels }: VibronicPotential) {
    const varying = new Map<number, { row: number; column: number; element: number }>();
    for (const [channel, { operator }] of channels.entries()) {
      for (const { row, column, value } of operator) {
        const entry = varying.get(row * states + column) ?? { row, column, element: varying.size };
        varying.set(row * states + column, entry);
        this.terms.push({ channel, element: entry.element, factor: value });
      }
    }
    this.hamiltonian = new Hamiltonian(states, constant, [...varying.values()]);
    this.constants = Float64Array.from(varying.keys(), (index) => this.hamiltonian.values[index]);
    this.elements = new Float64Array(varying.size);
    this.modes = channels.flatMap(({ modes }, channel) => modes.map((mode) => ({ ...mode, channel })));
    this.coordinates = this.modes.length;
    this.channelEnds = new Int32Array(channels.length);
    for (const [index, { channel }] of this.modes.entries()) this.channelEnds[channel] = index + 1;
    this.impulses = new Float64Array(channels.length);
    this.gradients = new Float64Array(channels.length);
    this.displacements = new Float64Array(channels.length);
    this.x = new Float64Array(this.coordinates);
    this.p = new Float64Array(this.coordinates);
    this.mobility = Float64Array.from(this.modes, ({ coupling, mass }) => (coupling * coupling) / mass);
    this.stiffness = Float64Array.from(this.modes, ({ frequency }, j) => (frequency * frequency) / this.mobility[j]);
    this.rotations = new Float64Array(3 * this.coordinates);
  }

  place(sample: Float64Array): void {
    this.impulses.fill(0);
    this.displacements.fill(0);
    for (let j = 0; j < this.coordinates; j++) {
      const { coordinate, coupling, channel } = this.modes[j];
      this.x[j] = sample[coordinate] * coupling;
      this.p[j] = sample[this.coordinates + coordinate] / coupling;
      this.displacements[channel] += this.x[j];
    }
    this.assemble();
  }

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
    }
    this.assemble();
  }

  kick(weights: Float64Array, duration: number): void {
    for (const { channel, element, factor } of this.terms)
      this.impulses[channel] += weights[element] * factor * duration;
  }

  project(weights: Float64Array): { alpha: number; beta: number } {
    const gradients = this.channelGradients(weights);
    let alpha = 0;
    let beta = 0;
    for (let j = 0; j < this.coordinates; j++) {
      const { channel } = this.modes[j];
      alpha += 0.5 * gradients[channel] ** 2 * this.mobility[j];
      beta += gradients[channel] * (this.p[j] - this.impulses[channel]) * this.mobility[j];
    }
    return { alpha, beta };
  }

  lengths(weights: Float64Array): Lengths {
    const gradients = this.channelGradients(weights);
    const lengths = new Lengths();
    for (let j = 0; j < this.coordinates; j++) {
      const { channel, coupling, mass } = this.modes[j];
      lengths.add(gradients[channel] * coupling, (this.p[j] - this.impulses[channel]) * coupling, 1 / mass);
    }
    return lengths;
  }

  scaleMomenta(factor: number): void {
    for (let j = 0; j < this.p.length; j++) this.p[j] *= factor;
    for (let channel = 0; channel < this.impulses.length; channel++) this.impulses[channel] *= factor;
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

  scalarEnergy(): number {
    const { x, stiffness } = this;
    let sum = 0;
    for (let j = 0; j < x.length; j++) sum += x[j] * x[j] * stiffness[j];
    return sum / 2;
  }

  slopes(coordinate: number): Float64Array {
    const mode = this.modes[this.indexOf(coordinate)];
    const slopes = new Float64Array(this.elements.length);
    for (const { channel, element, factor } of this.terms)
      if (channel === mode.channel) slopes[element] = factor * mode.coupling;
    return slopes;
  }

  private channelGradients(weights: Float64Array): Float64Array {
    const { gradients } = this;
    clear(gradients);
    for (const { channel, element, factor } of this.terms) gradients[channel] += weights[element] * factor;
    return gradients;
  }

  private indexOf(coordinate: number): number {
    return this.modes.findIndex((mode) => mode.coordinate === coordinate);
  }

  private assemble(): void {
    const { elements, constants, displacements } = this;
    for (let index = 0; index < elements.length; index++) elements[index] = constants[index];
    for (const { channel, element, factor } of this.terms) elements[element] += displacements[channel] * factor;
    for (let index = 0; index < elements.length; index++) this.hamiltonian.setVarying(index, elements[index]);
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
