// @module-tag slow
import { expect, test } from "vitest";
import { scan } from "../../ts/index.js";
import { desks, signalAtWork } from "../support/long-runs.js";

const newDesk = desks();
const JOB = {
  model: { name: "spin-boson", bath: { modes: 3 } },
  method: "fssh",
  time: { end: 1, step: 0.1, points: 3 },
  trajectories: 9001,
};
const SCAN = "scan job.json --workers 1 --over model.bias=0,1";
const whole = async (job, biases = [0, 1]) =>
  JSON.parse(JSON.stringify(await scan(job, { "model.bias": biases }, { workers: 1 })));

test("shards that have whole points or share one merge to the bits of one scan", async () => {
  const desk = newDesk(JOB);
  for (const index of [0, 1, 2]) expect(desk.command(`${SCAN} --shard ${index}/3 --out ${index}.json`).status).toBe(0);
  expect(JSON.parse(desk.command("merge 2.json 0.json 1.json --format json").stdout)).toEqual(await whole(JOB));
});

test("a stopped scan resumes, with more trajectories, and keeps out another", async () => {
  const desk = newDesk({ ...JOB, trajectories: 100_000 });
  const line = `${SCAN} --checkpoint work.json --format json`;
  expect(desk.command(line, signalAtWork("SIGTERM")).status).toBe(143);
  expect(JSON.parse(desk.read("work.json")).work.parts["point.0"].accounts[0].branches).not.toEqual([]);
  const resumed = desk.command(`${line} --set trajectories=110000`);
  expect(JSON.parse(resumed.stdout)).toEqual(await whole({ ...JOB, trajectories: 110_000 }));
  expect(desk.command(line.replace("0,1", "0,2")).stderr).toMatch(/another job: its values\[1\]\[0\] is 1, not 2/);
});

test("a failed point is reported, and the status says so", () => {
  const { status, stdout, stderr } = newDesk(JOB).command("scan job.json --over trajectories=8,0 --workers 1");
  expect(status).toBe(5);
  expect(stdout).toMatch(/at time 1 a.u.\s+trajectories .*\n +8 +0\.\d+ ± .*\n +0 +- +-\n/);
  expect(stderr).toMatch(/^failed: trajectories=0: trajectories: must be a whole number/m);
});

test.each([
  ["explain job.json --set model.bais=1", /^--set model.bais=1: .* Did you mean "bias"/],
  ["scan job.json --over time.ned=1,2", /^--over time.ned=1,2: .* Did you mean "end"/],
  ["scan job.json --over time.end=1,2fs", /give each its unit/],
])("%s names its flag", (line, message) => {
  expect(newDesk(JOB).command(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
