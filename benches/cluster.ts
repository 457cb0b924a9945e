// The 11-molecule cluster over 50 ps: one trajectory alone, and a full block of them.
import { against, figure, heading, row } from "./report.js";
import { REPEATS, timed } from "./timing.js";

const GOAL_SECONDS = 3;
/** In hartree, at 150 K. */
const KT = 4.75e-4;

export async function cluster(): Promise<void> {
  heading("11 molecules, 50 ps at 0.4 fs, with equilibration, on one worker", [
    "method",
    "trajectories",
    "processor time for each",
    "wall time for each",
    "largest energy drift",
  ]);
  for (const method of ["pbme", "adiabatic"] as const) {
    for (const trajectories of [1, 8]) {
      const time = { end: "50 ps", step: "0.4 fs", points: 501 };
      const job = { model: { name: "nanocluster", molecules: 11 } as const, method, time, trajectories };
      let [wall, processor, drift] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY, 0];
      for (let repeat = 0; repeat < REPEATS; repeat++) {
        const before = process.cpuUsage();
        const { seconds, result } = await timed(job, { workers: 1 });
        const { user, system } = process.cpuUsage(before);
        wall = Math.min(wall, seconds / trajectories);
        processor = Math.min(processor, (user + system) / 1e6 / trajectories);
        drift = result.diagnostics.maxEnergyDrift;
      }
      // Other programs on the machine stretch the wall time only.
      const costs = [against(processor, "at most", GOAL_SECONDS, " s"), `${figure(wall)} s`];
      row([method, String(trajectories), ...costs, `${drift.toExponential(1)} hartree, ${figure(drift / KT)} kT`]);
    }
  }
}
