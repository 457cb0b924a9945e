// The papers' scripts take minutes, so this checks what their figures rest on, and that they start.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { errorAgainst } from "../../examples/papers/compare.mjs";
import { root } from "../support/cli.js";

const folder = join(root, "examples/papers");

/** The one script without trajectories. */
const RATES = "nan2010-rubrene.mjs";

test("the rubrene script prints three rates at each temperature", () => {
  const { stdout, stderr } = spawnSync(process.execPath, [join(folder, RATES)], { encoding: "utf8" });
  expect(stderr).toBe("");
  expect(stdout).toMatch(/^ +300 +7.805e\+10 +\S+e\+10 +\S+e\+10 +0.367$/m);
});

test("errors run over all series and points", () => {
  const table = { series: { a: { mean: [5, 1], stderr: [0, 0.5] }, b: { mean: [2, 0], stderr: [0.25, 0] } } };
  const exact = { series: { x: { mean: [1, 1] }, y: { mean: [2, 3] } } };
  expect(errorAgainst(table, exact, ["a", "b"], ["x", "y"])).toEqual({ rms: 2.5, largest: 4, last: 3, noise: 0.5 });
});

test.each(readdirSync(folder).filter((file) => /\d{4}/.test(file) && file !== RATES))(
  "%s refuses a bad count at once",
  (file) => {
    const { status, stderr } = spawnSync(process.execPath, [join(folder, file), "many"], { encoding: "utf8" });
    expect(status).toBe(2);
    expect(stderr).toContain("the number of trajectories");
  },
);
