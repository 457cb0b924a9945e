// The parts of the playground's scans and papers that need no browser.
import { expect, test } from "vitest";
import { parseJobText } from "../../ts/files/job-text.js";
import { findReferences } from "../../ts/files/references.js";
import { runsOf } from "../../ts/papers/jobs.js";
import { TOPICS } from "../../ts/web/gallery/catalogue.js";
import { EXAMPLES } from "../../ts/web/gallery/examples.js";
import { readJob } from "../../ts/web/inspect/read.js";
import { jobText } from "../../ts/web/papers/job-text.js";
import { PAPERS } from "../../ts/web/papers/shelf.js";
import { fieldsOf } from "../../ts/web/scan/fields.js";

test("every example has a topic", () => {
  const placed = TOPICS.flatMap(({ examples }) => examples);
  expect([...EXAMPLES.keys()].filter((name) => !placed.includes(name))).toEqual([]);
});

test("a job of each run of the papers reads back from its text, and needs no file", { tags: ["slow"] }, () => {
  const jobs = PAPERS.flatMap(({ figures }) => figures.flatMap((figure) => runsOf(figure))).map(({ jobs }) => jobs[0]);
  expect(jobs.length).toBeGreaterThan(100);
  for (const job of jobs) {
    expect(parseJobText(jobText(job, "two\nlines")).job).toEqual(job);
    expect(findReferences(job)).toEqual([]);
  }
});

test("a scan offers a job's numbers in their units, but not half of a symmetric pair", async () => {
  const fields = fieldsOf(await readJob(EXAMPLES.get("absorption"), new Map()));
  expect(fields).toContainEqual({ name: "broadening", from: "0.015 eV", to: "0.06 eV" });
  expect(fields).toContainEqual({ name: "model.modes[0].frequency", from: "0.063 eV", to: "0.252 eV" });
  expect(fields.map(({ name }) => name)).not.toContain("model.modes[2].coupling[1][2]");
});
