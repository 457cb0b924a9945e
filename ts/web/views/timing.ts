// Trajectories per second of one engine on one thread, read off the progress of a run that is then stopped.
import type { EngineName } from "../../engine/engine.js";
import type { Progress } from "../../run.js";
import type { Library } from "../library.js";

type Run = Library["runInBrowser"];

/** In milliseconds: for the compilers to warm up, and then for the measurement. */
const [WARM_UP, SPAN] = [250, 500];
const ENDLESS = 1e9;
export const SAMPLE = 16;

export async function timeEngine(run: Run, job: object, engine: EngineName, signal: AbortSignal): Promise<number> {
  const enough = new Error("timed");
  let began: number | undefined;
  let from: { fraction: number; time: number } | undefined;
  let perSecond = 0;
  const onProgress = ({ fraction }: Progress): void => {
    const time = performance.now();
    began ??= time;
    // Where reports are further apart than this, the work before the first has warmed it up.
    if (time - began < WARM_UP) from = { fraction, time };
    if (!from || time - from.time < SPAN) return;
    perSecond = (1000 * ENDLESS * (fraction - from.fraction)) / (time - from.time);
    throw enough;
  };
  await run({ ...job, trajectories: ENDLESS }, { engine, workers: 1, signal, onProgress }).catch((error) => {
    if (error !== enough) throw error;
  });
  return perSecond;
}

/** The largest difference between the engines in any series, on the same few trajectories. */
export async function disagreement(run: Run, job: object, signal: AbortSignal): Promise<number> {
  const [wasm, ts] = await Promise.all(
    (["wasm", "ts"] as const).map((engine) => run({ ...job, trajectories: SAMPLE }, { engine, workers: 1, signal })),
  );
  const gaps = Object.entries(wasm.series).flatMap(([name, { mean }]) =>
    mean.map((value, point) => Math.abs(value - ts.series[name].mean[point])),
  );
  return Math.max(...gaps);
}
