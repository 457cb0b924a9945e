// The worker that does what the calling thread does in Node: it checks the job, sets it up and runs the pool.

import { hasMissedCode } from "../engine/wasm.js";
import { FileError } from "../files/decode.js";
import { type Progress, runOn } from "../run.js";
import { compareOn } from "../studies/compare.js";
import { scanOn } from "../studies/scan.js";
import type { Job } from "../tasks/index.js";
import type { EngineSource } from "../workers/operation.js";
import { fromPlainError } from "../workers/plain-error.js";
import type { Platform } from "../workers/platform.js";
import { answered, failed } from "../workers/worker.js";
import { type CoordinatorMessage, MISSED_CODE, type PageMessage, type Request } from "./browser-messages.js";
import { PoolWorkers } from "./browser-pool.js";

function post(message: CoordinatorMessage, transfer: Transferable[] = []): void {
  if (hasMissedCode()) self.postMessage(MISSED_CODE);
  else self.postMessage(message, { transfer });
}

const poolWorkers = new PoolWorkers(post);

/** A job may come from anyone, so nothing that it names is ever fetched. */
async function refuseFile(): Promise<never> {
  throw new FileError("cannot be read: a browser has no files; give its content in the option files");
}

let kernel: WebAssembly.Module | undefined;

/** One for all calls, since idle workers are kept by their platform. */
const platform: Platform = {
  cores: () => navigator.hardwareConcurrency || 1,
  wasmModule: async () => kernel as WebAssembly.Module,
  readFile: refuseFile,
  spawn: (onExit) => poolWorkers.spawn(onExit),
};

function execute({ call, options, wantsPartials }: Request): Promise<unknown> {
  const withCallbacks = {
    ...options,
    onProgress: (progress: Progress) => post({ kind: "progress", progress }),
    ...(wantsPartials && { onPartial: (partial: unknown) => post({ kind: "partial", partial }) }),
  };
  if (call.name === "scan") return scanOn(platform, call.job, call.over, withCallbacks);
  return call.name === "run"
    ? runOn(platform, call.job as Job, withCallbacks)
    : compareOn(platform, call.job, call.methods, withCallbacks);
}

export async function handleMessage(message: PageMessage): Promise<void> {
  if (message.kind === "exited") return poolWorkers.exited(message.id, fromPlainError(message.error));
  kernel ??= message.kernel;
  const source: EngineSource = kernel ? { name: "wasm", module: kernel } : { name: "ts" };
  try {
    post({ kind: "ended", outcome: answered(await execute(message), source) });
  } catch (error) {
    post({ kind: "ended", outcome: failed(error, source) });
  }
}
