// What a step of one method or model costs beside another's.
import type { Job } from "liouville";
import { against, figure, heading, row } from "./report.js";
import { bestOf, stopwatch, timed } from "./timing.js";

export interface Comparison {
  name: string;
  job: Job;
  /** The most that a step may cost, over one of the baseline. */
  goal: number;
}

export async function compareCosts(baseline: Omit<Comparison, "goal">, comparisons: Comparison[]): Promise<void> {
  const stopwatches = [];
  for (const { job } of [baseline, ...comparisons]) stopwatches.push(await stopwatch(job));
  const [unit, ...costs] = await bestOf(stopwatches);
  heading(`Cost of a step, over ${baseline.name} (${figure(unit)} ns)`, ["workload", "ns", "ratio"]);
  for (const [index, { name, goal }] of comparisons.entries())
    row([name, figure(costs[index]), against(costs[index] / unit, "at most", goal)]);
}

/** Whole jobs that must each be done within `limit` seconds. */
export async function timeJobs(title: string, jobs: Record<string, Job>, limit: number): Promise<void> {
  heading(title, ["job", "time"]);
  for (const [name, job] of Object.entries(jobs))
    row([name, against((await timed(job, { workers: 1 })).seconds, "at most", limit, " s")]);
}

export const OVER_TYPESCRIPT = 2.5;

export async function compareEngines(workloads: Omit<Comparison, "goal">[]): Promise<void> {
  heading("Nanoseconds a trajectory-step, by engine", ["workload", "WASM", "TypeScript", "WASM over TypeScript"]);
  for (const { name, job } of workloads) {
    const [wasm, typescript] = await bestOf(
      [await stopwatch(job), await stopwatch(job, { workers: 1, engine: "ts" })],
      2,
    );
    row([name, figure(wasm), figure(typescript), against(typescript / wasm, "at least", OVER_TYPESCRIPT)]);
  }
}
