// The preparation of Martinez 2018, section 5.2.1: the method itself melts the lattice under scaled velocities, and then runs freely.
import type { Engine, MethodSpec, TrajectoryKernel } from "../../../engine/engine.js";
import { hasEvaporated, rotationOf } from "../../../models/cluster/geometry.js";
import type { TrajectoryMethod } from "../method.js";
import { drawElectrons, electronicLength, pureState } from "../sampling/electrons.js";
import { Random } from "../sampling/random.js";
import type { ElectronicStart, Source } from "../sampling/source.js";
import { onLattice } from "./lattice.js";
import { thermalize } from "./source.js";
import { type ClusterStart, scheduleOf } from "./stages.js";

/** Whether a snapshot holds all that the method needs to go on. */
export function canRescale({ spec }: TrajectoryMethod): boolean {
  if (spec.name === "mapping") return spec.vectors === 1;
  return spec.name === "ehrenfest" || (spec.name === "adiabatic" && !spec.keyed);
}

/** No weight will undo a bias of the draw, so there must be none. */
export function withoutWeights(method: TrajectoryMethod): TrajectoryMethod {
  return method.draw.form === "pbme" ? { ...method, draw: { form: "pbme", importance: false } } : method;
}

/** The vector z, up to its phase, from the series of the matrix `z z* - offset`: its largest column, scaled. */
export function vectorOf(read: (series: string) => number, states: number, offset: number): number[] {
  const squares = Array.from({ length: states }, (_, i) => read(`population.diabatic.${i}`) + offset);
  const j = squares.indexOf(Math.max(...squares));
  const size = Math.sqrt(squares[j]);
  return squares.flatMap((_, i) => {
    if (i === j) return [size, 0];
    const name = `coherence.${Math.min(i, j)}.${Math.max(i, j)}`;
    return [read(`${name}.re`) / size, (Math.sign(j - i) * read(`${name}.im`)) / size];
  });
}

/**
 * The rotation of the whole cluster is spared. It exchanges little energy with the rest, so repeated scaling would pump
 * it up and leave the cluster cold.
 */
function scaleMomenta({ potential, temperature }: ClusterStart, positions: number[], momenta: number[]): number[] {
  const rotation = rotationOf(potential, positions, momenta);
  const inner = momenta.map((momentum, c) => momentum - rotation[c]);
  const twiceKinetic = inner.reduce((sum, momentum, c) => sum + momentum ** 2 / potential.masses[c], 0);
  const factor = Math.sqrt(((5 * potential.bonds.length - 6) * temperature) / twiceKinetic);
  return inner.map((momentum, c) => factor * momentum + rotation[c]);
}

interface Walker {
  sample: Float64Array;
  random: Random;
}

/** Takes each sample to where the kernel's run ends. A thermostatted run that evaporates is undone, and gets fresh momenta. */
function advance(
  start: ClusterStart,
  method: MethodSpec,
  kernel: TrajectoryKernel,
  samples: Float64Array,
  walkers: Walker[],
  free = false,
): void {
  const { potential, evaporationDistance } = start;
  const { masses, states } = potential;
  const rows = new Map(kernel.snapshot.map((name, row) => [name, row]));
  const { values, stride } = kernel.propagate(samples);
  for (const [index, { sample, random }] of walkers.entries()) {
    const read = (name: string): number => values[(rows.get(name) as number) * stride + index];
    const [positions, momenta] = ["position", "momentum"].map((kind) => masses.map((_, c) => read(`${kind}.${c}`)));
    if (!free && hasEvaporated(potential, positions, evaporationDistance)) {
      thermalize(start, [...sample.subarray(0, masses.length)], random, sample);
      continue;
    }
    const vector =
      method.name === "adiabatic" ? [] : vectorOf(read, states, method.name === "mapping" ? method.offset : 0);
    sample.set([...positions, ...(free ? momenta : scaleMomenta(start, positions, momenta)), ...vector]);
  }
}

/** Every weight is 1: the one that was drawn belongs to the time before the preparation. */
export function rescaledSource(
  engine: Engine,
  start: ClusterStart,
  { method, basis }: NonNullable<ClusterStart["rescaled"]>,
  electrons: ElectronicStart,
): Source {
  const { potential, stages } = start;
  const kernels = stages.map((stage, index) =>
    engine.trajectories({
      potential,
      method,
      basis: index === 0 || method.name === "adiabatic" ? basis : "diabatic",
      schedule: scheduleOf(potential, stage),
    }),
  );
  const nuclear = 2 * potential.masses.length;
  const length = nuclear + electronicLength(electrons.draw, potential.states);
  return {
    draw(seed, samples) {
      const walkers = Array.from({ length: samples.length / length }, (_, index): Walker => {
        const [random, sample] = [new Random(seed + index), samples.subarray(index * length, (index + 1) * length)];
        thermalize(start, start.geometry ?? onLattice(potential, random), random, sample);
        drawElectrons(electrons.draw, pureState(electrons.ket), random, sample, nuclear);
        if (method.name === "mapping") sample.set([1, 0], length - 2);
        return { sample, random };
      });
      for (const [index, { runs, free }] of stages.entries())
        for (let run = 0; run < runs; run++) advance(start, method, kernels[index], samples, walkers, free);
      return undefined;
    },
    free() {
      for (const kernel of kernels) kernel.free();
    },
  };
}
