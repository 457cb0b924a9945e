import { describe, expect, test } from "vitest";
import { compare } from "../../ts/index.js";
import { atomic } from "../../ts/job/units.js";
import { decayOf } from "../../ts/tasks/rate/decay.js";
import { fitExponential } from "../../ts/tasks/rate/exponential.js";
import { range } from "../support/physics.js";
import { run } from "../support/run.js";

const PER_SECOND = atomic("1e9 ns");
const times = range(41);
const kinetics = (forward, backward) => (time) =>
  (backward + forward * Math.exp(-(forward + backward) * time)) / (forward + backward);
const decay = (curve) => decayOf(times, { mean: times.map(curve), stderr: times.map(() => 0) });

describe("the fit", () => {
  test.each([
    [0.1, 0.03, []],
    [0.8, 0, []],
    [1e-3, 2e-3, ["short"]],
    [1.5, 0.5, ["coarse"]],
  ])("recovers the rates %d and %d", (forward, backward, doubts) => {
    const found = decay(kinetics(forward, backward));
    expect(found.fit.forward / forward).toBeCloseTo(1, 5);
    expect((found.fit.backward - backward) / forward).toBeCloseTo(0, 4);
    expect(found.doubts).toEqual(doubts);
  });

  test.each([
    ["two lifetimes", (t) => (Math.exp(-0.3 * t) + Math.exp(-0.02 * t)) / 2],
    ["beats", (t) => 0.5 + 0.5 * Math.exp(-0.08 * t) * Math.cos(0.6 * t)],
    ["a Gaussian", (t) => Math.exp(-((t / 18) ** 2))],
    ["an early drop", (t) => (t === 0 ? 1 : 0.5 * Math.exp(-0.1 * t))],
  ])("doubts %s", (_, curve) => expect(decay(curve).doubts).toContain("not-exponential"));

  test("a state that keeps its population has no rate", () => {
    expect(decay(() => 1)).toMatchObject({ fit: { forward: 0, backward: 0 }, doubts: ["short"] });
  });

  test("its slopes are those of fitting anew", () => {
    const values = times.map(kinetics(0.05, 0.02));
    const fit = fitExponential(times, values);
    const moved = fitExponential(times, values.with(9, values[9] + 1e-4));
    for (const rate of ["forward", "backward"])
      expect((moved[rate] - fit[rate]) / 1e-4 / fit.slopes[rate][9]).toBeCloseTo(1, 2);
  });
});

const bath = { density: "debye", reorganization: 2, cutoff: 1, maxFrequency: 8, modes: 30 };
const small = {
  task: "rate",
  model: { name: "spin-boson", bias: 0.5, tunneling: 0.4, bath },
  method: "mash",
  temperature: 2,
  time: { end: 12, step: 0.1, points: 21 },
  trajectories: 256,
};

