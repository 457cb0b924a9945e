import { expect, test } from "vitest";
import { parse } from "yaml";
import { parseJobText } from "../../ts/files/job-text.js";
import { LIMITS } from "../../ts/job/limits.js";
import { NESTINGS } from "../support/nesting.js";

test.each(NESTINGS)("nesting by %s is read up to the limit, and refused beyond", (way, nest) => {
  expect(parseJobText(nest(LIMITS.yamlDepth)).job).toEqual(parse(nest(LIMITS.yamlDepth), { logLevel: "error" }));
  for (const depth of [LIMITS.yamlDepth + 1, way === "indentation" ? 1400 : 100_000])
    expect(() => parseJobText(nest(depth))).toThrow("nested deeper than the limit of 100");
});

test.each([
  ["---\na: 1\n", undefined],
  ["a: 1\n...\n", undefined],
  ["a: 1\n---\n# the end\n", undefined],
  ["a: 1\n---\nb: 2\n", 2],
  ["---\na: 1\n---\n---\nnotes\n", 4],
  ["a: 1\n...\nb: [\n", 3],
])("of %j the first document is the job, and the rest is named if it holds anything", (text, line) => {
  const { job, warning } = parseJobText(text);
  expect(job).toEqual({ a: 1 });
  expect(warning).toBe(line && `a file holds one job, so all from line ${line} on is ignored`);
});
