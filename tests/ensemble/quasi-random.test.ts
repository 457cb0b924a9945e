import { describe, expect, test } from "vitest";
import { Sobol } from "../../ts/solvers/trajectories/sampling/quasi/sobol.js";
import { Random } from "../../ts/solvers/trajectories/sampling/random.js";
import { FIRST_GOAL, judge, nextGoal } from "../../ts/tasks/target-error.js";
import { standardErrors } from "../../ts/workers/error-bars.js";
import { dephasingModel } from "../support/models.js";
import { range, sum } from "../support/physics.js";
import { run } from "../support/run.js";

const quasi = (job, options) => run({ sampling: "quasi-random", ...job }, options);
const POPULATION = "population.diabatic.0";

describe("Sobol points", () => {
  const sobol = new Sobol(new Random(3));
  const cell = (index, dimension, cells) => Math.floor(cells * sobol.coordinate(16 * index + 5, dimension));

  test("each scramble has one point in each equal interval of every dimension", () => {
    for (const dimension of range(64))
      expect(new Set(range(2048).map((index) => cell(index, dimension, 2048))).size).toBe(2048);
  });

  test("the first two dimensions have one point in each box, of any shape", () => {
    for (const across of [2, 16, 128]) {
      const boxes = range(256).map((index) => `${cell(index, 0, across)} ${cell(index, 1, 256 / across)}`);
      expect(new Set(boxes).size).toBe(256);
    }
  });

  test("any two dimensions fill a coarse grid evenly", () => {
    const columns = range(64).map((dimension) => range(4096).map((index) => cell(index, dimension, 4)));
    for (const one of range(64)) {
      for (const other of range(one))
        expect(columns[one].filter((own, index) => own === 1 && columns[other][index] === 2).length).toBe(256);
    }
  });
});

describe("pure dephasing, against its closed form", () => {
  const modes = range(12).map((mode) => ({ frequency: 0.3 + 0.2 * mode, strength: 0.12 }));
  const exponent = sum(modes.map((own) => 2 * (own.strength / own.frequency) ** 2 * (1 - Math.cos(2 * own.frequency))));
  const job = { model: dephasingModel(0, modes), method: "ehrenfest", time: { end: 2, step: 0.02, points: 2 } };
  const score = async (fields) => {
    const { mean, stderr } = (await quasi({ ...job, ...fields })).series[POPULATION];
    return { error: mean[1] - (1 + Math.exp(-exponent)) / 2, stderr: stderr[1] };
  };

  test("the principal axes cut the error many times, without a bias", async () => {
    const [even, plain] = [
      await score({ trajectories: 8192 }),
      await score({ trajectories: 8192, sampling: "random" }),
    ];
    expect(even.stderr).toBeLessThan(plain.stderr / 5);
    expect(Math.abs(even.error)).toBeLessThan(3 * even.stderr);
  });

  test.each([
    ["100 trajectories", { trajectories: 100 }],
    ["a target", { trajectories: 1e5, targetError: { below: 0.004, series: [POPULATION] } }],
  ])("error bars cover the limit with %s, and are not much too wide", { tags: ["slow"] }, async (_, fields) => {
    const scores = [];
    for (const seed of range(200)) {
      const { error, stderr } = await score({ ...fields, seed });
      scores.push(error / stderr);
    }
    expect(scores.filter((own) => Math.abs(own) < 2).length).toBeGreaterThanOrEqual(186);
    expect(sum(scores.map((own) => own ** 2)) / scores.length).toBeGreaterThan(0.4);
  });
});

test("a discrete outcome is covered even where all scrambles agree", { tags: ["slow"] }, async () => {
  // The surface is drawn from the amplitudes, and 8 points in a scramble nearly always give it the same count.
  const chance = 0.135;
  const amplitudes = [Math.sqrt(chance), Math.sqrt(1 - chance)];
  const initial = { basis: "adiabatic", amplitudes, nuclei: { kind: "point", position: -5, momentum: 20 } };
  let held = 0;
  for (const seed of range(100)) {
    const job = { model: "tully-1", method: "fssh", initial, time: { end: 2, step: 2, points: 2 }, seed };
    const { mean, stderr } = (await quasi({ ...job, trajectories: 128 })).series["population.adiabatic.0"];
    expect(stderr[0]).toBeLessThan(0.8 * Math.sqrt((chance * (1 - chance)) / 128));
    held += Number(Math.abs(mean[0] - chance) < 2 * stderr[0]);
  }
  expect(held).toBeGreaterThanOrEqual(93);
});

test("scrambles that scatter as independent samples do get the plain error, and far more scatter shows", () => {
  const tallyWith = (deviation) => ({
    count: 1600,
    mean: Float64Array.of(0),
    scatter: Float64Array.of(1599),
    sums: Float64Array.from(range(16), (scramble) => (scramble % 2 ? deviation : -deviation)),
  });
  expect(standardErrors(tallyWith(10))[0]).toBeCloseTo(1 / 40, 12);
  expect(standardErrors(tallyWith(40))[0]).toBeGreaterThan(2 / 40);
});

