import { describe, expect, test } from "vitest";
import { run } from "../../ts/index.js";
import { tangledVibronic } from "../support/models.js";

const ENDLESS = {
  trajectories: { model: "spin-boson", method: "fssh", time: { step: 0.05 }, trajectories: 1e11, seed: 1 },
  exact: { model: tangledVibronic(3), method: "exact", time: { end: 5000, points: 10_001 } },
};
const BRIEF = {
  trajectories: { ...ENDLESS.trajectories, trajectories: 20_000 },
  exact: { task: "scattering", model: "tully-1", method: "exact", momenta: [20, 25] },
  surfaces: { task: "surfaces", model: "tully-1", positions: [0] },
};

describe.each(Object.entries(ENDLESS))("an endless run of %s", (_, job) => {
  const reason = new Error("no longer wanted");

  test("does not start once aborted", async () => {
    const reports = [];
    await expect(
      run(job, { signal: AbortSignal.abort(reason), onProgress: (report) => reports.push(report) }),
    ).rejects.toBe(reason);
    expect(reports).toEqual([]);
  });

  test("stops when aborted on the way, and reports no more", async () => {
    const controller = new AbortController();
    let reports = 0;
    const onProgress = () => {
      reports++;
      controller.abort(reason);
    };
    await expect(run(job, { signal: controller.signal, onProgress })).rejects.toBe(reason);
    await run(BRIEF.surfaces);
    expect(reports).toBe(1);
  });

  test("stops when the progress callback throws", async () => {
    const onProgress = () => {
      throw reason;
    };
    await expect(run(job, { onProgress })).rejects.toBe(reason);
  });
});

test.each([
  ["trajectories", 3],
  ["exact", 3],
  ["surfaces", 1],
])("the progress of %s rises to 1", async (name, fewestReports) => {
  const fractions = [];
  await run(BRIEF[name], { workers: 2, onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(fractions.length).toBeGreaterThanOrEqual(fewestReports);
  expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
  expect(fractions[0]).toBeGreaterThan(0);
  expect(fractions.at(-1)).toBe(1);
});
