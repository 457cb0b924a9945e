// Safari cannot post an Error, so what crosses to another thread must be as plain as JSON.
import { expect, onTestFinished, test, vi } from "vitest";
import { PotentialFault } from "../../ts/engine/potential.js";
import { JobError } from "../../ts/job/errors.js";
import { handleMessage } from "../../ts/platform/browser-coordinator.js";
import { fromPlainError } from "../../ts/workers/plain-error.js";
import { WorkerApi } from "../../ts/workers/worker.js";
import { ENDLESS } from "../support/long-runs.js";

const crossed = (message) => fromPlainError(JSON.parse(JSON.stringify(message)).error);

test.each([
  [new JobError(["time", "end"], "is too late")],
  [new PotentialFault([1, 2])],
  [new RangeError("too far")],
  [new DOMException("enough", "AbortError"), Object.assign(new Error("enough"), { name: "AbortError" })],
  ["a kernel's text", new Error("a kernel's text")],
])("a worker answers %s as data", async (thrown, expected = thrown) => {
  const run = () => {
    throw thrown;
  };
  const worker = new WorkerApi([{ name: "fail", run }]);
  worker.start({ name: "ts" });
  const error = crossed(await worker.perform("fail", {}));
  expect([error.constructor, error.name, error.message]).toEqual([
    expected.constructor,
    expected.name,
    expected.message,
  ]);
});

test("a page and its coordinator tell each other of a dead worker as data", async () => {
  const posted = [];
  const postMessage = (message) => {
    posted.push(message);
    if (message.kind === "spawn")
      setTimeout(handleMessage, 0, { kind: "exited", id: message.id, error: { name: "Error", message: "it died" } });
  };
  vi.stubGlobal("self", { postMessage });
  onTestFinished(() => vi.unstubAllGlobals());
  await handleMessage({ kind: "begin", call: { name: "run", job: ENDLESS }, options: { engine: "ts", workers: 1 } });
  expect(crossed(posted.find(({ kind }) => kind === "ended").outcome).message).toBe("it died");
});
