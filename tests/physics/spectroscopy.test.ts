import { describe, expect, test } from "vitest";
import { franckCondon } from "../../ts/models/franck-condon.js";
import { customModel, expectCurves, expectSeries, largestGap, matrix, point, range, sum } from "../support/physics.js";
import { run } from "../support/run.js";

const go = (job, options = {}) => run(job, { workers: 1, ...options });
const GAP = 20;
const SIGMA_X = matrix(2, (i, j) => Number(i !== j));
const upper = (value) => matrix(2, (i, j) => i * j * value);
const twoLevel = (modes = [], gap = GAP) => ({ name: "vibronic", hamiltonian: upper(gap), modes, dipole: SIGMA_X });
const shape = (area, duration = 1, frequency = GAP) => ({
  frequency,
  duration,
  strength: area / duration / Math.sqrt(Math.PI / (4 * Math.LN2)),
});
const pulse = (area, center = 0, duration = 1) => ({ ...shape(area, duration), center });
const last = ({ series }, name) => series[name].mean.at(-1);

describe("a pulse", () => {
  test.each(["exact", "ehrenfest", "pbme", "fbts", "jfbts"])("obeys the area theorem under %s", async (method) => {
    const time = { end: 3, points: 2, step: 0.1 };
    const result = await go({ model: twoLevel(), method, pulses: [pulse(2)], time, trajectories: 4000 });
    const excited = Math.sin(2) ** 2;
    const limits = { tolerance: 1e-4, maxStderr: method.startsWith("e") ? 0 : 0.04 };
    expectSeries(result, { expect: { "population.diabatic.1": [0, excited] }, ...limits });
    expectSeries(result, {
      expect: { energy: [0, GAP * excited] },
      tolerance: 2e-3,
      maxStderr: GAP * limits.maxStderr,
    });
    expect(result.axis.values).toEqual([-2, 3]);
    expect(result.diagnostics.maxEnergyDrift).toBeLessThan(1e-9);
  });

  test("turns a ladder of three states as a spin of 1, whatever their order", async () => {
    const energies = [GAP, 2 * GAP, 0];
    const model = {
      name: "vibronic",
      hamiltonian: matrix(3, (i, j) => (i === j ? energies[i] : 0)),
      modes: [],
      dipole: matrix(3, (i, j) => ((i === 0) !== (j === 0) ? Math.SQRT2 : 0)),
    };
    const result = await go({ model, method: "exact", initial: { state: 2 }, pulses: [pulse(0.9)], time: { end: 3 } });
    expect(last(result, "population.diabatic.1")).toBeCloseTo(Math.sin(0.9) ** 4, 4);
    expect(last(result, "population.diabatic.2")).toBeCloseTo(Math.cos(0.9) ** 4, 4);
  });

  test("is undone by its opposite in phase", async () => {
    const pulses = [pulse(0.7), { ...pulse(0.7, 5), phase: Math.PI - 5 * GAP }];
    const result = await go({ model: twoLevel(), method: "exact", pulses, time: { end: 8, points: 3 } });
    expectSeries(result, { expect: { "population.diabatic.1": [0, Math.sin(0.7) ** 2, 0] }, tolerance: 1e-4 });
  });

  test("without the rotating wave approaches it as the carrier quickens", async () => {
    const gapAt = async (gap) => {
      const job = {
        model: twoLevel([], gap),
        method: "exact",
        pulses: [shape(1, 1, gap)],
        time: { end: 2, points: 201 },
      };
      return largestGap(await go(job), await go({ ...job, rotatingWave: false }), /population.diabatic/);
    };
    // The counter-rotating term shakes the population by up to strength / (2 gap).
    for (const gap of [20, 50]) {
      const share = (await gapAt(gap)) / (shape(1).strength / (2 * gap));
      expect(share).toBeGreaterThan(0.7);
      expect(share).toBeLessThan(1.1);
    }
  });

  test("shifts the phase of a state with a permanent dipole by its area", async () => {
    const model = {
      ...twoLevel([], 0),
      hamiltonian: SIGMA_X.map((row) => row.map(() => 0)),
      dipole: matrix(2, () => 0.5),
    };
    const job = { model, method: "exact", rotatingWave: false, pulses: [shape(0.8, 1, 0)], time: { end: 3 } };
    // The dipole projects on the even state, which turns by twice the area.
    expect(last(await go(job), "population.diabatic.1")).toBeCloseTo(Math.sin(0.8) ** 2, 4);
  });

  const formulas = customModel(
    [
      ["x^2 / 2", 0, 0],
      [0, "20 + (x - 1)^2 / 2", "0.5 + 0.2 * x"],
      [0, "0.5 + 0.2 * x", "19 + x^2 / 2"],
    ],
    { x: 1 },
  );
  const bright = matrix(3, (i, j) => Number(i + j === 1));
  const harmonic = {
    name: "vibronic",
    hamiltonian: [
      [0, 0, 0],
      [0, 20.5, 0.5],
      [0, 0.5, 19],
    ],
    modes: [{ frequency: 1, coupling: matrix(3, (i, j) => (i === 1 && j === 1 ? -1 : 0)) }],
  };

  test.each([
    ["formulas", formulas, true],
    ["formulas and the full field", formulas, false],
    ["a harmonic mode", harmonic, true],
  ])("is second order in the step with %s", async (_, model, rotatingWave) => {
    const job = { model: { ...model, dipole: bright }, method: "ehrenfest", rotatingWave, pulses: [pulse(1)] };
    const at = (step) => go({ ...job, initial: { nuclei: point(0.3, 0.5) }, time: { end: 4, points: 4, step } });
    const [coarse, fine, finest] = [await at(0.02), await at(0.01), await at(0.005)];
    expect(largestGap(coarse, fine, /population/) / largestGap(fine, finest, /population/)).toBeCloseTo(4, 0);
  });

  test("acts alike on a harmonic model, its formulas and their table", async () => {
    const potential = formulas.potential.map((row) => row.map((entry) => (entry === "0.5 + 0.2 * x" ? 0.5 : entry)));
    const positions = range(21).map((k) => k / 2 - 5);
    const curve = (i) => positions.map((x) => x ** 2 / 2 + harmonic.hamiltonian[i][i] - (i === 1 ? x : 0));
    const table = matrix(3, (i, j) => (i === j ? curve(i) : harmonic.hamiltonian[i][j]));
    const job = { method: "ehrenfest", pulses: [pulse(1)], initial: { nuclei: point(0.3, 0.5) } };
    const on = (model) => go({ ...job, model: { ...model, dipole: bright }, time: { end: 4, step: 0.002 } });
    const reference = await on(harmonic);
    expect(largestGap(reference, await on({ ...formulas, potential }))).toBeLessThan(1e-4);
    expect(largestGap(reference, await on({ name: "tabulated", mass: 1, positions, potential: table }))).toBeLessThan(
      1e-4,
    );
  });

  test("leaves densities and saved trajectories on the job's clock", async () => {
    const job = { model: { ...harmonic, dipole: bright }, pulses: [pulse(1)], time: { end: 2, points: 5 } };
    const densities = { times: [-1, 1], positions: { from: -6, to: 6, points: 13 } };
    const exact = await go({ ...job, method: "exact", densities });
    const excited = (table) => sum(exact.tables[table].series["density.diabatic.1"].mean);
    expect(excited("density.0")).toBeCloseTo(exact.series["population.diabatic.1"].mean[1], 4);
    expect(excited("density.1")).toBeCloseTo(exact.series["population.diabatic.1"].mean[3], 4);
    const lone = await go({ ...job, method: "ehrenfest", initial: { nuclei: point(0, 1) }, saveTrajectories: [0] });
    expect(largestGap(lone, lone.tables["trajectory.0"])).toBeLessThan(1e-12);
  });
});

