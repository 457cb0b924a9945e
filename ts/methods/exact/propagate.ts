// One level of refinement: a single run of the wavepacket kernel.
import type { Engine, WavepacketKernel, WavepacketSpec } from "../../engine/engine.js";
import { energyIndex } from "../series.js";
import { type ExactProblem, oversampling, type Resolution } from "./grid.js";

export interface Propagation extends Resolution {
  /** `dynamics`: the series at each time. `scattering`: one row, with the channels and then what is still inside. */
  rows: Float64Array[];
  /** For `scattering`, until the packet reaches the absorber. */
  energyDrift: number;
}

type Report = (fraction: number) => void;
type Schedule<Kind> = Extract<ExactProblem["schedule"], { kind: Kind }>;
type Recorded = Omit<Propagation, keyof Resolution>;

function drift(series: Float64Array[], states: number): number {
  const energy = energyIndex(states);
  return series.reduce((largest, row) => Math.max(largest, Math.abs(row[energy] - series[0][energy])), 0);
}

function follow(
  kernel: WavepacketKernel,
  states: number,
  { interval, points }: Schedule<"dynamics">,
  report: Report,
): Recorded {
  const rows = Array.from({ length: points }, (_, point) => {
    if (point > 0) kernel.advance(interval);
    report(point / points);
    return kernel.observe(oversampling(kernel.axes(), states, points));
  });
  return { rows, energyDrift: drift(rows, states) };
}

function scatter(
  kernel: WavepacketKernel,
  states: number,
  { transit, maxTime }: Schedule<"scattering">,
  tolerance: number,
  report: Report,
): Recorded {
  const interval = Math.min(transit / 8, maxTime);
  const whole = [kernel.observe(1)];
  let channels = kernel.channels();
  for (let time = 0; time < maxTime * (1 - 1e-9) && channels[2 * states] > tolerance / 10; time += interval) {
    kernel.advance(Math.min(interval, maxTime - time));
    channels = kernel.channels();
    if (channels[2 * states] > 1 - tolerance / 100) whole.push(kernel.observe(1));
    report(time / (time + transit));
  }
  return { rows: [channels], energyDrift: drift(whole, states) };
}

export function propagate(
  engine: Engine,
  { schedule, tolerance }: ExactProblem,
  spec: WavepacketSpec,
  report: Report,
): Propagation {
  const { states } = spec.potential;
  const kernel = engine.wavepacket(spec);
  try {
    const recorded =
      schedule.kind === "dynamics"
        ? follow(kernel, states, schedule, report)
        : scatter(kernel, states, schedule, tolerance, report);
    return { ...recorded, axes: kernel.axes(), step: kernel.shortestStep() };
  } finally {
    kernel.free();
  }
}
