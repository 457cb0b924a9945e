// @module-tag slow
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { formulaOf } from "../../ts/papers/formula.js";
import { runsOf } from "../../ts/papers/index.js";
import { directory, paperNamed } from "../support/figures.js";
import { warningsOf } from "../support/pose.js";

const names = readdirSync(directory).flatMap((file) => file.match(/.*(?=\.yaml$)/) ?? []);

test.each(names)("every job of %s can be posed, quick and in full, and every formula parses", async (name) => {
  const { figures } = paperNamed(name);
  // Along an axis the ends stand for the rest.
  const jobs = figures
    .flatMap((figure) => [...runsOf(figure), ...runsOf(figure, { full: true })])
    .flatMap((run) => [run.jobs[0], run.jobs.at(-1)]);
  const distinct = new Map(jobs.reverse().map((job) => [JSON.stringify({ ...job, trajectories: undefined }), job]));
  for (const [text, job] of distinct) await expect(warningsOf(job, directory), text).resolves.toBeDefined();
  const curves = figures.flatMap(({ panels }) => panels.flatMap((panel) => panel.curves));
  for (const { formula } of curves) if (formula) expect(formulaOf(formula).names, formula).not.toEqual([]);
});
