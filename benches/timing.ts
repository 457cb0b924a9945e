import { type Job, type Result, type RunOptions, run } from "liouville";

/** Long enough that starting a worker and warming the compiler are a few percent of a run. */
export const SECONDS_A_RUN = 3;
export const REPEATS = 3;

/** Costs are those of plain sampling, as other programs have it. The suite `sampling` times the default. */
export async function timed(job: Job, options: RunOptions): Promise<{ seconds: number; result: Result }> {
  const started = performance.now();
  const result = await run({ sampling: "random", ...job }, options);
  return { seconds: (performance.now() - started) / 1000, result };
}

/** In processor time on one worker, which a busy machine disturbs less. */
export async function onOneCore(job: Job): Promise<{ seconds: number; result: Result }> {
  const started = process.cpuUsage();
  const result = await run(job, { workers: 1 });
  const { user, system } = process.cpuUsage(started);
  return { seconds: (user + system) / 1e6, result };
}

export function stepsOf({ job, axis, diagnostics }: Result): number {
  const { end } = (job as { time: { end: number | string } }).time;
  if (typeof end !== "number" || !diagnostics.step) throw new Error("a workload gives its end time as a plain number");
  return Math.round((axis.values[axis.values.length - 1] - axis.values[0]) / diagnostics.step);
}

/** The job with as many trajectories as fill `seconds`. */
export async function sized(job: Job, options: RunOptions, seconds = SECONDS_A_RUN): Promise<Job> {
  let setUp: number | undefined;
  for (let trajectories = 64; ; trajectories *= 4) {
    const trial = await timed({ ...job, trajectories }, options);
    // What the first trial took is mostly set-up, which does not grow with the count.
    setUp ??= trial.seconds;
    const growth = trial.seconds - setUp;
    if (growth > seconds / 6) return { ...job, trajectories: Math.ceil((trajectories * seconds) / growth / 8) * 8 };
  }
}

/** One measurement, in nanoseconds a step of one trajectory, or of one of its branches. */
export type Stopwatch = () => Promise<number>;

/** Times whole calls of `run`: checks, sampling and statistics included. */
export async function stopwatch(
  job: Job,
  options: RunOptions = { workers: 1 },
  seconds = SECONDS_A_RUN,
): Promise<Stopwatch> {
  const filling = await sized(job, options, seconds);
  return async () => {
    const { seconds: taken, result } = await timed(filling, options);
    const counts = result.series.branches?.mean ?? [1];
    const branches = counts.reduce((sum, count) => sum + count) / counts.length;
    return (1e9 * taken) / result.diagnostics.trajectories / branches / stepsOf(result);
  };
}

/** The least time of each. They take turns, so that a busy spell of the machine hits all alike. */
export async function bestOf(stopwatches: Stopwatch[], repeats = REPEATS): Promise<number[]> {
  const best = stopwatches.map(() => Number.POSITIVE_INFINITY);
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [index, measure] of stopwatches.entries()) best[index] = Math.min(best[index], await measure());
  }
  return best;
}