describe("a fitted rate", { tags: ["slow"] }, () => {
  test("of exact is the golden rule's at weak coupling and obeys detailed balance, at each gap", async () => {
    const job = { task: "rate", temperature: 2, energyGaps: [-2, 0.5] };
    const model = { name: "donor-acceptor", coupling: 0.05, energyGap: -1, bath };
    const method = { name: "exact", bath: "continuum" };
    const { series, diagnostics, tables } = await run({ ...job, model, method, time: { end: 400 } });
    for (const [at, gap] of job.energyGaps.entries()) {
      expect(series.rate.mean[at] / series["rate.golden-rule"].mean[at]).toBeCloseTo(1, 1);
      expect(Math.log(series["rate.backward"].mean[at] / series.rate.mean[at])).toBeCloseTo(gap / 2, 1);
    }
    expect(series.rate.stderr).toEqual([0, 0]);
    expect(diagnostics.errorEstimate).toBeLessThan(0.05);
    const { "population.diabatic.0": own, "fit.diabatic.0": fit } = tables["decay.1"].series;
    expect(fit.mean[30]).toBeCloseTo(own.mean[30], 3);
  });

  test.each(["quasi-random", "random"])("has the error that %s seeds scatter by", async (sampling) => {
    const rates = [];
    for (const seed of range(24)) rates.push((await run({ ...small, sampling, seed }, { workers: 1 })).series.rate);
    const mean = rates.reduce((sum, own) => sum + own.mean[0], 0) / rates.length;
    const scatter = rates.reduce((sum, own) => sum + (own.mean[0] - mean) ** 2, 0) / (rates.length - 1);
    const claimed = rates.reduce((sum, own) => sum + own.stderr[0] ** 2, 0) / rates.length;
    expect(Math.sqrt(claimed / scatter)).toBeGreaterThan(0.75);
    expect(Math.sqrt(claimed / scatter)).toBeLessThan(1.7);
  });

  test("of formulas starts in the well, and a scan of the gap moves it as the formula would", async () => {
    const modelWith = (lift) => ({
      name: "custom",
      coordinates: { x: { mass: 1, bath: { density: "ohmic", kondo: 0.5, cutoff: 2, maxFrequency: 6, modes: 30 } } },
      potential: [
        [`(x + 1.5)^2 / 2 + ${lift}`, 0.1],
        [0.1, "(x - 1.5)^2 / 2"],
      ],
    });
    const job = { ...small, method: { name: "ehrenfest", fit: true }, temperature: 4, trajectories: 2048 };
    const scanned = await run({ ...job, model: modelWith(1), energyGaps: [-3] });
    const written = await run({ ...job, model: modelWith(3) });
    expect(scanned.series.rate.mean[0] / written.series.rate.mean[0]).toBeCloseTo(1, 4);
    // Marcus's formula, with a reorganisation energy of 4.5.
    const marcus = 0.01 * Math.sqrt(Math.PI / (4.5 * 4)) * Math.exp(-(1.5 ** 2) / (4 * 4.5 * 4));
    expect(Math.abs(written.series.rate.mean[0] / PER_SECOND / marcus - 1)).toBeLessThan(0.2);
  });

  test("among three states takes the gap to the one that the donor reaches", async () => {
    const modelWith = (donor) => ({
      name: "vibronic",
      hamiltonian: [
        [-9, 0, 0],
        [0, donor, 0.3],
        [0, 0.3, 0],
      ],
      baths: [
        {
          ...bath,
          operator: [
            [0, 0, 0],
            [0, 1, 0],
            [0, 0, -1],
          ],
        },
      ],
    });
    const job = { ...small, method: "spin-lsc", initial: { state: 1 } };
    const scanned = await run({ ...job, model: modelWith(0), energyGaps: [-2] });
    const written = await run({ ...job, model: modelWith(2) });
    expect(written.series.rate.mean[0]).toBeGreaterThan(3 * written.series.rate.stderr[0]);
    expect(scanned.series.rate.mean[0] / written.series.rate.mean[0]).toBeCloseTo(1, 4);
  });

  test("is ranked against exact, beside the closed forms", async () => {
    const { reference, ranking, series } = await compare(small, ["ehrenfest", "mash", "marcus"], { workers: 1 });
    expect([reference.method, series]).toEqual(["exact", ["rate"]]);
    const noises = Object.fromEntries(ranking.map(({ method, noise }) => [method, noise > 0]));
    expect(noises).toEqual({ "ehrenfest (fit: true)": true, mash: true, marcus: false });
  });

  test("comes again from its result's job, and stops at targetError", async () => {
    const { temperature, ...rest } = small;
    const below = 0.02 * PER_SECOND;
    const result = await run({ ...rest, temperatures: [2, 3], trajectories: 1e5, targetError: below });
    expect(Math.max(...result.series.rate.stderr)).toBeLessThan(below);
    expect(result.diagnostics.trajectories).toBeLessThan(1e5);
    expect(await run(result.job)).toEqual(result);
  });
});

test.each([
  [{ time: undefined }, /^time\.end: is missing/],
  [{ time: { end: 12, transient: 11.9 } }, /^time\.transient: leaves fewer/],
  [{ initial: { nuclei: { temperature: 1 } } }, /^initial\.nuclei\.temperature: rate takes it/],
  [{ initial: { amplitudes: [1, 1] } }, /^initial\.amplitudes/],
  [{ model: "tully-1" }, /^model: a rate at a temperature needs/],
  [{ method: { name: "ehrenfest", fit: true, broadening: 1 } }, /^method\.broadening/],
  [{ method: "marcus", initial: { state: 1 } }, /^initial\.state/],
])("%j is refused", (fields, message) => expect(run({ ...small, ...fields })).rejects.toThrow(message));