describe("the polarisation", () => {
  const polarization = (method, pulses, direction, more = {}) =>
    go({ model: twoLevel(), method, pulses, phaseMatching: { direction }, time: { end: 13, points: 2 }, ...more });
  const ends = (re, im) => ({ "polarization.re": [0, re], "polarization.im": [0, im] });

  test("in first order follows the pulse's spectrum, and beats at the detuning", async () => {
    const [area, detuning] = [1e-3, 1.5];
    const result = await polarization("exact", [shape(area, 1, GAP - detuning)], [1]);
    const size = area * Math.exp(-(detuning ** 2) / (16 * Math.LN2));
    expectSeries(result, {
      expect: ends(size * Math.sin(13 * detuning), size * Math.cos(13 * detuning)),
      tolerance: 1e-7,
    });
  });

  test.each([
    ["exact", true, 0],
    ["exact", false, 0],
    ["pbme", true, 2e-3],
    ["fbts", true, 2e-3],
  ])("in third order is that of three rotations (%s, rotating wave %s)", async (method, rotatingWave, maxStderr) => {
    const areas = [0.2, 0.3, 0.25];
    const pulses = areas.map((area, index) => pulse(area, 5 * index));
    const more = { rotatingWave, trajectories: 1000, time: { end: 13, points: 2, step: 0.25 } };
    const size = areas.reduce((product, area) => product * Math.sin(2 * area), 0.25);
    const limits = { tolerance: rotatingWave ? 1e-5 : 5e-4, maxStderr };
    expectSeries(await polarization(method, pulses, [-1, 1, 1], more), { expect: ends(0, -size), ...limits });
  });

  test.each(["exact", "ehrenfest"])("has an echo along 2 k2 - k1 and none along 2 k1 - k2 (%s)", async (method) => {
    // A mode too slow to move spreads the gap with a variance of 2.
    const model = twoLevel([{ frequency: 1e-4, coupling: upper(2) }]);
    const pulses = [pulse(0.3, 0, 0.04), pulse(0.5, 2, 0.04)];
    const more = { model, time: { start: -0.5, end: 5.5, points: 13, step: 0.02 }, trajectories: 120 };
    const height = 0.5 * Math.sin(0.6) * Math.sin(0.5) ** 2;
    const echo = (time) => (time === 2 ? null : time < 2 ? 0 : -height * Math.exp(-((time - 4) ** 2)));
    const limits = { tolerance: 2e-4, maxStderr: 6e-3 };
    expectCurves(await polarization(method, pulses, [-1, 2], more), { "polarization.im": echo }, limits);
    const silence = { "polarization.re": () => 0, "polarization.im": () => 0 };
    expectCurves(await polarization(method, pulses, [2, -1], more), silence, { tolerance: 1e-5, maxStderr: 1e-5 });
  });
});

