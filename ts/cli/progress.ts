import type { Progress } from "../run.js";
import { emitProgress, wantsEvents } from "./events.js";

const STEPS = 1000;

export interface ProgressBar {
  update(progress: Progress): void;
  stop(): void;
}

/** A bar with the time left on standard error, if that is a terminal. */
export async function startProgressBar(): Promise<ProgressBar | undefined> {
  if (wantsEvents) {
    let done = 0;
    const update = ({ fraction }: Progress): void => {
      done = fraction;
    };
    return { update, stop: emitProgress(() => done) };
  }
  if (!process.stderr.isTTY) return undefined;
  const { SingleBar, Presets, Format } = (await import("cli-progress")).default;
  const bar = new SingleBar(
    {
      stream: process.stderr,
      clearOnComplete: true,
      // Otherwise it switches the terminal's line wrapping off, which an interrupt would leave so.
      linewrap: true,
      barsize: 30,
      format(options, { progress, startTime }) {
        const left = (((Date.now() - startTime) / 1000) * (1 - progress)) / progress;
        const estimate = progress > 0 ? `${Format.TimeFormat(Math.ceil(left), options, 1)} left` : "starting";
        return `${Format.BarFormat(progress, options)} ${Math.floor(100 * progress)}%  ${estimate}`;
      },
    },
    Presets.shades_classic,
  );
  bar.start(STEPS, 0);
  return { update: ({ fraction }) => bar.update(fraction * STEPS), stop: () => bar.stop() };
}
