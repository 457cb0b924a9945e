// Writes the kernel that a browser fetches first: the functions that the commonest jobs call, byte for byte. Each of the
// others leaves a mark and traps, at which the page fetches the whole kernel (ts/platform/browser.ts).
import { readFileSync, writeFileSync } from "node:fs";
import { initSync } from "../pkg/liouville.js";
import { MISSING_CODE } from "../ts/engine/wasm.js";
import { runOn } from "../ts/run.js";
import { OPERATIONS } from "../ts/solvers/operations.js";
import type { Job } from "../ts/tasks/index.js";
import type { Platform } from "../ts/workers/platform.js";
import { serve } from "../ts/workers/worker.js";
import { COMMON_JOBS } from "./common-jobs.js";
import { beginningWith, storeByte, TRAP, withBodies } from "./wasm-functions.js";

/** Shorter functions are all kept: they weigh little, and many are called by chance, as when a vector grows. */
const SHORT_BYTES = 256;
/** Where calls are noted, a byte for each function. It is the far end of the stack, which these jobs never reach. */
const NOTES = 1024;

const [from, to] = process.argv.slice(2);
const whole = readFileSync(from);
const module = new WebAssembly.Module(
  withBodies(whole, (body, index) => beginningWith(storeByte(NOTES + index, 1), body)),
);

/** Its workers are on this thread, so that all calls are noted in one memory. */
const platform: Platform = {
  cores: () => 1,
  wasmModule: async () => module,
  readFile: (file) => Promise.reject(new Error(`a common job must not need ${file}`)),
  spawn() {
    const { port1, port2 } = new MessageChannel();
    serve(port2, OPERATIONS);
    return { endpoint: port1, stop: () => port1.close() };
  },
};
for (const job of COMMON_JOBS) await runOn(platform, job as Job, {});

const wasCalled = new Uint8Array(initSync({ module }).memory.buffer, NOTES);
const missing = beginningWith(storeByte(MISSING_CODE.address, MISSING_CODE.mark), TRAP);
writeFileSync(
  to,
  withBodies(whole, (body, index) => (wasCalled[index] || body.length < SHORT_BYTES ? body : missing)),
);
// The idle worker's channel would keep Node running.
process.exit();
