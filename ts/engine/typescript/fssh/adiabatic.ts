import type { FsshSpec } from "../../engine.js";
import { perState } from "../../series.js";
import { clear, copy } from "../hamiltonian.js";
import { Jump } from "../momentum-jump.js";
import type { Potential } from "../potential.js";
import { type Observation, type Propagator, readAmplitudes } from "../propagator.js";
import { multiply, overlapOf, type StartBasis, Surfaces, swap, turn } from "../surfaces.js";
import { Switching } from "../switching.js";
import { scaleRotation } from "./modified-velocity.js";

/** Hopping among adiabatic states, by the algorithm of `fssh/adiabatic.rs`. The active state always sits in slot 0. */
export class AdiabaticFssh implements Propagator {
  readonly sampleLength: number;
  readonly ownSeries: string[];
  private readonly n: number;
  private readonly surfaces: Surfaces;
  private readonly amplitudes: Float64Array;
  private readonly before: Float64Array;
  private readonly outflow: Float64Array;
  private readonly factors: Float64Array;
  private readonly weights: Float64Array;
  private switching = new Switching(0, "keep");

  constructor(
    private readonly potential: Potential,
    private readonly basis: StartBasis,
    private readonly options: FsshSpec,
  ) {
    const { states, rows } = potential.hamiltonian;
    this.n = states;
    this.sampleLength = 2 * states + 1;
    const prefixes = ["amplitude.adiabatic", "inconsistency.adiabatic"];
    this.ownSeries = [...prefixes.flatMap((prefix) => perState(prefix, states)), "hops", "frustratedHops"];
    this.surfaces = new Surfaces(states);
    this.amplitudes = new Float64Array(2 * states);
    this.before = new Float64Array(2 * states);
    this.outflow = new Float64Array(states);
    this.factors = new Float64Array(states).fill(1);
    this.weights = new Float64Array(rows.length);
  }

  begin(sample: Float64Array): void {
    const { n, surfaces, amplitudes, before } = this;
    readAmplitudes(n, sample, before);
    surfaces.start(this.potential.hamiltonian);
    surfaces.expand(this.basis, before, amplitudes);
    this.switching = new Switching(sample[2 * n], this.options.frustrated);
    this.activate(this.switching.draw(this.outflow.map((_, a) => overlapOf(n, amplitudes, a, amplitudes, a))));
  }

  advance(dt: number, steps: number): void {
    const { modifiedVelocity, decoherence } = this.options;
    let pendingKick = 0;
    let pendingPhase = 0;
    for (let step = 0; step < steps; step++) {
      this.interact(pendingKick + dt / 2, pendingPhase + dt / 2);
      this.potential.drift(dt);
      this.surfaces.follow(this.potential.hamiltonian);
      pendingKick = dt / 2;
      pendingPhase = dt / 2;
      if (modifiedVelocity !== "none") {
        this.interact(pendingKick, 0);
        pendingKick = 0;
        this.modifyVelocities();
      }
      if (this.transferAmplitudes()) {
        this.interact(pendingKick, pendingPhase);
        pendingKick = 0;
        pendingPhase = 0;
        const target = this.switching.draw(this.outflow);
        if (this.switching.attempt(this.jumpTo(target))) this.activate(target);
      }
      if (decoherence.name === "reset") this.resetIfUncoupled(decoherence.threshold);
      if (decoherence.name === "energy-based") {
        this.interact(pendingKick, 0);
        pendingKick = 0;
        this.dampByEnergy(decoherence.constant, decoherence.damps === "populations" ? dt / 2 : dt);
      }
    }
    this.interact(pendingKick, pendingPhase);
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
    this.switching.report(observation, n, n);
  }

  /** The weights of the matrix element between the active state and another, or itself. */
  private weighWith(state: number): Float64Array {
    clear(this.weights);
    this.potential.hamiltonian.addWeights(this.weights, this.surfaces.vectors, 0, state * this.n);
    return this.weights;
  }

  private gap(state: number): number {
    return this.surfaces.energy(state) - this.surfaces.energy(0);
  }

  private jumpTo(state: number): Jump {
    return new Jump(this.potential, this.weighWith(state), this.gap(state));
  }

  /** At fixed positions, kicks with the active state's force, and turns the phases relative to that state. */
  private interact(kickTime: number, phaseTime: number): void {
    this.potential.kick(this.weighWith(0), kickTime);
    for (let a = 1; a < this.n; a++) {
      const angle = -this.gap(a) * phaseTime;
      turn(this.n, this.amplitudes, a, Math.cos(angle), Math.sin(angle));
    }
  }

  private modifyVelocities(): void {
    for (let a = 1; a < this.n; a++) {
      const jump = this.jumpTo(a);
      const isGeometric = this.options.modifiedVelocity === "geometric";
      this.factors[a] = !jump.allowed ? 0 : isGeometric ? Math.sqrt(Math.sqrt(jump.squaredSpeedRatio())) : 1;
    }
    scaleRotation(this.n, this.surfaces.overlap, this.factors);
  }

  /** Expands the wavefunction in the new states. True if the trajectory now tries to hop. */
  private transferAmplitudes(): boolean {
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
    return this.switching.lose(lost, overlapOf(n, before, 0, before, 0));
  }

  private resetIfUncoupled(threshold: number): void {
    for (let a = 1; a < this.n; a++) {
      if (!(this.potential.lengths(this.weighWith(a)).direction <= (this.gap(a) * threshold) ** 2)) return;
    }
    clear(this.amplitudes);
    this.amplitudes[0] = 1;
  }

  private dampByEnergy(constant: number, dt: number): void {
    const { n, amplitudes } = this;
    const kinetic = this.potential.kineticEnergy();
    let lost = 0;
    for (let a = 1; a < n; a++) {
      const factor = Math.exp((-Math.abs(this.gap(a)) * dt * kinetic) / (kinetic + constant));
      lost += (1 - factor * factor) * overlapOf(n, amplitudes, a, amplitudes, a);
      turn(n, amplitudes, a, factor, 0);
    }
    const population = overlapOf(n, amplitudes, 0, amplitudes, 0);
    if (population > 1e-300) turn(n, amplitudes, 0, Math.sqrt(1 + lost / population), 0);
    else amplitudes[0] = Math.sqrt(lost);
  }

  private activate(state: number): void {
    this.surfaces.swap(0, state);
    swap(this.amplitudes, 0, state);
    swap(this.amplitudes, this.n, this.n + state);
  }
}
