// How often the error bars of quasi-random trajectories hold the method's own limit.
import { type Job, type Result, run } from "liouville";
import { against, heading, row } from "./report.js";

const BATH = {
  model: { name: "spin-boson", bath: { modes: 4 } },
  time: { end: 2, step: 0.25, points: 5 },
} as const;
const CROSSING = {
  model: "tully-1",
  initial: { basis: "adiabatic", nuclei: { kind: "wavepacket", position: -2, momentum: 20, width: 0.7 } },
  time: { end: 400, step: 25, points: 5 },
} as const;

const JOBS: Record<string, Job> = {
  "spin-boson, ehrenfest": { ...BATH, method: "ehrenfest" },
  "tully-1, ehrenfest": { ...CROSSING, method: "ehrenfest" },
  "spin-boson, fssh": { ...BATH, method: "fssh" },
  "tully-1, fssh": { ...CROSSING, method: "fssh" },
  "spin-boson, mash": { ...BATH, method: "mash" },
  "spin-boson, spin-lsc": { ...BATH, method: "spin-lsc" },
  "spin-boson, fbts": { ...BATH, method: "fbts" },
  "spin-boson, tbsh": { ...BATH, method: "tbsh" },
  "spin-boson, ildm": { ...BATH, method: { name: "ildm", segment: 1 } },
};
/** These run the first two counts only. */
const BRIEF_JOBS: Record<string, Job> = {
  "tully-1, branching": { ...CROSSING, method: { name: "branching", threshold: 0.1 } },
  "tully-1, virtual-wavepacket": { ...CROSSING, method: "virtual-wavepacket" },
};
const GOAL = 0.93;
const SERIES = ["population.diabatic.0", "population.adiabatic.0", "coherence.0.1.re"];
/** Trajectories, and the seeds that are run of them. The largest runs are also the limit of all the others. */
const COUNTS = [
  [100, 300],
  [1500, 150],
  [100_000, 30],
];
/** The targets lie evenly, by their logarithm, between the errors of two counts. Runs that reach the cap do not count. */
const TARGETS = { counts: [300, 1500], seeds: 300, cap: 6000 };

const average = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The share of the values of these series, after the start, that lie within two standard errors of the limit. */
function covered({ job, series }: Result, largest: Result[], names: string[]): number {
  const others = largest.filter((other) => other.job.seed !== job.seed);
  const held = names.flatMap((name) => {
    const holds = (mean: number, point: number): boolean => {
      const limit = average(others.map((other) => other.series[name].mean[point]));
      const variance = average(others.map((other) => other.series[name].stderr[point] ** 2)) / others.length;
      return Math.abs(mean - limit) <= 2 * Math.sqrt(series[name].stderr[point] ** 2 + variance);
    };
    return series[name].mean.map(holds).slice(1);
  });
  return average(held.map(Number));
}

async function overSeeds(job: Job, seeds: number, fieldsOf: (index: number) => object): Promise<Result[]> {
  const results: Result[] = [];
  for (let index = 0; index < seeds; index++)
    results.push(await run({ ...job, sampling: "quasi-random", ...fieldsOf(index), seed: index + 1 }, { workers: 1 }));
  return results;
}

/** Each run watches one series, so that its own luck decides when the run stops. */
async function coveredAtTargets(job: Job, largest: Result[]): Promise<number[]> {
  const [loose, tight] = await overSeeds(job, 2, (index) => ({ trajectories: TARGETS.counts[index] }));
  const watchedBy = (index: number): string[] => [SERIES[index % SERIES.length]];
  const results = await overSeeds(job, TARGETS.seeds, (index) => {
    const series = watchedBy(index);
    const [from, to] = [loose, tight].map((result) => Math.max(...result.series[series[0]].stderr));
    return { trajectories: TARGETS.cap, targetError: { below: from * (to / from) ** (index / TARGETS.seeds), series } };
  });
  const stopped = (result: Result): boolean => result.diagnostics.trajectories !== TARGETS.cap;
  return results.flatMap((result, index) => (stopped(result) ? covered(result, largest, watchedBy(index)) : []));
}

/** The shares of a few dozen seeds are noisy themselves, so a miss is one by more than two of their standard errors. */
function verdictOn(shares: number[]): string {
  const mean = average(shares);
  const error = Math.sqrt(average(shares.map((share) => (share - mean) ** 2)) / (shares.length - 1));
  return against(100 * mean, "at least", 100 * (GOAL - 2 * error), `% ± ${(100 * error).toFixed(1)}`);
}

export async function coverage(): Promise<void> {
  heading("Coverage of mean ± 2 stderr", ["job", ...COUNTS.map(([count]) => String(count)), "targetError"]);
  for (const [name, job] of Object.entries({ ...JOBS, ...BRIEF_JOBS })) {
    const isBrief = name in BRIEF_JOBS;
    const runs: Result[][] = [];
    for (const [trajectories, seeds] of isBrief ? COUNTS.slice(0, 2) : COUNTS)
      runs.push(await overSeeds(job, seeds, () => ({ trajectories })));
    const largest = runs[runs.length - 1];
    const cells = runs.map((results) => results.map((result) => covered(result, largest, SERIES)));
    if (!isBrief) cells.push(await coveredAtTargets(job, largest));
    row([name, ...cells.map(verdictOn), ...(isBrief ? ["–", "–"] : [])]);
  }
}
