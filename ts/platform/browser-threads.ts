// Starts Web Workers and detects when they end. A browser has no event for a worker that ends, so each holds a Web Lock
// while it runs, and the page queues for that lock.
import type { Thread } from "../workers/platform.js";

export type Role = "coordinator" | "pool";

const SECONDS_TO_START = 30;

function cannotStart(why: string, cause?: unknown): Error {
  const advice = 'If the page has a Content-Security-Policy, it must allow "worker-src blob:"';
  return new Error(`a worker could not start: ${why}. ${advice}`, { cause });
}

/** `onExit` is called for any end that `stop` did not cause. */
export function startWorker(create: (name: string) => Worker, role: Role, onExit: (error: Error) => void): Thread {
  if (typeof Worker === "undefined") throw new Error("a worker could not start: there are no Web Workers here");
  const name = `liouville ${role} ${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
  let worker: Worker;
  try {
    worker = create(name);
  } catch (error) {
    throw cannotStart((error as Error).message, error);
  }
  const running = new AbortController();
  const { signal } = running;
  const stop = (): void => {
    running.abort();
    clearTimeout(timer);
    worker.terminate();
  };
  const fail = (error: Error): void => {
    if (signal.aborted) return;
    stop();
    onExit(error);
  };
  const timer = setTimeout(() => fail(cannotStart(`it was silent for ${SECONDS_TO_START} s`)), 1000 * SECONDS_TO_START);
  worker.addEventListener("error", (event) => {
    // Or it would also be an uncaught error of the page.
    event.preventDefault();
    fail(
      event.message ? new Error(`a worker failed: ${event.message}`) : cannotStart("the browser refused its script"),
    );
  });
  worker.addEventListener("messageerror", () => fail(new Error("a worker failed: its answer could not be read")));
  const watch = ({ data }: MessageEvent<{ locked: boolean }>): void => {
    clearTimeout(timer);
    if (!data.locked) return;
    // It rejects when `stop` withdraws it.
    navigator.locks.request(name, { signal }, () => fail(new Error("a worker ended unexpectedly"))).catch(() => {});
  };
  worker.addEventListener("message", watch, { once: true });
  return { endpoint: worker, stop };
}

/** False on pages that have no locks: those served by plain HTTP, and those without an origin. */
function holdLock(name: string): Promise<boolean> {
  return new Promise<boolean>((resolve, reject) => {
    const hold = (): Promise<never> => new Promise(() => resolve(true));
    navigator.locks.request(name, hold).catch(reject);
  }).catch(() => false);
}

/** The worker's side of `startWorker`. Messages wait until the lock is held, since work would hold it up. */
export async function listenAsWorker(listeners: Record<Role, (event: MessageEvent) => void>): Promise<void> {
  const early: MessageEvent[] = [];
  self.onmessage = (event) => early.push(event);
  self.onmessageerror = () => reportError(new Error("its request could not be read"));
  self.postMessage({ locked: await holdLock(self.name) });
  const listener = listeners[self.name.split(" ")[1] as Role];
  self.onmessage = listener;
  for (const event of early.splice(0)) listener(event);
}
