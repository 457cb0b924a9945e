import type { VibronicPotential } from "../potential.js";
import { Bath } from "./bath.js";
import { clear, Hamiltonian } from "./hamiltonian.js";
import { Lengths, type Potential } from "./potential.js";

/** Harmonic modes with linear couplings. */
export class Vibronic implements Potential {
  readonly coordinates: number;
  readonly hamiltonian: Hamiltonian;
  private readonly bath: Bath;
  private readonly gradients: Float64Array;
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
    this.bath = new Bath(channels);
    this.coordinates = this.bath.modes.length;
    this.gradients = new Float64Array(channels.length);
  }

  place(sample: Float64Array): void {
    this.bath.place(sample, this.coordinates);
    this.assemble();
  }

  drift(dt: number): void {
    this.bath.drift(dt);
    this.assemble();
  }

  kick(weights: Float64Array, duration: number): void {
    const { impulses } = this.bath;
    for (const { channel, element, factor } of this.terms) impulses[channel] += weights[element] * factor * duration;
  }

  project(weights: Float64Array): { alpha: number; beta: number } {
    const gradients = this.channelGradients(weights);
    let alpha = 0;
    let beta = 0;
    for (let channel = 0; channel < gradients.length; channel++) {
      alpha += 0.5 * gradients[channel] * gradients[channel] * this.bath.mobilities[channel];
      beta += gradients[channel] * this.bath.rate(channel);
    }
    return { alpha, beta };
  }

  lengths(weights: Float64Array): Lengths {
    const lengths = new Lengths();
    this.bath.addLengths(lengths, this.channelGradients(weights));
    return lengths;
  }

  scaleMomenta(factor: number): void {
    this.bath.scaleMomenta(factor);
  }

  position(coordinate: number): number {
    return this.bath.position(coordinate);
  }

  momentum(coordinate: number): number {
    return this.bath.momentum(coordinate);
  }

  kineticEnergy(): number {
    return this.bath.kineticEnergy();
  }

  scalarEnergy(): number {
    return this.bath.potentialEnergy();
  }

  slopes(coordinate: number): Float64Array {
    const mode = this.bath.modes[this.bath.indexOf(coordinate)];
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

  private assemble(): void {
    const { elements, constants } = this;
    const { displacements } = this.bath;
    for (let index = 0; index < elements.length; index++) elements[index] = constants[index];
    for (const { channel, element, factor } of this.terms) elements[element] += displacements[channel] * factor;
    for (let index = 0; index < elements.length; index++) this.hamiltonian.setVarying(index, elements[index]);
  }
}
