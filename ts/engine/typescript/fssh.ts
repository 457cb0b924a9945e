import type { Basis } from "../../job/initial.js";
import type { FsshSpec } from "../engine.js";
import { clear, copy } from "./hamiltonian.js";
import type { Potential } from "./potential.js";
import { type Observation, type Propagator, readAmplitudes } from "./propagator.js";
import { Generator } from "./random.js";
import { multiply, overlapOf, Surfaces, swap, turn } from "./surfaces.js";

// As in `momentum_jump.rs`.
const SMALLEST_ALPHA = 1e-280;

/** Fewest-switches surface hopping, by the algorithm of `fssh.rs`. The active state always sits in slot 0. */
export class Fssh implements Propagator {
  readonly sampleLength: number;
  readonly extraSeries: number;
  private readonly n: number;
  private readonly surfaces: Surfaces;
  private readonly amplitudes: Float64Array;
  private readonly before: Float64Array;
  private readonly outflow: Float64Array;
  private readonly force: Float64Array;
  private readonly direction: Float64Array;
  private generator = new Generator(0);
  private survival = 1;
  private threshold = 0.5;
  private hops = 0;
  private frustratedHops = 0;

  constructor(
    private readonly potential: Potential,
    private readonly basis: Basis,
    private readonly options: FsshSpec,
  ) {
    const { states, rows } = potential.hamiltonian;
    this.n = states;
    this.sampleLength = 2 * states + 1;
    this.extraSeries = states;
    this.surfaces = new Surfaces(states);
    this.amplitudes = new Float64Array(2 * states);
    this.before = new Float64Array(2 * states);
    this.outflow = new Float64Array(states);
    this.force = new Float64Array(rows.length);
    this.direction = new Float64Array(rows.length);
  }

  begin(sample: Float64Array): void {
    const { n, surfaces, amplitudes, before } = this;
    readAmplitudes(n, sample, before);
    surfaces.start(this.potential.hamiltonian);
    if (this.basis === "diabatic") surfaces.toAdiabatic(before, amplitudes);
    else surfaces.unsort(before, amplitudes);
    this.generator = new Generator(sample[2 * n]);
    this.hops = 0;
    this.frustratedHops = 0;
    this.activate(this.drawState(this.outflow.map((_, a) => overlapOf(n, amplitudes, a, amplitudes, a))));
  }

  advance(dt: number, steps: number): void {
    let owed = 0;
    for (let step = 0; step < steps; step++) {
      this.interact(owed + dt / 2);
      this.potential.drift(dt);
      this.surfaces.update(this.potential.hamiltonian);
      this.transferAmplitudes();
      owed = dt / 2;
      if (this.survival < this.threshold) {
        this.interact(owed);
        owed = 0;
        this.attemptHop(this.drawState(this.outflow));
      }
    }
    this.interact(owed);
  }

  observe(observation: Observation): void {
    const { n, surfaces, amplitudes } = this;
    surfaces.toDiabatic(amplitudes, this.before);
    observation.setDensity(this.before);
    observation.norm = 0;
    for (let a = 0; a < n; a++) {
      const occupied = a === 0 ? 1 : 0;
      const squared = overlapOf(n, amplitudes, a, amplitudes, a);
      const rank = surfaces.rank(a);
      observation.addProjector(occupied - squared, surfaces.vectors, a * n);
      observation.series[n + rank] = occupied;
      observation.series[observation.energyIndex + 1 + rank] = squared;
      observation.norm += squared;
    }
    observation.electronicEnergy = surfaces.energy(0);
    observation.hops = this.hops;
    observation.frustratedHops = this.frustratedHops;
  }

  /** At fixed positions, kicks with the active state's force and turns the phases relative to it. */
  private interact(time: number): void {
    const { n, surfaces, force } = this;
    clear(force);
    this.potential.hamiltonian.addWeights(force, surfaces.vectors, 0, 0);
    this.potential.kick(force, time);
    for (let a = 1; a < n; a++) {
      const angle = (surfaces.energy(0) - surfaces.energy(a)) * time;
      turn(n, this.amplitudes, a, Math.cos(angle), Math.sin(angle));
    }
  }

  private transferAmplitudes(): void {
    const { n, before, amplitudes: after } = this;
    const { overlap } = this.surfaces;
    copy(after, before);
    multiply(n, overlap, before, after);
    let lost = 0;
    for (let a = 1; a < n; a++) {
      const flow = overlap[a * n] * overlapOf(n, after, a, before, 0) - overlap[a] * overlapOf(n, after, 0, before, a);
      this.outflow[a] = Math.max(flow, 0);
      lost += this.outflow[a];
    }
    this.survival *= 1 - lost / (overlapOf(n, before, 0, before, 0) + 1e-300);
  }

  private drawState(weights: Float64Array): number {
    const state = this.generator.choose(weights);
    this.threshold = this.generator.uniform();
    this.survival = 1;
    return state;
  }

  private attemptHop(target: number): void {
    clear(this.direction);
    this.potential.hamiltonian.addWeights(this.direction, this.surfaces.vectors, 0, target * this.n);
    if (this.pay(this.surfaces.energy(target) - this.surfaces.energy(0))) {
      this.activate(target);
      this.hops++;
    } else {
      this.frustratedHops++;
    }
  }

  /** Takes `cost` out of the motion along the coupling, if it can: Fang and Hammes-Schiffer 1999, Eqs. 22-27. */
  private pay(cost: number): boolean {
    const { potential, direction } = this;
    const { alpha, beta } = potential.project(direction);
    if (alpha <= SMALLEST_ALPHA) {
      const kinetic = potential.kineticEnergy();
      if (kinetic === 0 || cost > kinetic) return cost === 0;
      potential.scaleMomenta(Math.sqrt(1 - cost / kinetic));
      return true;
    }
    const discriminant = beta * beta - 4 * alpha * cost;
    if (discriminant >= 0)
      potential.kick(direction, (beta - (beta < 0 ? -1 : 1) * Math.sqrt(discriminant)) / (2 * alpha));
    else if (this.options.frustrated === "reverse") potential.kick(direction, beta / alpha);
    return discriminant >= 0;
  }

  private activate(state: number): void {
    this.surfaces.swap(0, state);
    swap(this.amplitudes, 0, state);
    swap(this.amplitudes, this.n, this.n + state);
  }
}
