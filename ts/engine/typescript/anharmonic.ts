import { type FreePotential, PotentialFault } from "../potential.js";
import { Friction } from "./friction.js";
import { Hamiltonian } from "./hamiltonian.js";
import { Lengths, type Potential } from "./potential.js";

/** Computes the elements of the matrix and their derivatives from the positions, which stand in the first slots. */
export interface Program {
  readonly slots: Float64Array;
  run(): void;
}

/** Free coordinates under a diabatic matrix that a program computes, and the baths on them. */
export class Anharmonic implements Potential {
  readonly coordinates: number;
  readonly hamiltonian: Hamiltonian;
  /** How many of the coordinates are no modes of a bath. */
  private readonly free: number;
  private readonly friction: Friction;
  /** The first slots are the positions. */
  private readonly slots: Float64Array;
  private readonly momenta: Float64Array;
  private readonly inverseMasses: Float64Array;

  constructor(
    private readonly spec: FreePotential<string, unknown>,
    private readonly program: Program,
  ) {
    this.free = spec.masses.length;
    this.friction = new Friction(spec.baths ?? []);
    this.coordinates = this.free + this.friction.modes.length;
    this.hamiltonian = new Hamiltonian(spec.states, spec.constant, spec.varying);
    this.slots = program.slots;
    this.momenta = new Float64Array(this.free);
    this.inverseMasses = Float64Array.from(spec.masses, (mass) => 1 / mass);
  }

  place(sample: Float64Array): void {
    for (let c = 0; c < this.free; c++) {
      this.slots[c] = sample[c];
      this.momenta[c] = sample[this.coordinates + c];
    }
    this.friction.place(sample, this.coordinates);
    this.evaluate();
  }

  /** With a bath, a symmetric splitting in which the modes' own motion is exact. */
  drift(dt: number): void {
    if (this.coordinates > this.free) {
      this.fly(dt / 2);
      this.friction.turn(this.slots, dt, this.momenta);
      this.fly(dt / 2);
    } else this.fly(dt);
    this.evaluate();
  }

  kick(weights: Float64Array, duration: number): void {
    for (let c = 0; c < this.free; c++) this.momenta[c] -= this.gradient(c, weights) * duration;
  }

  project(weights: Float64Array): { alpha: number; beta: number } {
    let alpha = 0;
    let beta = 0;
    for (let c = 0; c < this.free; c++) {
      const gradient = this.gradient(c, weights);
      alpha += 0.5 * gradient * gradient * this.inverseMasses[c];
      beta += gradient * this.momenta[c] * this.inverseMasses[c];
    }
    return { alpha, beta };
  }

  lengths(weights: Float64Array): Lengths {
    const lengths = new Lengths();
    this.friction.addLengths(lengths);
    for (let c = 0; c < this.free; c++) lengths.add(this.gradient(c, weights), this.momenta[c], this.inverseMasses[c]);
    return lengths;
  }

  scaleMomenta(factor: number): void {
    for (let c = 0; c < this.free; c++) this.momenta[c] *= factor;
    this.friction.scaleMomenta(factor);
  }

  position(coordinate: number): number {
    return coordinate < this.free ? this.slots[coordinate] : this.friction.positions[coordinate - this.free];
  }

  momentum(coordinate: number): number {
    return coordinate < this.free ? this.momenta[coordinate] : this.friction.momenta[coordinate - this.free];
  }

  kineticEnergy(): number {
    let sum = 0;
    for (let c = 0; c < this.free; c++) sum += this.momenta[c] * this.momenta[c] * this.inverseMasses[c];
    return sum / 2 + this.friction.kineticEnergy();
  }

  scalarEnergy(): number {
    return this.friction.potentialEnergy(this.slots);
  }

  slopes(coordinate: number): Float64Array {
    const slopes = new Float64Array(this.spec.varying.length);
    for (const { element, slot } of this.spec.slopes[coordinate] ?? []) slopes[element] = this.slots[slot];
    return slopes;
  }

  private fly(dt: number): void {
    for (let c = 0; c < this.free; c++) this.slots[c] += this.momenta[c] * (this.inverseMasses[c] * dt);
  }

  private gradient(coordinate: number, weights: Float64Array): number {
    const slopes = this.spec.slopes[coordinate];
    let sum = 0;
    for (let index = 0; index < slopes.length; index++)
      sum += weights[slopes[index].element] * this.slots[slopes[index].slot];
    return sum;
  }

  private evaluate(): void {
    this.program.run();
    const { slots } = this;
    const { varying, slopes } = this.spec;
    let sum = 0;
    for (let index = 0; index < varying.length; index++) {
      const value = slots[varying[index].slot];
      this.hamiltonian.setVarying(index, value);
      sum += value;
    }
    for (let c = 0; c < slopes.length; c++) {
      for (let index = 0; index < slopes[c].length; index++) sum += slots[slopes[c][index].slot];
    }
    if (!Number.isFinite(sum)) throw new PotentialFault([...slots.subarray(0, this.free)]);
  }
}
