import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/cli.js";

test("the public values are the promised ones", async () => {
  expect(Object.keys(await import("../../dist/index.js")).sort()).toEqual([
    "JobError",
    "compare",
    "markovianRates",
    "run",
  ]);
});

test("the public types are the promised ones", () => {
  const [, list] = readFileSync(join(root, "dist/index.d.ts"), "utf8").match(/^export \{(.*)\};$/m);
  const types = [...list.matchAll(/type (\w+)/g)].map(([, name]) => name);
  expect(types.sort()).toEqual([
    "Axis",
    "CompareOptions",
    "Comparison",
    "Diagnostics",
    "Job",
    "MarkovianRates",
    "Progress",
    "Result",
    "RunOptions",
    "Series",
    "Table",
    "Transition",
  ]);
});
