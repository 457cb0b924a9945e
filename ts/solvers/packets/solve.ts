// One run of the packets, from one start.

import type { Engine, Leg } from "../../engine/engine.js";
import type { PacketsKernel, PacketsSpec } from "../../engine/packets.js";
import { JobError } from "../../job/errors.js";
import { byName } from "../../problem/estimates.js";
import { notFiniteMean, type Of } from "../../problem/observable.js";
import type { Operation } from "../../workers/operation.js";
import { departedOf, type Health, Monitor, overshootOf } from "./monitor.js";

/** What a snapshot takes: position densities in bins, or the fields on a mesh of phase space. */
type View = Of<"density" | "phase-space">;

interface Dynamics {
  kind: "dynamics";
  legs: Leg[];
  /** One for each snapshot of the legs. */
  views: View[];
}

interface Scattering {
  kind: "scattering";
  step: number;
  transit: number;
  maxTime: number;
}

export interface PacketsProblem {
  spec: PacketsSpec;
  /** What a drift of the energy is measured against. */
  energyScale: number;
  schedule: Dynamics | Scattering;
  /** A control run that breaks down has no series, and does not end the job. */
  isControl?: boolean;
  /** The term of second order can be unstable for slow packets. This run then begins again without it. */
  mayDropOrder?: boolean;
}

export interface PacketsSolution {
  /** `dynamics`: the series at each time. `scattering`: one value of each channel, and of what each state has inside. */
  series: Record<string, Float64Array>;
  views: Record<string, Float64Array>[];
  health: Health;
}

type Report = (fraction: number) => void;

function look(kernel: PacketsKernel, view: View): Record<string, Float64Array> {
  return "bins" in view
    ? kernel.marginals(view.bins.from, view.bins.width, view.bins.count)
    : kernel.phaseSpace(Float64Array.from(view.positions), Float64Array.from(view.momenta));
}

function follow(kernel: PacketsKernel, monitor: Monitor, schedule: Dynamics, report: Report): PacketsSolution {
  const end = schedule.legs.reduce((sum, { step, steps, repeat }) => sum + step * steps * repeat, 0);
  const rows: Record<string, number>[] = [];
  const views: PacketsSolution["views"] = [];
  for (const { step, steps, repeat, action } of schedule.legs) {
    for (let round = 0; round < repeat; round++) {
      for (let taken = 0; taken < steps; taken++) {
        monitor.step(step);
        report(Math.min(1, monitor.time / end));
      }
      if (action === "output") rows.push(kernel.observe());
      else views.push(look(kernel, schedule.views[views.length]));
    }
  }
  const series = byName(rows);
  const broken = Object.keys(series).find((name) => !series[name].every(Number.isFinite));
  if (broken) throw notFiniteMean(broken);
  return { series, views, health: monitor.health() };
}

/** What the packets of both states still hold inside the boundary. */
export function insideOf(channels: Record<string, number>): number {
  return Math.abs(channels["inside.0"]) + Math.abs(channels["inside.1"]);
}

function scatter(
  kernel: PacketsKernel,
  monitor: Monitor,
  { step, transit, maxTime }: Scattering,
  tolerance: number,
  report: Report,
): PacketsSolution {
  // Packets of both signs can cancel for a moment, so the region must stay empty for a while.
  let lastFull = 0;
  while (monitor.time < maxTime * (1 - 1e-9) && monitor.time < lastFull + transit / 8) {
    monitor.step(Math.min(step, maxTime - monitor.time));
    if (insideOf(kernel.channels()) > tolerance / 10) lastFull = monitor.time;
    report(monitor.time / (monitor.time + transit));
  }
  const [channels, health] = [kernel.channels(), monitor.health()];
  const overshoot = Math.max(health.overshoot, overshootOf(departedOf(channels).flat()));
  return { series: byName([channels]), views: [], health: { ...health, overshoot } };
}

function run(engine: Engine, problem: PacketsProblem, report: Report): PacketsSolution {
  const { spec, energyScale, schedule } = problem;
  const kernel = engine.packets(spec);
  let monitor: Monitor | undefined;
  try {
    monitor = new Monitor(kernel, energyScale, spec.hopping !== undefined, !problem.mayDropOrder);
    return schedule.kind === "dynamics"
      ? follow(kernel, monitor, schedule, report)
      : scatter(kernel, monitor, schedule, spec.tolerance, report);
  } catch (error) {
    if (!(problem.isControl && monitor && error instanceof JobError)) throw error;
    if (problem.mayDropOrder)
      return run(engine, { ...problem, spec: { ...spec, secondOrder: false }, mayDropOrder: false }, report);
    return { series: {}, views: [], health: monitor.health() };
  } finally {
    kernel.free();
  }
}

export const solvePackets: Operation<PacketsProblem, PacketsSolution> = {
  name: "packets",
  run: (problem, { engine }, report) => run(engine, problem, report),
};
