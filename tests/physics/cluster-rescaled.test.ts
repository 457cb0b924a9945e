// @module-tag slow
import { expect, test } from "vitest";
import { rotationOf } from "../../ts/models/cluster/geometry.js";
import { vectorOf } from "../../ts/solvers/trajectories/cluster/rescaled.js";
import { scheduleOf } from "../../ts/solvers/trajectories/cluster/stages.js";
import { ANGSTROM, buildCluster, clusterAt, engine, SITES } from "../support/cluster.js";
import { range, sum } from "../support/physics.js";
import { run } from "../support/run.js";

const model = { name: "nanocluster", molecules: 2, preparation: "rescaled", equilibration: "2 ps" };
const job = { model, method: "pbme", time: { end: "0.2 ps", step: "2 fs", points: 5 }, trajectories: 8 };
const mean = (values) => sum(values) / values.length;
const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const wide = { from: "-10 angstrom", to: "15 angstrom", points: 26 };
const { potential, proton } = buildCluster(clusterAt(SITES));
const positions = SITES.flat().map((value) => value * ANGSTROM);

test("a run that is taken up from its snapshot goes on as if unbroken", () => {
  const go = (sample, steps) => {
    const method = { name: "mapping", vectors: 1, offset: 0.5, jumps: 0 };
    const schedule = scheduleOf(potential, { runs: 1, steps, step: 20 });
    const kernel = engine.trajectories({ potential, method, basis: "diabatic", schedule });
    const { values, stride } = kernel.propagate(Float64Array.from(sample));
    const read = (name) => values[kernel.snapshot.indexOf(name) * stride];
    const nuclei = ["position", "momentum"].flatMap((kind) => range(18).map((c) => read(`${kind}.${c}`)));
    const next = [...nuclei, ...vectorOf(read, 4, 0.5), 1, 0];
    kernel.free();
    return next;
  };
  const start = [...positions, ...Array(18).fill(0), 0.3, 0.4, 0.9, -0.2, -0.5, 0.1, 0.2, -0.6, 1, 0];
  // The break splits one kick in two.
  expect(go(go(start, 50), 50)).toEqual(closeTo(go(start, 100), 4));
});

test("what is left of the momenta without their rotation has no angular momentum", () => {
  const raw = range(18).map((c) => Math.sin(c * c));
  const momenta = raw.map((value, c) => value - mean(raw.filter((_, other) => other % 3 === c % 3)));
  const rest = rotationOf(potential, positions, momenta).map((value, c) => momenta[c] - value);
  const about = (i, j) => sum(range(6).map((s) => positions[3 * s + i] * rest[3 * s + j]));
  expect([about(0, 1) - about(1, 0), about(1, 2) - about(2, 1), about(2, 0) - about(0, 2)]).toEqual(
    closeTo([0, 0, 0], 9),
  );
});

test.each(["adiabatic", "ehrenfest"])("rescaled leaves %s at the temperature, and in its state", async (method) => {
  const initial = { basis: "adiabatic", nuclei: { temperature: "60 K" } };
  const time = { end: "2 ps", step: "2 fs", points: 21 };
  const { series } = await run({
    ...job,
    model: { ...model, molecules: 3, equilibration: "8 ps" },
    method,
    initial,
    time,
  });
  expect(Math.abs(mean(series.temperature.mean) - 60)).toBeLessThan(12);
  expect(series["population.adiabatic.0"].mean[0]).toBeGreaterThan(0.999);
});

test("after rescaled, each PBME trajectory counts once in every mean", async () => {
  const observables = { one: 1, first: { formula: 2, state: 0 } };
  const histograms = { mappingProton: wide };
  const { series, tables } = await run({ ...job, observables, histograms, saveTrajectories: range(8) });
  for (const name of ["polarization", "distance", "proton", "mappingProton", "temperature"]) {
    const plain = mean(range(8).map((index) => tables[`trajectory.${index}`].series[name].mean[0]));
    expect(series[name].mean[0], name).toBeCloseTo(plain, 9);
  }
  const populations = range(4).map((state) => series[`population.diabatic.${state}`].mean[0]);
  expect([sum(populations), series["observable.one"].mean[0]]).toEqual(closeTo([1, 1], 9));
  expect(series["observable.first"].mean[0]).toBeCloseTo(2 * populations[0], 9);
  const { density, visits } = tables["histogram.polarization"].series;
  expect(density.mean).toEqual(closeTo(visits.mean, 8));
  expect(Object.keys(tables["histogram.mappingProton.polarization"].series)).toEqual(["visits"]);
  expect(sum(tables["histogram.mappingProton"].series.visits.mean)).toBeCloseTo(1, 9);
});

const plain = {
  ...job,
  model: { ...model, preparation: "canonical", equilibration: 0 },
  method: { name: "pbme", sampling: "plain" },
};

test("plain samples of mappingProton have the mean 0 and the variance Tr r² / 4", async () => {
  const histograms = { mappingProton: { from: "-4 angstrom", to: "12 angstrom", points: 161 }, joint: false };
  const { tables, series } = await run({ ...plain, time: { end: 1, points: 2 }, histograms, trajectories: 1000 });
  const { axis, series: own } = tables["histogram.mappingProton"];
  const moment = (power) => 0.1 * sum(axis.values.map((q, bin) => q ** power * own.visits.mean[bin]));
  const diagonal = [0, 4, 7, 9];
  const squares = proton.matrix((r) => r / ANGSTROM).map((r, element) => (diagonal.includes(element) ? 1 : 2) * r * r);
  expect(Math.abs(moment(1))).toBeLessThan(0.15);
  expect(Math.abs(moment(2) / (sum(squares) / 4) - 1)).toBeLessThan(0.25);
  expect(series.mappingProton).toEqual(series.proton);
});

test("one plain trajectory has visits, whatever the sign of its weight", async () => {
  const densities = [];
  for (const seed of range(6)) {
    const { tables, diagnostics } = await run({ ...plain, trajectories: 1, seed, histograms: {} });
    const { visits, density } = tables["histogram.distance"].series;
    expect(0.2 * sum(visits.mean)).toBeCloseTo(1, 9);
    expect(diagnostics.warnings.join().includes("visits but no density")).toBe(!density);
    densities.push(Boolean(density));
  }
  expect(new Set(densities).size).toBe(2);
});

test.each([
  [{ ...job, method: "fbts" }, /model\.preparation.*needs canonical/],
  [
    { ...job, model: clusterAt(SITES, { preparation: "rescaled" }), initial: { nuclei: { kind: "point" } } },
    /point nuclei/,
  ],
  [{ ...job, method: "ehrenfest", histograms: { mappingProton: wide } }, /histograms\.mappingProton.*ehrenfest/],
  [{ task: "surfaces", model: clusterAt(SITES), coordinate: "proton", positions: ["3 angstrom"] }, /between A/],
])("what cannot be done is refused: %#", (given, cause) => expect(run(given)).rejects.toThrow(cause));
