import { expect, test } from "vitest";
import { nodePlatform } from "../../ts/platform/node.js";
import { checkStepOn } from "../../ts/studies/check-step.js";
import { liouville } from "../support/cli.js";

const check = (job) => checkStepOn(nodePlatform, job, {});
const bath = { model: "spin-boson", method: "ehrenfest", trajectories: 200 };
const hopping = { model: "pyrazine", method: "fssh", time: { end: "60 fs", step: 4, points: 5 }, trajectories: 100 };

test("the samples are the same over many chunks, so the change lies far below the error bars", async () => {
  const model = { name: "spin-boson", bath: { modes: 400 } };
  const { verdict, change } = await check({ ...bath, model, time: { end: 4, step: 0.004, points: 3 } });
  expect(verdict).toBe("converged");
  expect(change).toBeLessThan(1e-5);
});

test("a long step fails though its error is below the error bars, and the change is of second order", async () => {
  const at = (step) => checkStepOn(nodePlatform, { ...bath, time: { end: 10, step, points: 11 } }, { tolerance: 1e-4 });
  const [long, short] = [await at(0.25), await at(0.125)];
  expect([long.verdict, short.verdict]).toEqual(["not-converged", "not-converged"]);
  expect(long.change).toBeLessThan(0.01);
  expect(long.change / short.change).toBeCloseTo(4, 0);
});

test("the step that was taken is halved, and not the job's bound", async () => {
  const { steps } = await check({ ...bath, time: { end: 1, step: 0.45, points: 2 }, trajectories: 8 });
  expect(steps).toEqual([1 / 3, 1 / 6]);
});

test("hops that part the two runs neither fail a short step nor prove it", async () => {
  const { verdict, bound, tolerance } = await check(hopping);
  expect(verdict).toBe("within-noise");
  expect(bound).toBeGreaterThan(tolerance);
});

test("jobs without a step say so", async () => {
  expect(await check({ task: "surfaces", model: "tully-1", positions: [0] })).toMatchObject({ verdict: "no-step" });
  const { verdict, errorEstimate } = await check({ model: "tully-1", method: "exact", time: { end: 100 } });
  expect(verdict).toBe("no-step");
  expect(errorEstimate).toBeLessThan(1e-4);
});

test("the command's status tells the verdict", () => {
  const call = (step) => liouville(["check", "-"], { input: JSON.stringify({ ...bath, time: { step, points: 3 } }) });
  expect(call(0.02)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Converged/) });
  expect(call(1)).toMatchObject({ status: 3, stdout: expect.stringMatching(/^Not converged/) });
  expect(call(-1)).toMatchObject({ status: 2, stderr: expect.stringContaining("time.step") });
});
