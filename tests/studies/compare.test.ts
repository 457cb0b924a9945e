// @module-tag slow
import { join } from "node:path";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { compare, run } from "../../ts/index.js";
import { METHODS } from "../../ts/methods/index.js";
import { nodePlatform } from "../../ts/platform/node.js";
import { compareOn } from "../../ts/studies/compare.js";
import { liouville, root } from "../support/cli.js";

const nuclei = { kind: "wavepacket", position: -10, width: 1 };
const crossing = {
  task: "scattering",
  model: "tully-3",
  momenta: [20],
  boundary: 14,
  initial: { nuclei },
  trajectories: 400,
};
const coarseExact = { name: "exact", tolerance: 0.01 };
const mode = {
  frequency: 2,
  coupling: [
    [0.3, 0],
    [0, -0.3],
  ],
};
const dimer = {
  model: {
    name: "vibronic",
    hamiltonian: [
      [0.5, 0.4],
      [0.4, -0.5],
    ],
    modes: [mode],
  },
  initial: { nuclei: { kind: "wigner" } },
  time: { end: 1, points: 3, step: 0.05 },
  trajectories: 100,
};
const classical = { ...dimer, initial: { nuclei: { kind: "boltzmann", beta: 1 } } };
const labels = (entries) => entries.map(({ method }) => method);
const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);

test("hopping beats the mean field, which misses Tully's reflection", async () => {
  const { reference, ranking, series, skipped } = await compare(crossing, ["ehrenfest", "ildm", "fssh", coarseExact]);
  expect(labels(ranking)).toEqual(["fssh", "ehrenfest"]);
  expect(ranking[1].maxError).toBeGreaterThan(0.3);
  expect(ranking[0].tiedWith).toEqual([]);
  expect(skipped).toEqual([{ method: "ildm", reason: expect.stringContaining("no set end") }]);
  const own = await run({ ...crossing, method: "fssh" });
  expect(ranking[0].result).toEqual(own);
  const gaps = series.map((name) => own.series[name].mean[0] - reference.result.series[name].mean[0]);
  expect(gaps).toHaveLength(4);
  expect(ranking[0].error).toBeCloseTo(rms(gaps), 12);
  expect(ranking[0].noise).toBeCloseTo(rms(series.map((name) => own.series[name].stderr[0])), 12);
});

test("every method is ranked or skipped, progress rises to 1, and the result is plain", async () => {
  const fractions = [];
  const job = { ...dimer, method: "fssh", saveTrajectories: [0] };
  const comparison = await compare(job, undefined, { onProgress: ({ fraction }) => fractions.push(fraction) });
  const { reference, ranking, skipped, series } = comparison;
  expect(labels([reference, ...ranking, ...skipped]).sort()).toEqual(METHODS.map(({ name }) => name).sort());
  expect(series).toEqual(["population.diabatic.0", "population.diabatic.1"]);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.indexOf(1)).toBe(fractions.length - 1);
  expect(JSON.parse(JSON.stringify(comparison))).toEqual(comparison);
});

test("two samplings of one method are tied", async () => {
  const { ranking } = await compare(dimer, ["fbts", { name: "fbts", sampling: "plain" }]);
  expect(ranking[0].error).not.toBe(ranking[1].error);
  expect(ranking.map(({ tiedWith }) => tiedWith[0])).toEqual(labels(ranking).reverse());
});

test("a method without an asked series is skipped, and the others keep their results", async () => {
  const job = { ...dimer, model: "spin-boson" };
  const series = ["population.adiabatic.0"];
  const { reference, ranking, skipped } = await compare(job, ["fssh", "mash"], { series });
  expect(labels(ranking).sort()).toEqual(["fssh", "mash"]);
  expect(reference).toBeUndefined();
  expect(skipped).toEqual([{ method: "exact", reason: 'it gives no series "population.adiabatic.0"' }]);
});

test("without an exact answer there is a spread", async () => {
  const { reference, ranking, spread, skipped } = await compare(classical, ["ehrenfest", "fssh"]);
  expect(reference).toBeUndefined();
  expect(skipped).toEqual([{ method: "exact", reason: expect.stringContaining("no quantum state") }]);
  expect(spread.between).toEqual(["ehrenfest", "fssh"]);
  // The median of two lies halfway.
  expect(ranking[0].error).toBeCloseTo(spread.difference / 2, 12);
});

test("rates share the job's broadening, and are held against the golden rule in decades", async () => {
  const method = { name: "marcus", broadening: "20 cm-1" };
  const { reference, ranking } = await compare({ task: "rate", model: "rubrene", method, temperature: "300 K" });
  const rate = ({ result }) => result.series.rate.mean[0];
  expect(reference.result.job.method).toEqual({ ...method, name: "golden-rule" });
  expect(labels(ranking).sort()).toEqual(["ehrenfest", "marcus"]);
  expect(ranking[1].error).toBeCloseTo(Math.abs(Math.log10(rate(ranking[1]) / rate(reference))), 12);
});

