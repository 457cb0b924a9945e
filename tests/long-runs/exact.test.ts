// @module-tag slow
import { existsSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { desks } from "../support/long-runs.js";

const newDesk = desks();
const COMMAND = "run job.json --checkpoint work.json --checkpoint-every 0.005 --workers 1 --out result.json";

const MPS = { model: "pyrazine-24", method: { name: "exact", tolerance: 0.1 }, time: { end: "40 fs", points: 5 } };
const BASIS = { model: "pyrazine-4", method: "exact", adiabaticPopulations: false, time: { end: "150 fs", points: 3 } };
const GRID = {
  model: "tully-1",
  method: "exact",
  initial: { nuclei: { kind: "wavepacket", position: -8, momentum: 20, width: 0.7 } },
  time: { end: 20_000, points: 3 },
};

test.each([
  ["mps", MPS, '"state":{"float32"'],
  ["number-basis", BASIS, '"saved":{"float64"'],
  ["grid", GRID, '"wavefunction":{"float64"'],
])("the solver %s, stopped within a run, resumes to the bits of an unbroken one", async (solver, job, state) => {
  const [stopped, unbroken] = [newDesk(job), newDesk(job)];
  const { child, ended } = stopped.start(COMMAND);
  const holdsState = () => existsSync(stopped.path("work.json")) && stopped.read("work.json").includes(state);
  await vi.waitUntil(() => holdsState() || child.exitCode !== null, { timeout: 150_000, interval: 10 });
  child.kill("SIGKILL");
  await ended;
  expect(holdsState()).toBe(true);
  stopped.command(COMMAND);
  unbroken.command("run job.json --workers 2 --out result.json");
  expect(JSON.parse(stopped.read("result.json")).diagnostics.solver).toBe(solver);
  expect(stopped.read("result.json")).toBe(unbroken.read("result.json"));
});