describe("pump-probe", () => {
  const job = { task: "pump-probe", model: twoLevel(), pump: shape(0.6), probe: shape(1e-3), delays: [6, -6, 9, 6] };

  test.each([
    ["exact", true],
    ["exact", false],
    ["ehrenfest", true],
    ["pbme", true],
    ["fbts", true],
  ])("gives twice the excited population after the pump (%s, rotating wave %s)", async (method, rotatingWave) => {
    const plateau = 2 * Math.sin(0.6) ** 2;
    const result = await go({ ...job, method, rotatingWave, time: { step: 0.2 }, trajectories: 2000 });
    const limits = { tolerance: rotatingWave ? 1e-4 : 1e-3, maxStderr: method.startsWith("e") ? 0 : 0.05 };
    expectSeries(result, { expect: { signal: [plateau, 0, plateau, plateau] }, ...limits });
  });

  test("gives a delay the same signal alone as in a scan, and repeats from its own job", async () => {
    const shared = { task: "pump-probe", model: "piet", method: "fbts", trajectories: 8 };
    const time = { start: "-100 fs", step: "2 fs" };
    const scan = await go({ ...shared, time, delays: ["0 fs", "50 fs", "120 fs"] });
    expect(last(await go({ ...shared, time, delays: ["120 fs"] }), "signal")).toBeCloseTo(last(scan, "signal"), 7);
    expect((await go(scan.job)).series).toEqual(scan.series);
  });
});

describe("the quantised mode", () => {
  test("has Franck-Condon overlaps that are Poissonian and orthonormal, even far apart", () => {
    const overlaps = franckCondon(60, 200, 4);
    expect(overlaps[0][3] ** 2).toBeCloseTo((Math.exp(-16) * 16 ** 3) / 6, 12);
    const product = (i, j) => sum(overlaps[i].map((value, k) => value * overlaps[j][k]));
    expect(product(59, 59)).toBeCloseTo(1, 9);
    expect(product(58, 59)).toBeCloseTo(0, 9);
  });

  // The mode of piet-vibronic in units of its frequency, written out for the grid.
  const levels = {
    name: "piet-vibronic",
    donorEnergy: 20,
    acceptorEnergy: 19.5,
    coupling: 0.4,
    bath: { modes: 0 },
    innerMode: { frequency: 1, reorganization: 0.5, levels: [12, 12, 12] },
  };
  const grid = {
    name: "vibronic",
    hamiltonian: [
      [0, 0, 0],
      [0, 20.5, 0.4],
      [0, 0.4, 19.625],
    ],
    modes: [{ frequency: 1, coupling: matrix(3, (i, j) => (i === j ? [0, -1, -0.5][i] : 0)) }],
    dipole: matrix(3, (i, j) => Number(i + j === 1)),
  };

  test.each([
    { pulses: [pulse(1)], time: { end: 6, points: 5 } },
    { pulses: [pulse(0.3), pulse(0.3, 1)], phaseMatching: { direction: [0, 1] }, time: { end: 3, points: 4 } },
    { task: "pump-probe", pump: shape(0.5), probe: shape(0.01), delays: [0, 3] },
  ])("agrees with the grid: %j", async (experiment) => {
    const job = { method: "exact", initial: { nuclei: { kind: "wigner", beta: 3 } }, ...experiment };
    const result = await go({ ...job, model: levels });
    expect(result.diagnostics.grid).toEqual([]);
    expect(largestGap(result, await go({ ...job, model: grid }), /population|signal|polarization/)).toBeLessThan(2e-4);
  });

  test.each(["ehrenfest", "pbme", "fbts"])("is exact under %s without a bath, in the dark too", async (method) => {
    const innerMode = { ...levels.innerMode, treatment: "quantum", levels: [2, 3, 3] };
    const job = { model: { ...levels, innerMode }, time: { end: 4, points: 3, step: 0.1 }, trajectories: 4000 };
    const nuclei = { kind: "wigner", beta: 1 };
    for (const more of [{ pulses: [pulse(1)], initial: { nuclei } }, { initial: { state: 1, nuclei } }]) {
      const { series } = await go({ ...job, ...more, method: "exact" });
      expect(Object.keys(series)).toEqual([...range(3).map((i) => `population.diabatic.${i}`), "energy"]);
      const result = await go({ ...job, ...more, method });
      const { energy, ...populations } = Object.fromEntries(
        Object.entries(series).map(([name, { mean }]) => [name, mean]),
      );
      expectSeries(result, { expect: populations, tolerance: 1e-3, maxStderr: 0.04 });
      expectSeries(result, { expect: { energy }, tolerance: 0.02, maxStderr: 1.5 });
    }
  });
});

