// What a laser field costs, and what a pump-probe scan gains by sharing its trajectories among the delays.
import type { Job } from "liouville";
import { compareCosts } from "./costs.js";
import { against, figure, heading, row } from "./report.js";
import { bestOf, type Stopwatch, sized, timed } from "./timing.js";
import { spinBoson, timeline } from "./workloads.js";

/** About 1 fs. */
const STEP = 40;
const DELAYS = 21;

async function secondsEach(job: Job): Promise<Stopwatch> {
  const filling = await sized(job, { workers: 1 });
  return async () => {
    const { seconds, result } = await timed(filling, { workers: 1 });
    return seconds / result.diagnostics.trajectories;
  };
}

async function scanCost(): Promise<void> {
  const job = {
    task: "pump-probe",
    model: "piet",
    method: "fbts",
    time: { start: "-100 fs", step: "1 fs" },
    compressBaths: false,
  } as const;
  const [one, many] = await bestOf([
    await secondsEach({ ...job, delays: ["5 ps"] }),
    await secondsEach({ ...job, delays: { from: "0 ps", to: "5 ps", points: DELAYS } }),
  ]);
  heading("A pump-probe scan of piet by FBTS, over its last delay alone", ["delays", "µs a sample", "ratio"]);
  row(["1", figure(1e6 * one), "1×"]);
  // Run one by one, the delays would cost at least half their number times the last.
  row([String(DELAYS), figure(1e6 * many), against(many / one, "at most", DELAYS / 2)]);
}

/** One mode leaves the field the largest share of a step. */
async function hoppingCosts(): Promise<void> {
  const upper = (value: string): (string | 0)[][] => [
    [0, 0],
    [0, value],
  ];
  const dipole = [
    [0, 1],
    [1, 0],
  ];
  const modes = [{ frequency: "0.04 eV", coupling: upper("0.02 eV") }];
  const displaced = { name: "vibronic", hamiltonian: upper("3 eV"), modes, dipole } as const;
  const workloads = [
    { name: "two states, one mode", model: displaced, step: 1, shape: { frequency: "3 eV", strength: "0.05 eV" } },
    { name: "piet", model: "piet", step: STEP / 4, shape: {} },
  ] as const;
  for (const { name, model, step, shape } of workloads) {
    for (const method of ["fssh", "mash"] as const) {
      const time = timeline(step);
      const job: Job = { model, method, compressBaths: false, time };
      const pulses = [{ ...shape, duration: time.end / 4, center: time.end / 2 }];
      const lit = (rotatingWave: boolean): Job => ({ ...job, pulses, rotatingWave, time: { ...time, start: 0 } });
      await compareCosts({ name: `${name}, ${method}`, job }, [
        { name: "a pulse in every step", job: lit(true), goal: 3 },
        { name: "the same without the rotating wave", job: lit(false), goal: 3 },
      ]);
    }
  }
}

export async function spectroscopy(): Promise<void> {
  const time = { ...timeline(STEP), start: 0 };
  const lit = (duration: number): Job => ({
    model: "piet",
    compressBaths: false,
    method: "fbts",
    pulses: [{ duration, center: 2 * duration }],
    time,
  });
  await compareCosts({ name: "spin-boson, 20 modes, FBTS", job: spinBoson("fbts", 20) }, [
    { name: "piet, FBTS, a pulse in half of the steps", job: lit(55 * STEP), goal: 5 },
    { name: "piet, FBTS, a pulse in every step", job: lit(125 * STEP), goal: 5 },
  ]);
  await hoppingCosts();
  await scanCost();
}
