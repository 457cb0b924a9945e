// Chapters 3 and 4. The exact values in a bath are those of a separate hierarchy on all 70 states.
// @module-tag slow
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { computed } from "../support/figures.js";
import { expectNear } from "../support/papers.js";

/** A figure at a few delays, with a coarser exact answer. */
function sampled(id, delays, trajectories) {
  const change = (job) => ({
    ...job,
    ...(delays && { delays: delays.map((delay) => `${delay} fs`) }),
    ...(job.method.name === "exact" && { method: { ...job.method, tolerance: 0.02 } }),
  });
  return computed("martinez2018", id, { trajectories, change });
}
const noiseOf = ({ stderr }) => stderr.map((own) => 4 * own);

test("Fig. 3.1: without transfer both methods rise to the exact plateau, twice the pumped population", async () => {
  const { curve } = await sampled("3.1", [0, 200], 2048);
  const area = 25 * 1.8836516e-4 * 50 * Math.sqrt(Math.PI / (4 * Math.LN2));
  expectNear([curve("exact").mean[1]], [2 * Math.sin(area) ** 2], 2e-4, "the plateau");
  for (const label of ["PBME", "FBTS"]) {
    expect(Math.max(...curve(label).stderr)).toBeLessThan(0.015);
    expectNear(curve(label).mean, curve("exact").mean, noiseOf(curve(label)), label);
  }
});

test("Fig. 3.2: the exact signal decays, and both methods stay near it", async () => {
  const { curve } = await sampled("3.2", [100, 700], 1024);
  expectNear(curve("exact").mean, [0.1138, 0.0968], 3e-4, "exact");
  for (const label of ["PBME", "FBTS"]) expectNear(curve(label).mean, [0.1138, 0.0968], noiseOf(curve(label)), label);
});

test("Fig. 4.1: the exact donor falls from 7% to 4%, and a classical mode causes no overshoot", async () => {
  const { job, expect: wanted } = JSON.parse(
    readFileSync(new URL("../references/vibronic-donor-in-bath.json", import.meta.url), "utf8"),
  );
  const change = (own) => (own.method.name === "exact" ? { ...own, time: job.time } : own);
  const { curve } = await computed("martinez2018", "4.1", { trajectories: 8192, change });
  expectNear(curve("exact").mean, wanted["population.diabatic.1"], 3e-4, "exact");
  for (const label of ["PBME", "FBTS"]) expectNear([Math.max(...curve(label).mean)], [0.06], 0.03, label);
});

test("Fig. 4.2: the signal peaks after one period of the mode, and the exact one has a shoulder", async () => {
  const { curve } = await sampled("4.2", [37, 65, 74, 111.2], 1024);
  const [trough, shoulder, dip, peak] = curve("exact").mean;
  expect(shoulder).toBeGreaterThan(Math.max(trough, dip));
  expect(peak).toBeCloseTo(0.0706, 3);
  for (const { mean } of [curve("PBME"), curve("FBTS")]) expect(Math.max(...mean)).toBe(mean[3]);
});

test("Fig. 4.3: the exact peaks fall by a fifth", async () => {
  const { curve } = await sampled("4.3", [111.2, 667.1], 8);
  expectNear(curve("exact").mean, [0.0668, 0.054], 5e-4, "exact");
});

test("Fig. 4.4: the red probe sees the packet pass, and little at its turning point", async () => {
  const { curve } = await sampled("4.4", [139, 167]);
  expectNear(curve("exact").mean, [0.0112, 0.0041], 3e-4, "exact");
});

test("Fig. 4.5: a longer probe nearly fills that dip", async () => {
  const [peak, dip] = (await sampled("4.5", [250, 278])).curve("exact").mean;
  expectNear([dip / peak], [0.87], 0.07, "the dip");
});
