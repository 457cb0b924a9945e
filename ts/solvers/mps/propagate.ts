// One run of a matrix product state, in stretches of a few seconds from each of which it can resume.
import type { Complex } from "../../engine/hierarchy.js";
import type { MpsKernel, MpsSpec } from "../../engine/mps.js";
import { pairs } from "../../engine/potential.js";
import { dynamicsSeries } from "../../engine/series.js";
import { LIMITS } from "../../job/limits.js";
import type { Stretched } from "../../workers/operation.js";
import { legsOf } from "../timeline.js";
import type { Chain } from "./chain.js";

/** The first sweep is cut into these, since a product state does not yet know which states its bonds will need. */
const FIRST_SWEEPS = [1 / 8, 1 / 8, 1 / 8, 1 / 8, 1 / 4, 1 / 4];

export interface Run {
  /** The values at each output so far, end to end. */
  values: Float64Array;
  sweeps: number;
  /** Present while there is more to do. */
  state?: Float32Array;
  /** The largest so far. */
  bond: number;
  levels: number;
  work: number;
  /** Where it gave up: the limit that it would pass. */
  excess?: "work" | "memory" | "levels";
}

interface Stretch {
  setup: Chain;
  amplitudes: Complex[];
  accuracy: Pick<MpsSpec, "bondWeight" | "spare" | "levelWeight" | "tolerance">;
  /** The longest time of one sweep. */
  step: number;
  /** The multiplications that the whole run may take, and those after which this stretch ends. */
  mostWork: number;
  stretch: number;
}

/** The names of the values of one output. */
export function namesOf({ names }: Chain, states: number): string[] {
  return [...dynamicsSeries(states).filter((name) => !name.includes(".adiabatic.")), ...names];
}

function measure(kernel: MpsKernel, { offset, names }: Chain, states: number): number[] {
  const [density, means] = [kernel.density(), kernel.means()];
  const at = (i: number, j: number): number => 2 * (i * states + j);
  return [
    ...Array.from({ length: states }, (_, i) => density[at(i, i)]),
    ...pairs(states, 1).flatMap(([i, j]) => [density[at(i, j)], density[at(i, j) + 1]]),
    offset + means[0],
    ...names.map((_, index) => means[2 * index + 2] + means[2 * index + 3]),
  ];
}

/** The time of each sweep, and whether an output follows it. An output at the start follows a sweep of no time. */
export function sweepsOf({ schedule }: Chain, bound: number): { time: number; output: boolean }[] {
  const sweeps = legsOf(schedule, [], bound).flatMap(({ step, steps, repeat }) => {
    const count = Math.max(1, steps);
    return Array.from({ length: count * repeat }, (_, done) => ({ time: step, output: (done + 1) % count === 0 }));
  });
  const first = sweeps.findIndex(({ time }) => time > 0);
  if (first < 0) return sweeps;
  const { time, output } = sweeps[first];
  const parts = FIRST_SWEEPS.map((share, k) => ({
    time: share * time,
    output: output && k + 1 === FIRST_SWEEPS.length,
  }));
  return sweeps.toSpliced(first, 1, ...parts);
}

/** It reports the share of the whole run that is done. */
export const propagateMps: Stretched<Stretch, Run> = {
  name: "mps",
  stateOf: ({ state }) => state,
  run({ setup: chain, amplitudes, accuracy, step, mostWork, stretch, last }, { engine }, report) {
    const start = chain.spec.start.with(chain.spec.electrons, amplitudes);
    const kernel = engine.mps({ ...chain.spec, start, ...accuracy }, last?.state);
    try {
      const [sweeps, values] = [sweepsOf(chain, step), [...(last?.values ?? [])]];
      for (let done = last?.sweeps ?? 0, before = 0; ; ) {
        const { time, output } = sweeps[done++];
        kernel.sweep(time);
        if (output) for (const value of measure(kernel, chain, amplitudes.length)) values.push(value);
        const { bond, levels, bytes, work: own } = kernel.size();
        const work = (last?.work ?? 0) + own;
        const ended = (): Run => ({ values: Float64Array.from(values), sweeps: done, bond, levels, work });
        if (done === sweeps.length) return ended();
        // Bonds never shrink, so the sweeps to come cost about as much as the last, or more.
        const whole = work + ((own - before) * (sweeps.length - done)) / 2;
        if (whole > mostWork) return { ...ended(), excess: "work" };
        if (bytes > LIMITS.mpsBytes) return { ...ended(), excess: "memory" };
        if (levels > LIMITS.mpsLevels) return { ...ended(), excess: "levels" };
        report(done / sweeps.length);
        if (own > stretch) return { ...ended(), state: kernel.save() };
        before = own;
      }
    } finally {
      kernel.free();
    }
  },
};
