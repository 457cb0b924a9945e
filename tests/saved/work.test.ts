// The checkpoints and shards of released versions must open in every later one. Never remake those files; add new ones.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { FORMAT } from "../../ts/job/format.js";
import { root } from "../support/cli.js";
import { desks, trajectoriesIn } from "../support/long-runs.js";

const newDesk = desks();

describe.each(Array.from({ length: FORMAT }, (_, index) => index + 1))("format %i", (format) => {
  const desk = newDesk();
  cpSync(join(root, `tests/saved/format-${format}/work`), desk.cwd, { recursive: true });
  const saved = (name) => JSON.parse(desk.read(`${name}.result.json`));
  const resultOf = (line) => {
    const { status, stdout, stderr } = desk.command(`${line} --format json`);
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  };

  test("shards merge to the numbers that they gave then", () => {
    const { series, tables } = saved("trajectories");
    expect(resultOf("merge trajectories.shard-0.json trajectories.shard-1.json")).toMatchObject({ series, tables });
  });

  test("a finished checkpoint gives its numbers without any work", () => {
    const before = desk.read("exact.checkpoint.json");
    expect(resultOf("run exact.yaml --checkpoint exact.checkpoint.json").series).toMatchObject(saved("exact").series);
    expect(desk.read("exact.checkpoint.json")).toBe(before);
  });

  test("a stopped checkpoint resumes, and ends within the error bars of the whole run", () => {
    const { series, job } = saved("trajectories");
    expect(trajectoriesIn(desk.read("trajectories.checkpoint.json"))).toBeLessThan(job.trajectories);
    const found = resultOf("run trajectories.yaml --checkpoint trajectories.checkpoint.json");
    expect(trajectoriesIn(desk.read("trajectories.checkpoint.json"))).toBe(job.trajectories);
    for (const [name, { mean, stderr }] of Object.entries(series))
      for (const [at, value] of mean.entries())
        expect(Math.abs(found.series[name].mean[at] - value), name).toBeLessThanOrEqual(stderr[at] + 1e-9);
  });
});
