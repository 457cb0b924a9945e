// Canonical samples of a cluster: short runs of the kernel, with fresh Maxwell momenta before each (Andersen's method).
import type { Engine, EnsembleSpec, TrajectoryKernel } from "../../../engine/engine.js";
import { centreOfMass, constrainMomenta, hasEvaporated } from "../../../models/cluster/geometry.js";
import { basisVector, drawElectrons, electronicLength, pureState } from "../sampling/electrons.js";
import { Random } from "../sampling/random.js";
import type { ElectronicStart, Source } from "../sampling/source.js";
import { onLattice } from "./lattice.js";
import { type ClusterStart, type Stage, scheduleOf } from "./stages.js";

/** Writes the positions, about their centre of mass, and Maxwell momenta that keep the bonds and sum to zero. */
export function thermalize(start: ClusterStart, positions: number[], random: Random, sample: Float64Array): void {
  const { potential, temperature } = start;
  const { masses, bonds } = potential;
  const velocities = masses.map((mass) => Math.sqrt(temperature / mass) * random.normal());
  const [centre, drift] = [positions, velocities].map((values) => centreOfMass(potential, values, 0, bonds.length));
  const momenta = sample.subarray(masses.length, 2 * masses.length);
  for (const [c, mass] of masses.entries()) {
    sample[c] = positions[c] - centre[c % 3];
    momenta[c] = mass * (velocities[c] - drift[c % 3]);
  }
  constrainMomenta(potential, positions, momenta);
}

function specOf({ potential }: ClusterStart, stage: Stage): EnsembleSpec {
  return {
    potential,
    method: { name: "adiabatic", keyed: false },
    basis: "adiabatic",
    schedule: scheduleOf(potential, stage),
  };
}

interface Walker {
  positions: number[];
  random: Random;
}

/** A run that ends in evaporation is undone, as a rejected Monte Carlo move: the samples are those of whole clusters. */
function walk(start: ClusterStart, kernel: TrajectoryKernel, walkers: Walker[]): void {
  const { potential, surface, evaporationDistance } = start;
  const [nuclear, ket] = [2 * potential.masses.length, basisVector(potential.states, surface)];
  const length = nuclear + ket.length;
  const samples = new Float64Array(walkers.length * length);
  for (const [index, { positions, random }] of walkers.entries()) {
    thermalize(start, positions, random, samples.subarray(index * length));
    samples.set(ket, index * length + nuclear);
  }
  const { values, stride } = kernel.propagate(samples);
  const rows = potential.masses.map((_, c) => kernel.snapshot.indexOf(`position.${c}`));
  for (const [index, walker] of walkers.entries()) {
    const moved = rows.map((row) => values[row * stride + index]);
    if (!hasEvaporated(potential, moved, evaporationDistance)) walker.positions = moved;
  }
}

/** Each sample has a preparation of its own, so they are independent. */
export function clusterSource(engine: Engine, start: ClusterStart, electrons: ElectronicStart): Source {
  const kernels = start.stages.map((stage) => engine.trajectories(specOf(start, stage)));
  const nuclear = 2 * start.potential.masses.length;
  const length = nuclear + electronicLength(electrons.draw, electrons.ket.length / 2);
  const dyad = pureState(electrons.ket);
  return {
    draw(seed, samples) {
      const walkers = Array.from({ length: samples.length / length }, (_, index): Walker => {
        const random = new Random(seed + index);
        return { random, positions: start.geometry ?? onLattice(start.potential, random) };
      });
      for (const [stage, { runs }] of start.stages.entries())
        for (let run = 0; run < runs; run++) walk(start, kernels[stage], walkers);
      for (const [index, { positions, random }] of walkers.entries()) {
        thermalize(start, positions, random, samples.subarray(index * length));
        drawElectrons(electrons.draw, dyad, random, samples, index * length + nuclear);
      }
      return undefined;
    },
    free() {
      for (const kernel of kernels) kernel.free();
    },
  };
}
