// One level of refinement: a run of the wavepacket kernel, in stretches from each of which it can resume.

import { countStops, type Engine } from "../../engine/engine.js";
import { drivenTime, PULSE_REACH, runsOf } from "../../engine/laser.js";
import type { WavepacketKernel, WavepacketSpec } from "../../engine/wavepacket.js";
import type { Bins } from "../../job/axis.js";
import { byName } from "../../problem/estimates.js";
import { type ExactProblem, gridPoints, oversampling, type Propagation, type Resolution } from "./grid.js";
import { propagateLevels } from "./levels.js";

type Report = (fraction: number) => void;
type Schedule<Kind> = Extract<ExactProblem["schedule"], { kind: Kind }>;
type Recorded = Omit<Propagation, keyof Resolution>;

/** Grid points times states times steps: about a second. */
const WORK_AT_ONCE = 2e7;
/** Each stretch diagonalises the potential anew, which must stay a small part of it. */
const FEWEST_STEPS_AT_ONCE = 200;

/** What a run has measured so far. */
interface Recording {
  /** The values at each output; in scattering, the channels at the last stop. */
  rows: Record<string, number>[];
  densities: Recorded["densities"];
  /** Those that should be equal. */
  energies: number[];
  /** Of the last stop, in scattering. */
  time: number;
  /** The time to the next stop, if the run is between two. */
  left: number;
}

export interface Paused {
  record: Recording;
  wavefunction: Float64Array;
}

interface Stretch {
  /** On to the next stop, which is `span` after the last. False if the stretch ends first. */
  move(span: number): boolean;
  /** Counts the time that copies of the wavepacket were propagated for. */
  charge(time: number): void;
}

function drift(energies: number[]): number {
  return energies.reduce((largest, energy) => Math.max(largest, Math.abs(energy - energies[0])), 0);
}

/** Spreads each cell's probability evenly over it, and gathers it into bins. */
function density(
  kernel: WavepacketKernel,
  states: number,
  { coordinate, bins }: { coordinate: number; bins: Bins },
): Record<string, Float64Array> {
  const axes = kernel.axes();
  const factor = Math.max(axes.length === 1 ? 4 : 1, oversampling(axes, states, 1));
  const marginals = kernel.marginals(coordinate, factor);
  const cells = axes[coordinate].points * factor;
  const cellInBins = axes[coordinate].length / cells / bins.width;
  const gather = (marginal: Float64Array): Float64Array => {
    const densities = new Float64Array(bins.count);
    for (let cell = 0; cell < cells; cell++) {
      const from = (axes[coordinate].start - bins.from) / bins.width + cell * cellInBins;
      for (let bin = Math.max(0, Math.floor(from)); bin < Math.min(bins.count, from + cellInBins); bin++) {
        const share = (Math.min(bin + 1, from + cellInBins) - Math.max(bin, from)) / cellInBins / bins.width;
        densities[bin] += share * marginal[cell];
      }
    }
    return densities;
  };
  return Object.fromEntries(Object.entries(marginals).map(([name, marginal]) => [name, gather(marginal)]));
}

/** Nothing if the stretch ends first. */
function follow(
  kernel: WavepacketKernel,
  { states, schedule }: { states: number; schedule: Schedule<"dynamics"> },
  record: Recording,
  { move, charge }: Stretch,
  report: Report,
): Recorded | undefined {
  const points = countStops(schedule, "output");
  const { rows, densities, energies } = record;
  const { drive } = schedule;
  const pulsesEnd = Math.max(
    ...(drive?.laser.pulses ?? []).map(({ center, duration }) => center + PULSE_REACH * duration),
  );
  let [time, stop] = [drive?.start ?? 0, 0];
  for (const { step, steps, repeat, action } of schedule.legs) {
    for (let round = 0; round < repeat; round++) {
      time += step * steps;
      if (stop++ < rows.length + densities.length) continue;
      if (!move(step * steps)) return undefined;
      if (action === "output") {
        const series = kernel.observe(oversampling(kernel.axes(), states, points));
        rows.push(drive ? { ...series, ...kernel.respond() } : series);
        if (time >= pulsesEnd) energies.push(series.energy);
        charge(drivenTime(drive, 0, 1));
      } else densities.push(density(kernel, states, schedule.snapshots[densities.length]));
      report((rows.length - 1) / points);
    }
  }
  return { series: byName(rows), densities, energyDrift: drift(energies) };
}

function scatter(
  kernel: WavepacketKernel,
  { tolerance, schedule: { transit, maxTime } }: { tolerance: number; schedule: Schedule<"scattering"> },
  record: Recording,
  { move }: Stretch,
  report: Report,
): Recorded | undefined {
  const interval = Math.min(transit / 8, maxTime);
  const { rows, energies } = record;
  if (rows.length === 0) {
    rows.push(kernel.channels());
    energies.push(kernel.observe(1).energy);
  }
  for (; record.time < maxTime * (1 - 1e-9) && rows[0].inside > tolerance / 10; record.time += interval) {
    if (!move(Math.min(interval, maxTime - record.time))) return undefined;
    rows[0] = kernel.channels();
    if (rows[0].inside > 1 - tolerance / 100) energies.push(kernel.observe(1).energy);
    report(record.time / (record.time + transit));
  }
  return { series: byName(rows), densities: [], energyDrift: drift(energies) };
}

/** It ends by work and never by the clock, so that a resumed run has the bits of an unbroken one. */
function stretchOf(kernel: WavepacketKernel, spec: WavepacketSpec, record: Recording): Stretch {
  const size = (): number => gridPoints(kernel.axes()) * spec.potential.states;
  const runs = runsOf(spec.drive);
  let pause = kernel.work() + Math.max(WORK_AT_ONCE / runs, FEWEST_STEPS_AT_ONCE * size());
  return {
    move(span) {
      record.left = kernel.advance(record.left || span, pause);
      return record.left === 0;
    },
    charge(time) {
      if (time > 0) pause -= (size() * time) / Math.min(kernel.shortestStep(), spec.maxStep) / runs;
    },
  };
}

/** One stretch of a few seconds, from the start or from where the last one `paused`. */
export function propagate(
  engine: Engine,
  problem: ExactProblem,
  spec: WavepacketSpec,
  paused: Paused | undefined,
  report: Report,
): Propagation | Paused {
  const { schedule, tolerance } = problem;
  if (schedule.kind === "dynamics" && spec.drive && spec.axes.length === 0)
    return propagateLevels(engine, problem, { legs: schedule.legs, drive: spec.drive }, spec.maxStep);
  const { states } = spec.potential;
  const record = structuredClone(paused?.record) ?? { rows: [], densities: [], energies: [], time: 0, left: 0 };
  const kernel = engine.wavepacket(spec);
  try {
    if (paused) kernel.restore(paused.wavefunction);
    const stretch = stretchOf(kernel, spec, record);
    const recorded =
      schedule.kind === "dynamics"
        ? follow(kernel, { states, schedule }, record, stretch, report)
        : scatter(kernel, { tolerance, schedule }, record, stretch, report);
    if (!recorded) return { record, wavefunction: kernel.save() };
    // With a lone probe at the start, only copies of the wavepacket move, and the kernel counts no step.
    return { ...recorded, axes: kernel.axes(), step: Math.min(kernel.shortestStep(), spec.maxStep) };
  } finally {
    kernel.free();
  }
}
