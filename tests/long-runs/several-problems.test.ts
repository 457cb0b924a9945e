// @module-tag slow
import { expect, test } from "vitest";
import { liouville, scratchFolder } from "../support/cli.js";

const cwd = scratchFolder();
const bath = { density: "debye", reorganization: 2, cutoff: 1, maxFrequency: 8, modes: 60 };
const job = {
  task: "rate",
  model: { name: "spin-boson", bath },
  method: "mash",
  temperatures: [2, 3],
  time: { end: 8 },
};

function call(args, trajectories = 200) {
  const input = JSON.stringify({ ...job, trajectories });
  const { status, stdout, stderr } = liouville([...args.split(" "), "--format", "json"], { cwd, input });
  expect(status, stderr).toBe(0);
  return stdout;
}

test("two temperatures have the same bits from shards, and from a checkpoint that grows", () => {
  const whole = call("run - --workers 1");
  for (const shard of [0, 1]) call(`run - --workers 1 --shard ${shard}/2 --out part-${shard}.json`);
  expect(call("merge part-0.json part-1.json")).toBe(whole);
  call("run - --workers 1 --checkpoint work.json", 72);
  expect(call("run - --workers 1 --checkpoint work.json")).toBe(whole);
});

test("explain counts the trajectories of both", () => {
  expect(JSON.parse(call("explain -")).cost.trajectories).toBe(400);
});
