// @module-tag slow
import { expect, test } from "vitest";
import { computed } from "../support/figures.js";
import { expectNear, readCase } from "../support/papers.js";

/** To time 3, where a small ensemble is still above its noise. */
const SMALL = {
  trajectories: 20_000,
  change: (job) => (job.method === "exact" ? job : { ...job, time: { ...job.time, end: 3, points: 7 } }),
};

function expectToFollow({ mean, stderr, label }, other, bias) {
  expect(Math.max(...stderr), `the noise of ${label}`).toBeLessThan(0.1);
  const allowed = stderr.map((error, point) => bias + 3 * Math.hypot(error, other.stderr[point]));
  expectNear(mean, other.mean.slice(0, 7), allowed, label);
}

test.each([
  ["1-upper", "a", { ILDM: 0.02, TBSH: 0.03 }],
  ["1-lower", "b", { ILDM: 0.02 }],
  ["2", "c", { ILDM: 0.04, TBSH: 0.03, "small ensemble": 0.03 }],
])("Fig. %s: the exact curve is that of a path sum, and the methods follow it at first", async (id, set, biases) => {
  const { curve } = await computed("bonella2009", id, SMALL);
  const wanted = readCase(`exact-bath/spin-boson-${set}`).expect["population.diabatic.0"];
  const exact = curve("exact").mean.filter((_, point) => point % 2 === 0);
  expectNear(
    exact,
    wanted.map((population) => 2 * population - 1),
    0.003,
    "the exact curve",
  );
  for (const [label, bias] of Object.entries(biases))
    expectToFollow(curve(label, label === "small ensemble" ? 1 : 0), curve("exact"), bias);
});

test("Fig. 3: the methods agree on the coherence, which goes on oscillating", async () => {
  const { curve } = await computed("bonella2009", "3", SMALL);
  for (const part of [0, 1]) {
    expectToFollow(curve("TBSH", part), curve("ILDM", part), 0.02);
    for (const label of ["ILDM", "TBSH"]) expectToFollow(curve(label, part), curve("exact", part), 0.03);
    const late = curve("exact", part).mean.slice(14);
    expect(Math.max(...late) - Math.min(...late)).toBeGreaterThan(0.15);
  }
});
