import type { Basis } from "../../job/initial.js";
import { Evolution } from "./evolution.js";
import { clear } from "./hamiltonian.js";
import type { Potential } from "./potential.js";
import { type Observation, type Propagator, readAmplitudes } from "./propagator.js";
import { overlapOf, Surfaces } from "./surfaces.js";

/** Mean-field dynamics, by the splitting of `ehrenfest.rs`. */
export class Ehrenfest implements Propagator {
  readonly sampleLength: number;
  readonly extraSeries = 0;
  private readonly n: number;
  private readonly z: Float64Array;
  private readonly adiabatic: Float64Array;
  private readonly weights: Float64Array;
  private readonly evolution: Evolution;
  private readonly surfaces: Surfaces;

  constructor(
    private readonly potential: Potential,
    private readonly basis: Basis,
  ) {
    this.n = potential.hamiltonian.states;
    this.sampleLength = 2 * this.n;
    this.z = new Float64Array(2 * this.n);
    this.adiabatic = new Float64Array(2 * this.n);
    this.weights = new Float64Array(potential.hamiltonian.rows.length);
    this.evolution = new Evolution(this.n);
    this.surfaces = new Surfaces(this.n);
  }

  begin(sample: Float64Array): void {
    readAmplitudes(this.n, sample, this.z);
    this.surfaces.startDiabatic(this.potential.hamiltonian, this.basis, this.z);
  }

  advance(dt: number, steps: number): void {
    this.interact(dt / 2);
    for (let step = 1; step <= steps; step++) {
      this.potential.drift(dt);
      this.interact(step < steps ? dt : dt / 2);
    }
  }

  observe(observation: Observation): void {
    const { n, surfaces, adiabatic } = this;
    surfaces.update(this.potential.hamiltonian);
    surfaces.toAdiabatic(this.z, adiabatic);
    observation.setDensity(this.z);
    observation.electronicEnergy = 0;
    observation.norm = 0;
    for (let a = 0; a < n; a++) {
      const population = overlapOf(n, adiabatic, a, adiabatic, a);
      observation.series[n + surfaces.rank(a)] = population;
      observation.electronicEnergy += population * surfaces.energy(a);
      observation.norm += population;
    }
  }

  /** At fixed positions, turns the amplitudes exactly and kicks with the mean of the force before and after. */
  private interact(time: number): void {
    clear(this.weights);
    this.addForce();
    this.evolution.apply(this.potential.hamiltonian, time, this.z);
    this.addForce();
    this.potential.kick(this.weights, time / 2);
  }

  private addForce(): void {
    this.potential.hamiltonian.addWeights(this.weights, this.z, 0, 0);
    this.potential.hamiltonian.addWeights(this.weights, this.z, this.n, this.n);
  }
}
