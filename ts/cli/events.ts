// With LIOUVILLE_EVENTS set, progress, warnings and the failure go to standard error as lines of JSON. The Python
// package reads them. It carries its own copy of the command, so they are no part of the public API.
import type { Path } from "../job/errors.js";

type Event =
  | { event: "progress"; fraction: number }
  | { event: "warning"; message: string }
  | { event: "error"; message: string; path?: Path; reason?: string };

const PROGRESS_MILLISECONDS = 100;

export const wantsEvents: boolean = Boolean(process.env.LIOUVILLE_EVENTS);

export function emit(event: Event): void {
  process.stderr.write(`${JSON.stringify(event)}\n`);
}

/** Reports even when nothing has changed: a write that fails is how the command learns that its reader was killed. */
export function emitProgress(fraction: () => number): () => void {
  const report = (): void => emit({ event: "progress", fraction: fraction() });
  const timer = setInterval(report, PROGRESS_MILLISECONDS).unref();
  process.stderr.once("error", () => process.kill(process.pid, "SIGTERM"));
  return () => {
    clearInterval(timer);
    report();
  };
}