test("an endless method is stopped, and the next one runs", async () => {
  const endless = { ...classical, trajectories: 1e12, initial: { nuclei: { kind: "point", position: 1 } } };
  const { ranking, skipped } = await compare(endless, ["fssh", "ehrenfest"], { timeLimit: 1.5 });
  expect(labels(ranking)).toEqual(["ehrenfest"]);
  expect(skipped[0]).toEqual({ method: "fssh", reason: expect.stringContaining("stopped after 1.5 s") });
});

test("the caller's abort and the caller's errors end the comparison", async () => {
  const [controller, reason] = [new AbortController(), new Error("enough")];
  const endless = { ...dimer, trajectories: 1e12 };
  const aborting = { signal: controller.signal, onProgress: () => controller.abort(reason) };
  await expect(compare(endless, undefined, aborting)).rejects.toBe(reason);
  const onProgress = () => {
    throw reason;
  };
  await expect(compare(endless, undefined, { onProgress })).rejects.toBe(reason);
  await expect(compare(dimer, undefined, { workers: 0 })).rejects.toThrow(RangeError);
  await expect(compare(dimer, undefined, { timeLimit: 0 })).rejects.toThrow(RangeError);
});

test.each([
  [{ ...dimer, sead: 1 }, undefined, ["sead"]],
  [{ ...dimer, method: "fsh" }, undefined, ["method"]],
  [{ ...dimer, time: {} }, undefined, ["time", "end"]],
  [{ ...dimer, initial: { ...dimer.initial, state: 5 } }, undefined, ["initial", "state"]],
  [{ task: "surfaces", model: "tully-1" }, undefined, ["task"]],
  [dimer, ["fssh", { name: "tbsh", filter: 0 }], ["methods", 1, "filter"]],
  [dimer, [], ["methods"]],
])("a fault of the job or of the methods is an error with its place (%#)", async (job, methods, path) => {
  await expect(compare(job, methods)).rejects.toMatchObject({ name: "JobError", path });
});

test("the command prints a ranking, and warns in each method's name", () => {
  const call = (...flags) => liouville(["compare", "-", ...flags], { input: JSON.stringify(dimer) });
  const methods = ["--methods", "ehrenfest,{ name: tbsh, filter: 50 },virtual-wavepacket"];
  const { status, stdout, stderr } = call(...methods);
  expect(status).toBe(0);
  expect(stdout).toMatch(/1 +ehrenfest .*\n +2 +tbsh \(filter: 50\) .*\n\nSkipped\n +virtual-wavepacket +method.width/);
  expect(stderr).toMatch(/^warning: tbsh \(filter: 50\): From time/);
  const { data } = Papa.parse(call(...methods, "--format", "csv").stdout.trim(), { header: true });
  expect(data.map(({ status, rank }) => status + rank)).toEqual(["reference", "ranked1", "ranked2", "skipped"]);
  const saved = call(...methods, "--format", "json").stdout;
  expect(JSON.parse(saved).verdict.threshold).toBe(0.03);
  expect(liouville(["plot", "-"], { input: saved }).stdout).toMatch(/^<svg/);
  expect(call("--methods", "fsh")).toMatchObject({ status: 2, stderr: expect.stringMatching(/^--methods.*"fssh"/) });
  expect(call("--series", "energi")).toMatchObject({ status: 2, stderr: expect.stringMatching(/^--series.*"energy"/) });
});

test("the command reads a job's tables from beside it, and places its faults", () => {
  const { stdout } = liouville(["compare", join(root, "examples/rate-from-file.yaml"), "--format", "json"]);
  expect(JSON.parse(stdout).ranking).toHaveLength(2);
  const input = "model: tully-1\ninitial:\n  state: 7\n";
  expect(liouville(["compare", "-"], { input })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^<stdin>:3:10: initial.state/),
  });
});

test("a quick reference is at hand before any other method has ended", async () => {
  const stop = new AbortController();
  const levels = {
    name: "vibronic",
    hamiltonian: [
      [0, 0.1],
      [0.1, 0],
    ],
    modes: [
      {
        frequency: 1,
        coupling: [
          [0.1, 0],
          [0, 0],
        ],
      },
    ],
  };
  const job = { model: levels, time: { end: 1, points: 3 }, trajectories: 1e9 };
  const options = { cutShort: stop.signal, onProgress: () => stop.abort(new Error("enough")) };
  const { reference, skipped } = await compareOn(nodePlatform, job, ["fssh"], options);
  expect([reference.method, skipped]).toEqual(["exact", [{ method: "fssh", reason: "enough" }]]);
});

test("partial comparisons begin with the reference, grow by method, and leave the answer as it is", {
  tags: ["slow"],
}, async () => {
  const [partials, methods] = [[], ["ehrenfest", "fssh"]];
  const whole = await compareOn(nodePlatform, dimer, methods, { workers: 1, onPartial: (own) => partials.push(own) });
  const counts = partials.map(({ ranking }) =>
    methods.map((name) => ranking.find(({ method }) => method === name)?.result.diagnostics.trajectories ?? 0).join(),
  );
  expect(counts).toEqual(["0,0", "64,0", "100,0", "100,64", "100,100"]);
  expect(partials[0].reference).toEqual(whole.reference);
  const errorsOf = ({ ranking }) => ranking.map(({ method, error }) => [method, error]);
  expect(errorsOf(whole)).toEqual(errorsOf(await compare(dimer, methods, { workers: 1 })));
});
