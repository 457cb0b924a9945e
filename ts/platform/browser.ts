// The page's side of a run. All the work is done by a coordinating worker and the workers of its pool.
//
// Vite can import this file from source, but "#embedded" comes from the build: a change to what the workers run, or
// to the kernel, needs `npm run build`.
import { KERNELS } from "#embedded";
import type { Result, RunOptions } from "../run.js";
import type { CompareOptions, Comparison } from "../studies/compare.js";
import type { Scan, ScanOptions } from "../studies/scan.js";
import { fromPlainError } from "../workers/plain-error.js";
import { loadKernel } from "./browser-kernel.js";
import { type Call, type CallMessage, plainCopy, type Request } from "./browser-messages.js";
import { MissedCode, Team } from "./browser-team.js";

/** `onPartial` is not public. */
export type PageOptions<T = Result> = RunOptions & { onPartial?: (partial: T) => void };

function load({ url, checksum }: typeof KERNELS.whole): Promise<WebAssembly.Module> {
  // Before version 8, Vite's dev server moves a dependency's script to its cache and leaves the URL as it was.
  const unmoved = url().replace("/node_modules/.vite/", "/node_modules/liouville/");
  return loadKernel({ urls: [...new Set([unmoved, url()])], checksum });
}

/** Kept between runs, with the machine code that the browser has optimised. A failure is not kept. */
let compiled: Promise<WebAssembly.Module> | undefined;
let needsWhole = false;

/** The small kernel until a call needs more. A site may also serve the whole one alone. */
function kernel(): Promise<WebAssembly.Module> {
  const whole = (): Promise<WebAssembly.Module> => {
    needsWhole = true;
    return load(KERNELS.whole);
  };
  compiled ??= (needsWhole ? whole() : load(KERNELS.small).catch(whole)).catch((error) => {
    compiled = undefined;
    throw error;
  });
  return compiled;
}

function requestFor(call: Call, { signal, onProgress, onPartial, ...options }: PageOptions<never>): Request {
  const settings = Object.entries(options).filter(([, value]) => typeof value !== "function");
  return { call, options: plainCopy(Object.fromEntries(settings)), wantsPartials: onPartial !== undefined };
}

function attempt<T>(call: Call, options: PageOptions<T>): Promise<T> {
  const { signal, onProgress, onPartial, engine } = options;
  signal?.throwIfAborted();
  const request = requestFor(call, options);
  return new Promise<T>((resolve, reject) => {
    const end = (reusable: boolean): void => {
      signal?.removeEventListener("abort", abort);
      if (reusable) team.keep();
      else team.stop();
    };
    const fail = (reason: unknown): void => {
      end(false);
      reject(reason);
    };
    const abort = (): void => fail(signal?.reason);
    const onMessage = (message: CallMessage): void => {
      if (message.kind === "progress") onProgress?.(message.progress);
      else if (message.kind === "partial") onPartial?.(message.partial as T);
      else if (message.kind === "ended") {
        const { outcome } = message;
        end(outcome.reusable);
        if ("error" in outcome) reject(fromPlainError(outcome.error));
        else resolve(outcome.answer as T);
      }
    };
    const begin = async (): Promise<void> =>
      team.send({ kind: "begin", ...request, kernel: engine === "ts" ? undefined : await kernel() });
    const team = Team.take({ onMessage, onFailure: fail });
    signal?.addEventListener("abort", abort);
    begin().catch(fail);
  });
}

/** A call that the small kernel cannot finish begins again with the whole one. Its progress never falls. */
async function coordinate<T>(call: Call, options: PageOptions<T>): Promise<T> {
  let [reached, repeated] = [0, -1];
  const onProgress: PageOptions["onProgress"] = (progress) => {
    if (progress.fraction <= repeated) return;
    reached = progress.fraction;
    options.onProgress?.(progress);
  };
  for (;;) {
    try {
      return await attempt(call, { ...options, onProgress });
    } catch (error) {
      if (!(error instanceof MissedCode)) throw error;
      if (!needsWhole) compiled = undefined;
      needsWhole = true;
      repeated = reached;
      // They hold the small kernel too.
      Team.stopIdle();
    }
  }
}

/** Starts the kernel's download and a coordinator ahead of a call, which reports whatever fails. */
export function warmUp(): void {
  kernel().catch(() => {});
  Team.take({ onMessage() {}, onFailure() {} }).keep();
}

export async function runInBrowser(job: unknown, options: PageOptions = {}): Promise<Result> {
  return coordinate({ name: "run", job: plainCopy(job) }, options);
}

export async function compareInBrowser(
  job: unknown,
  methods?: unknown,
  options: CompareOptions & PageOptions<Comparison> = {},
): Promise<Comparison> {
  return coordinate({ name: "compare", job: plainCopy(job), methods: plainCopy(methods, ["methods"]) }, options);
}

export async function scanInBrowser(
  job: unknown,
  over: unknown,
  options: ScanOptions = {},
): Promise<Scan<Result | Comparison>> {
  return coordinate({ name: "scan", job: plainCopy(job), over: plainCopy(over, ["over"]) }, options);
}
