// @module-tag slow
import { spawnSync } from "node:child_process";
import { MessageChannel } from "node:worker_threads";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { initSync } from "../../pkg/liouville.js";
import { JobError } from "../../ts/job/errors.js";
import { nodePlatform } from "../../ts/platform/node.js";
import { endpointOf } from "../../ts/platform/node-endpoint.js";
import { runOn } from "../../ts/run.js";
import { compareOn } from "../../ts/studies/compare.js";
import { loadEngine } from "../../ts/workers/operation.js";
import { IDLE_MILLISECONDS } from "../../ts/workers/platform.js";
import { Pool } from "../../ts/workers/pool.js";
import { serve } from "../../ts/workers/worker.js";
import { root } from "../support/cli.js";

const JOB = {
  model: "tully-1",
  method: "fssh",
  initial: { nuclei: { kind: "wavepacket", position: -5, momentum: 20, width: 1 } },
  time: { end: 1000, step: 2, points: 3 },
  trajectories: 2000,
};
const ONE = { workers: 1 };

/** A platform of its own, which lists the threads that it has started. */
function watched(spawn = nodePlatform.spawn) {
  const threads = [];
  onTestFinished(() => Promise.all(threads.map((thread) => thread.kill())));
  const start = (onExit) => {
    const thread = spawn(onExit);
    const entry = { kill: thread.stop, stopped: false };
    threads.push(entry);
    const stop = () => {
      entry.stopped = true;
      return thread.stop();
    };
    return { ...thread, stop };
  };
  return { platform: { ...nodePlatform, spawn: start }, threads, stopped: () => threads.map((own) => own.stopped) };
}

afterEach(() => vi.useRealTimers());

test("later runs and comparisons use the first run's worker, and get the bits of a new one", async () => {
  const { platform, stopped } = watched();
  const first = await runOn(platform, JOB, ONE);
  await compareOn(platform, { ...JOB, seed: 2 }, ["ehrenfest", "mash"], ONE);
  expect(await runOn(platform, JOB, ONE)).toEqual(first);
  expect(stopped()).toEqual([false]);
});

test("runs that overlap have a worker each", async () => {
  const { platform, stopped } = watched();
  const jobs = [JOB, { ...JOB, seed: 2 }];
  const apart = [await runOn(platform, jobs[0], ONE), await runOn(platform, jobs[1], ONE)];
  expect(await Promise.all(jobs.map((job) => runOn(platform, job, ONE)))).toEqual(apart);
  expect(stopped()).toEqual([false, false]);
});

test("a worker is replaced when it was aborted, died while waiting, or has the other engine", async () => {
  const { platform, threads, stopped } = watched();
  const controller = new AbortController();
  const options = { ...ONE, signal: controller.signal, onProgress: () => controller.abort(new Error("enough")) };
  await expect(runOn(platform, { ...JOB, trajectories: 1e9 }, options)).rejects.toThrow("enough");
  expect(stopped()).toEqual([true]);
  const result = await runOn(platform, JOB, ONE);
  await threads[1].kill();
  expect(await runOn(platform, JOB, ONE)).toEqual(result);
  await runOn(platform, JOB, { ...ONE, engine: "ts" });
  expect(stopped()).toEqual([true, true, true, false]);
});

test("a waiting worker ends after a while", async () => {
  const { platform, stopped } = watched();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  for (const _ of [1, 2]) {
    await runOn(platform, JOB, ONE);
    vi.advanceTimersByTime(IDLE_MILLISECONDS - 1);
    expect(stopped()).toEqual([false]);
  }
  vi.advanceTimersByTime(1);
  expect(stopped()).toEqual([true]);
});

test("waiting workers hold nothing that keeps Node running, also after they reported progress", () => {
  const exact = { task: "scattering", model: "tully-1", method: "exact", momenta: [25] };
  // A timer that holds nothing itself fires only if something else does.
  const script = `import { run } from "liouville";
    for (const job of JSON.parse(process.argv[1])) console.log((await run(job, { workers: 1 })).diagnostics.solver);
    setTimeout(() => process.exit(1), ${IDLE_MILLISECONDS / 2}).unref();`;
  const words = ["--input-type=module", "-e", script, JSON.stringify([JOB, exact, JOB])];
  const { status, stdout } = spawnSync(process.execPath, words, { cwd: root, encoding: "utf8" });
  expect({ status, lines: stdout.trim().split("\n").length }).toEqual({ status: 0, lines: 3 });
});

const throwing = (error) => () => {
  throw error;
};

// These workers are on the test's own thread, and share its kernel; so the one that grows it comes last.
test.each([
  ["met a fault of the job is kept", throwing(new JobError(["time"], "is wrong")), false],
  ["panicked is not kept", throwing(new WebAssembly.RuntimeError("unreachable")), true],
  ["grew large is not kept", () => void initSync().memory.grow(2 ** 11), true],
])("a worker whose kernel %s", async (_, run, isStopped) => {
  const operation = { name: "trial", run };
  const { platform, stopped } = watched(() => {
    const { port1, port2 } = new MessageChannel();
    serve(endpointOf(port2), [operation]);
    return { endpoint: endpointOf(port1), stop: () => port1.close() };
  });
  const source = { name: "wasm", module: await platform.wasmModule() };
  const pool = new Pool(platform, source, await loadEngine(source), 1);
  await pool.perform(operation, {}, Number.POSITIVE_INFINITY).catch(() => undefined);
  pool.end();
  expect(stopped()).toEqual([isStopped]);
});
