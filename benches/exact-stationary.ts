// Scattering in one coordinate by `exact`: at fixed energies, and on the grid.
import type { Job } from "liouville";
import { against, figure, heading, row } from "./report.js";
import { bestOf, onOneCore } from "./timing.js";

function scan(model: string, momenta: number[], position: number, width: number, end?: number): Job {
  const initial = { nuclei: { kind: "wavepacket", position, width } };
  return { task: "scattering", model, method: "exact", momenta, initial, time: { end } } as Job;
}

export async function exactStationary(): Promise<void> {
  heading("Exact scattering, in seconds", ["job", "fixed energies", "grid", "ratio"]);
  // A `time.end` sends a job to the grid. These come after the packets have left.
  const scans: [string, number[], number, number, number][] = [
    ["tully-3", [10, 20, 30], -15, 1.5, 60_000],
    ["tully-2", [16, 22, 28, 34, 40], -12, 1, 30_000],
  ];
  for (const [model, momenta, position, width, end] of scans) {
    const seconds = async (job: Job): Promise<number> => (await onOneCore(job)).seconds;
    const [own] = await bestOf([() => seconds(scan(model, momenta, position, width))]);
    const grid = await seconds(scan(model, momenta, position, width, end));
    row([`${model}, ${momenta.length} momenta`, figure(own), figure(grid), against(grid / own, "at least", 20)]);
  }
}