test("stopping at a target costs the error bars no more than their widening allows", { tags: ["slow"] }, () => {
  // Scrambles with a tenth of the plain variance, which falls no faster than that: the most chances to stop on luck.
  const [random, runs] = [new Random(1), 4000];
  const tallyOf = (count, sums) => ({
    count,
    mean: Float64Array.of(sum(sums) / count),
    scatter: Float64Array.of(10 * (count - 1)),
    sums: Float64Array.from(sums),
  });
  const holdsAt = (below, count = FIRST_GOAL, before = 0, earlier = range(16).map(() => 0)) => {
    const sums = earlier.map((own) => own + random.normal() * Math.sqrt((count - before) / 16));
    const tally = tallyOf(count, sums);
    const stderr = standardErrors(tally, 0, 1, 0);
    const { needed, warning } = judge(below, { series: { x: { stderr } }, job: { model: {} } }, count);
    return warning ? holdsAt(below, nextGoal(count, needed), count, sums) : Math.abs(tally.mean[0]) < 2 * stderr[0];
  };
  const held = range(runs).filter((index) => holdsAt(0.02 * 0.1 ** (index / runs)));
  expect(held.length / runs).toBeGreaterThan(0.935);
});

const bath = { model: { name: "spin-boson", bath: { modes: 6 } }, time: { end: 2, step: 0.1, points: 3 } };
const sigmaZ = [
  [1, 0],
  [0, -1],
];

test.each([
  ...["fssh", "mash", "spin-lsc", "sqc", "pbme", "fbts", "tbsh", "ildm"].map((method) => [method, { ...bath, method }]),
  ["a thermal start", { ...bath, task: "correlation", method: "fbts", beta: 0.3, a: sigmaZ, b: sigmaZ }],
  ["a scan", { task: "scattering", model: "tully-1", method: "fssh", momenta: [15, 25], time: { step: 40 } }],
])("%s agrees with random sampling, and has no larger error", async (_, job) => {
  const whole = { ...job, trajectories: 6001 };
  const [even, plain] = [await quasi(whole), await run({ ...whole, sampling: "random" })];
  expect([even.job.sampling, even.diagnostics.sampling]).toEqual(["quasi-random", "quasi-random"]);
  expect([plain.job.sampling, plain.diagnostics.sampling]).toEqual(["random", "random"]);
  const names = Object.keys(plain.series).filter((name) =>
    /^(population|coherence|correlation|transmission)/.test(name),
  );
  for (const name of names) {
    const [own, other] = [even.series[name], plain.series[name]];
    for (const [point, mean] of own.mean.entries()) {
      const allowed = 4 * Math.hypot(own.stderr[point], other.stderr[point]) + 1e-12;
      expect(Math.abs(mean - other.mean[point]), name).toBeLessThanOrEqual(allowed);
    }
  }
  const variance = ({ series }) => sum(names.flatMap((name) => series[name].stderr.map((error) => error ** 2)));
  expect(variance(even)).toBeLessThan(variance(plain));
});

test("both engines, and tallies with and without records, give the same means and errors", async () => {
  const job = { ...bath, method: "fssh", trajectories: 1003 };
  const { mean, stderr } = (await quasi(job)).series[POPULATION];
  const near = { mean: mean.map((x) => expect.closeTo(x, 8)), stderr: stderr.map((x) => expect.closeTo(x, 8)) };
  expect((await quasi(job, { engine: "ts" })).series[POPULATION]).toMatchObject(near);
  expect((await quasi({ ...job, amplitudeHistogram: { times: [2] } })).series[POPULATION]).toMatchObject(near);
});

test("with very many values the means stay, and the errors are those of independent samples", {
  tags: ["slow"],
}, async () => {
  const job = { ...bath, method: "ehrenfest", trajectories: 256 };
  const endOf = async (points, fields) => {
    const { series } = await quasi({ ...job, time: { end: 0.5, step: 0.5 / 5000, points }, ...fields });
    return { mean: series[POPULATION].mean.at(-1), stderr: series[POPULATION].stderr.at(-1) };
  };
  const [few, many, plain] = [await endOf(2), await endOf(5001), await endOf(2, { sampling: "random" })];
  expect(many.mean).toBeCloseTo(few.mean, 10);
  expect(many.stderr).toBeGreaterThan(2 * few.stderr);
  expect(Math.abs(many.stderr / plain.stderr - 1)).toBeLessThan(0.25);
});

test("a trajectory's start depends on neither the count, the outputs nor the step", async () => {
  const startOf = async (fields) => {
    const { tables } = await quasi({
      ...bath,
      method: "ehrenfest",
      saveTrajectories: [37],
      trajectories: 40,
      ...fields,
    });
    const { series } = Object.values(tables)[0];
    return Object.keys(series).flatMap((name) => (/^(position|momentum)/.test(name) ? [series[name].mean[0]] : []));
  };
  const start = await startOf({});
  expect(start).toHaveLength(12);
  expect(await startOf({ trajectories: 333, time: { end: 2, step: 0.03, points: 8 } })).toEqual(start);
});

test("a cluster is sampled at random, and says so", async () => {
  const model = { name: "nanocluster", molecules: 3, equilibration: "20 fs" };
  const { job, diagnostics } = await quasi({ model, method: "adiabatic", time: { end: "5 fs" }, trajectories: 8 });
  expect([job.sampling, diagnostics.sampling]).toEqual(["random", "random"]);
});