describe("bad input", () => {
  const job = { model: twoLevel(), method: "ehrenfest", pulses: [pulse(1)], time: { end: 3 } };
  const scan = { task: "pump-probe", model: "piet", method: "ehrenfest", delays: ["0 fs"] };
  const quantum = { name: "piet-vibronic", innerMode: { treatment: "quantum" } };
  const withModel = (fields) => ({ ...job, model: { ...twoLevel(), ...fields } });
  const triangle = {
    hamiltonian: matrix(3, (i, j) => (i === j ? i : 0)),
    dipole: matrix(3, (i, j) => Number(i !== j)),
  };

  test.each([
    [withModel({ dipole: undefined }), /^model: has no dipole/],
    [withModel({ dipole: upper(0) }), /^model.dipole: is zero/],
    [withModel({ dipole: [[1]] }), /^model.dipole: has 1 rows/],
    [withModel({ dipole: matrix(2, (i) => i) }), /^model.dipole\[1\]\[0\]: the matrix is not symmetric/],
    [withModel({ dipole: matrix(2, () => 1) }), /^rotatingWave: state 0 has a permanent dipole/],
    [withModel({ hamiltonian: upper(0) }), /^rotatingWave: .*same energy/],
    [withModel({ hamiltonian: matrix(2, (i, j) => 1 + i * j) }), /^rotatingWave: .*no manifolds/],
    [withModel(triangle), /^rotatingWave: .*no manifolds/],
    [{ ...job, method: "tbsh" }, /^method: tbsh takes no laser field/],
    [{ ...job, pulses: [{ frequency: 1, strength: 1 }] }, /^pulses\[0\].duration: is missing/],
    [{ ...job, pulses: undefined, time: { start: -1, end: 1 } }, /^time.start: applies only/],
    [{ ...job, time: { start: 4, end: 3 } }, /^time.end: must lie after/],
    [{ ...job, phaseMatching: { direction: [1, 0] } }, /direction: has 2 numbers/],
    [{ ...job, phaseMatching: { direction: [2] } }, /direction: adds up to 2/],
    [{ ...job, rotatingWave: false, phaseMatching: { direction: [2], phases: 4 } }, /phases: must be at least 5/],
    [{ ...scan, method: "jfbts" }, /^method: jfbts draws anew/],
    [{ ...scan, probe: { strength: 0 } }, /^probe.strength: must be positive/],
    [{ ...scan, time: { start: "-50 fs" } }, /^time.start: .*-100 fs or before/],
    [{ model: quantum, method: "fssh" }, /^method: fssh takes no quantised mode/],
    [{ model: quantum, method: "pbme", initial: { state: 3 } }, /^initial.state: there is no state 3/],
  ])("is refused: %#", (bad, message) => expect(go(bad)).rejects.toThrow(message));

  test("the ts engine refuses pulses", () =>
    expect(go(job, { engine: "ts" })).rejects.toThrow(/"ts" engine lacks pulses/));

  test("a late start and a step that skips the carrier earn warnings", async () => {
    const { diagnostics } = await go({ ...job, rotatingWave: false, time: { start: 0, end: 3, points: 2, step: 0.3 } });
    expect(diagnostics.warnings.join()).toMatch(/within or after a pulse.*too long for the pulses/);
  });
});
