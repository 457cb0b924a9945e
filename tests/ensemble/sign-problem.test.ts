import { describe, expect, test } from "vitest";
import { toTable } from "../../ts/cli/table.js";
import { emptyDiagnostics } from "../../ts/job/result.js";
import { reviewResult } from "../../ts/review/result.js";
import { withEffectiveSamples } from "../../ts/solvers/trajectories/weights.js";
import { expectSeries, range, sum } from "../support/physics.js";
import { run } from "../support/run.js";

const model = { name: "spin-boson", bath: { modes: 4 } };
const ELEMENTS = ["population.diabatic.0", "coherence.0.1.re", "coherence.0.1.im"];

describe("effectiveSamples", () => {
  // With importance sampling, each vector's squared length over its part along the old one has the mean 2.
  test("falls to a quarter at the start of jfbts and at each jump", async () => {
    const time = { end: 3, points: 4, step: 0.1 };
    const result = await run({ model, method: { name: "jfbts", jumps: 2 }, time, trajectories: 32_000 });
    expectSeries(result, { expect: { effectiveSamples: [8000, 8000, 2000, 500] }, maxStderr: 400 });
    expect(Object.keys(result.series)).not.toContain("squaredWeight");
    expect(result.diagnostics.noiseFrom).toBeUndefined();
  });

  test.each(["tbsh", "ildm"])("of %s bounds the errors, and says from when on they are noise", async (method) => {
    const result = await run({ model, method, time: { end: 12, points: 25, step: 0.1 }, trajectories: 3000 });
    const { axis, series, diagnostics } = result;
    for (const [point, samples] of series.effectiveSamples.mean.entries()) {
      const variance = sum(ELEMENTS.map((name) => series[name].stderr[point] ** 2));
      expect(variance * samples).toBeLessThan(1.001);
      if (point > 4) expect(variance * samples).toBeGreaterThan(0.05);
      expect(samples < 100).toBe(axis.values[point] >= diagnostics.noiseFrom);
    }
    expect(diagnostics.warnings).toEqual([expect.stringMatching(`^From time ${diagnostics.noiseFrom} .* is noise`)]);
    const printed = toTable(result, 400, { series: ["all"] });
    expect(printed).toContain(`noise from time ${diagnostics.noiseFrom} a.u.`);
    expect(printed).toContain(
      ` ${Number(series.effectiveSamples.mean[2].toPrecision(3))}${method === "tbsh" ? " " : "\n"}`,
    );
  });

  test("a variance that rests on a few trajectories earns a warning of its own", () => {
    const diagnostics = { ...emptyDiagnostics(), trajectories: 10_000 };
    const axis = { name: "time", unit: "fs", values: [0, 5, 10] };
    const series = withEffectiveSamples({ squaredWeight: { mean: [1, 10, 20], stderr: [0, 1, 15] } }, 10_000);
    reviewResult({ axis, series }, diagnostics);
    expect(series).toEqual({ effectiveSamples: { mean: [10_000, 1000, 500], stderr: [0, 100, 375] } });
    expect(diagnostics.warnings).toEqual([expect.stringMatching(/^From time 10 fs on a few trajectories/)]);
  });
});

test.each([
  ["tbsh", { name: "tbsh" }],
  ["ildm", { name: "ildm", segment: 0.5 }],
  ["jfbts", { name: "jfbts", jumps: 5 }],
])("the error bars of %s cover the truth as often as they should, deep into the noise", async (_, method) => {
  const job = { model, method, time: { end: 9, points: 7, step: 0.25 }, trajectories: 400, sampling: "random" };
  const results = [];
  for (const seed of range(100)) results.push(await run({ ...job, seed }, { workers: 1 }));
  expect(results[0].series.effectiveSamples.mean[6]).toBeLessThan(5);
  const sigmas = ELEMENTS.flatMap((name) =>
    range(6).flatMap((index) => {
      const means = results.map(({ series }) => series[name].mean[index + 1]);
      const pooled = sum(means) / means.length;
      return results.map(({ series }, seed) => Math.abs(means[seed] - pooled) / series[name].stderr[index + 1]);
    }),
  );
  const within = (bound) => sigmas.filter((value) => value < bound).length / sigmas.length;
  expect(Math.abs(within(1.96) - 0.95)).toBeLessThan(0.025);
  expect(within(1)).toBeLessThan(0.75);
  expect(within(4)).toBeGreaterThan(0.997);
});
