import { describe, expect, test } from "vitest";
import { markovianRates } from "../../ts/index.js";
import { tangledFormulas, tangledTable, tangledVibronic, turningModel } from "../support/models.js";
import { customModel, expectSeries, integrate, largestGap, point, savedTrajectories } from "../support/physics.js";
import { run } from "../support/run.js";

const virtual = (options) => ({ name: "virtual-wavepacket", ...options });
const simulate = (job, options) => run({ method: virtual(), seed: 1, ...job }, { workers: 1, ...options });
const adiabatic = (nuclei, state = 0) => ({ state, basis: "adiabatic", nuclei });
const last = (result, name) => result.series[name].mean.at(-1);

describe("a linear crossing", () => {
  const [slope, mass, speed] = [0.01, 2e6, 0.01];
  // The three weakest couplings turn the states within one step, whose length is 0.02 bohr.
  test.each([0, 1e-8, 1e-4, 0.002, 0.006])("with a coupling of %s follows Landau and Zener", async (coupling) => {
    const potential = [
      [`${slope} * x`, coupling],
      [coupling, `-${slope} * x`],
    ];
    const result = await simulate({
      model: customModel(potential, { x: mass }),
      method: virtual({ width: 1, terms: 12 }),
      initial: adiabatic(point(-8.003, mass * speed)),
      time: { end: 1600, step: 2, points: 2 },
      trajectories: 1000,
    });
    const upper = Math.exp((-Math.PI * coupling ** 2) / (slope * speed));
    expectSeries(result, { expect: { "population.adiabatic.1": [0, upper] }, tolerance: 0.003, maxStderr: 0.016 });
  });
});

describe("flat surfaces whose states turn slowly", () => {
  const [gap, mass, momentum, width, turning] = [0.002, 2000, 6, 0.15, 1e-4];
  const coupling = (turning * momentum) / mass;
  const jumpFrom = (state) => Math.abs(Math.sqrt(momentum ** 2 + 2 * mass * (state ? gap : -gap)) - momentum);
  const transferred = async (state, options, end, step = 2) => {
    const result = await simulate({
      model: turningModel(0, gap, `${2 * turning} * x`),
      method: virtual({ masseyThreshold: 0, width, terms: 80, ...options }),
      initial: adiabatic(point(0, momentum), state),
      time: { end, step, points: 3 },
      trajectories: 1,
    });
    return result.series[`amplitude.adiabatic.${1 - state}`].mean;
  };

  // The printed phase takes one dp for both terms, so from the upper state its shift has the other sign.
  test.each([
    ["active", 0, 1],
    ["active", 1, -1],
    ["printed", 0, 1],
    ["printed", 1, 1],
  ])("the %s phase from state %i gives Eq. 40 with the Gaussian overlap", async (phase, state, sign) => {
    const [end, jump] = [2400, jumpFrom(state)];
    const [frequency, time] = [gap + (sign * jump ** 2) / (2 * mass), (2 * mass * width) / jump];
    const kernel = (lag) => (end - lag) * Math.cos(frequency * lag) * Math.exp(-((lag / time) ** 2));
    const [, , population] = await transferred(state, { phase }, end);
    expect(population / (2 * coupling ** 2 * integrate(kernel, 0, end))).toBeCloseTo(1, 2);
  });

  test.each([
    [0, "upward"],
    [1, "downward"],
  ])("from state %i the population grows at the Markovian rate", async (state, direction) => {
    const rates = markovianRates({ gap, coupling, momentumJump: jumpFrom(state), mass, width });
    const half = 3 * rates.decoherenceTime;
    const [, middle, end] = await transferred(state, { terms: 150 }, 2 * half);
    expect((end - middle) / half / rates[direction]).toBeCloseTo(1, 2);
  });

  test("a series that is too short for the packets' separation earns a warning", async () => {
    const warningsAt = async (terms) => {
      const { diagnostics } = await simulate({
        model: turningModel(0, gap, "0.4 * x"),
        method: virtual({ width, terms }),
        initial: adiabatic(point(0, momentum)),
        time: { end: 3000, step: 5, points: 2 },
        trajectories: 16,
      });
      return diagnostics.warnings;
    };
    expect(await warningsAt(2)).toEqual([expect.stringContaining("Raise method.terms")]);
    expect(await warningsAt(100)).toEqual([]);
  });
});

test("with wide packets and heavy nuclei, the density matrix is that of fewest switches", async () => {
  const job = {
    model: { name: "tully-2", mass: 2e10 },
    initial: { state: 0, basis: "diabatic", nuclei: point(-2.5, 2e8) },
    time: { end: 600, step: 1, points: 13 },
    trajectories: 64,
  };
  const result = await simulate({ ...job, method: virtual({ width: 1e6, terms: 50, masseyThreshold: 0 }) });
  const reference = await simulate({ ...job, method: "fssh" });
  expect(last(result, "hops")).toBeGreaterThan(0.2);
  expect(largestGap(result, reference, /^(amplitude|population|coherence)/)).toBeLessThan(1e-5);
});

test("constant states oscillate as Rabi's do while the virtual packet lives", async () => {
  const result = await simulate({
    model: customModel([
      [0, 0.01],
      [0.01, 0],
    ]),
    method: virtual({ width: 1e6, masseyThreshold: 0 }),
    initial: { state: 0, basis: "diabatic", nuclei: point(0, 1e5) },
    time: { end: 300, step: 1, points: 7 },
    trajectories: 8,
  });
  const rabi = result.axis.values.map((time) => Math.cos(0.01 * time) ** 2);
  expectSeries(result, { expect: { "population.diabatic.0": rabi }, tolerance: 1e-6, maxStderr: 1e-6 });
});

describe.each(["active", "printed"])("with the %s phase, hops conserve energy", (phase) => {
  const withBath = tangledFormulas(2);
  withBath.coordinates.x.bath = { density: "ohmic", kondo: 0.5, cutoff: 0.002, maxFrequency: 0.006, modes: 4 };
  test.each([
    ["formulas", tangledFormulas(2), point([-3, 0.3], [14, 1]), 800],
    ["formulas with a bath", withBath, point([-3, 0.3], [14, 1]), 800],
    ["three states", tangledFormulas(3), point([-3, 0.3], [14, 1]), 800],
    ["a table", tangledTable(2), point(-3, 14), 800],
    ["harmonic modes", tangledVibronic(2), { kind: "wigner" }, 8],
  ])("on %s", async (_, model, nuclei, end) => {
    const at = (steps) =>
      simulate({
        model,
        method: virtual({ width: 1, terms: 20, phase }),
        initial: { state: 0, basis: "diabatic", nuclei },
        time: { end, step: end / steps, points: 5 },
        trajectories: 48,
        sampling: "random",
      });
    const [coarse, fine] = [await at(400), await at(1600)];
    expect(fine.diagnostics.hops).toBeGreaterThan(3);
    expect(fine.diagnostics.maxEnergyDrift).toBeLessThan(coarse.diagnostics.maxEnergyDrift / 5);
  });
});

describe("scattering", () => {
  const tully = (extra) => [
    [`0${extra}`, "0.015 * exp(-0.06 * x^2)"],
    ["0.015 * exp(-0.06 * x^2)", `0.05 - 0.1 * exp(-0.28 * x^2)${extra}`],
  ];
  const job = { task: "scattering", momenta: [16, 30], boundary: 8, time: { step: 5 }, trajectories: 300 };
  const line = { ...job, model: customModel(tully("")), initial: adiabatic(point(-8, 0)) };

  test.each(["active", "printed"])(
    "a second, uncoupled coordinate changes nothing with the %s phase",
    async (phase) => {
      const method = virtual({ phase });
      const plane = await simulate({
        ...job,
        method,
        model: customModel(tully(" + 0.001 * y^2"), { y: 500, x: 2000 }),
        coordinate: "x",
        initial: adiabatic(point([0.5, -8], [40, 0])),
      });
      expect(plane.diagnostics.hops).toBeGreaterThan(100);
      expect(largestGap(plane, await simulate({ ...line, method }))).toBe(0);
    },
  );

  test("each momentum has its own default width", async () => {
    const upperAt = async (width) =>
      (await simulate({ ...line, method: virtual({ width }) })).series["transmission.1"].mean;
    const [chosen, slow, fast] = [await upperAt(), await upperAt(20 / 16), await upperAt(20 / 30)];
    expect(chosen).toEqual([slow[0], fast[1]]);
    expect(slow).not.toEqual(fast);
  });
});

test("the virtual packet lives only near the crossing, and its end resets the populations", async () => {
  const result = await simulate({
    model: "tully-1",
    initial: adiabatic(point(-6, 20)),
    time: { end: 1400, step: 4, points: 8 },
    trajectories: 8,
    saveTrajectories: [0, 1, 2, 3],
  });
  for (const series of savedTrajectories(result)) {
    expect([0, 3, 7].map((index) => series.virtualPackets[index])).toEqual([0, 1, 0]);
    expect(series["amplitude.adiabatic.1"][7]).toBe(series["population.adiabatic.1"][7]);
  }
});

describe("more than two states", { tags: ["slow"] }, () => {
  const job = { task: "scattering", boundary: 8, time: { step: 5 }, trajectories: 300 };

  // The middle one crosses both others, and the outer ones shift the pair's ranks.
  test.each([-1, 0.02, 1])("an uncoupled state at the energy %s changes nothing", async (level) => {
    const [coupling, well] = ["0.015 * exp(-0.06 * x^2)", "0.05 - 0.1 * exp(-0.28 * x^2)"];
    const hopsOf = async (potential, state) => {
      const initial = adiabatic(point(-8, 0), state);
      const result = await simulate({ ...job, model: customModel(potential), momenta: [30], initial });
      return [result.series[`transmission.${state}`].mean[0], result.diagnostics.hops];
    };
    const two = [
      [0, coupling],
      [coupling, well],
    ];
    const three = [[level, 0, 0], ...two.map((row) => [0, ...row])];
    const [[lower, hops], [among, hopsAmong]] = [await hopsOf(two, 0), await hopsOf(three, level < 0 ? 1 : 0)];
    expect(hops).toBeGreaterThan(100);
    expect(Math.abs(among - lower)).toBeLessThan(0.02);
    expect(hopsAmong / hops).toBeCloseTo(1, 1);
  });

  const crossings = (apart) =>
    simulate({
      model: customModel(
        [
          ["0.02 * x", 0.003, 0.005],
          [0.003, -0.01 * apart, 0],
          [0.005, 0, 0.01 * apart],
        ],
        { x: 2e6 },
      ),
      method: virtual({ width: 1, terms: 12 }),
      initial: adiabatic(point(-20, 2e4)),
      time: { end: 4000, step: 2, points: 2 },
      trajectories: 1000,
    });

  test("two crossings far apart multiply their Landau-Zener probabilities", async () => {
    const [first, second] = [0.003, 0.005].map((coupling) => Math.exp((-2 * Math.PI * coupling ** 2) / 2e-4));
    const shares = [1 - first, first * (1 - second), first * second];
    const result = await crossings(16);
    const wanted = Object.fromEntries(shares.map((share, state) => [`population.adiabatic.${state}`, [null, share]]));
    expectSeries(result, { expect: wanted, tolerance: 0.005, maxStderr: 0.016 });
    expect(result.diagnostics.warnings).toEqual([]);
  });

  test("crossings that overlap earn a warning", async () => {
    expect((await crossings(0.3)).diagnostics.warnings).toEqual([expect.stringContaining("one pair of states")]);
  });
});

describe("bad input", () => {
  const job = { model: "tully-1", time: { end: 100 }, trajectories: 8 };
  test.each([
    [{ method: virtual({ memory: "markovian" }) }, /^method\.width: is missing; memory: markovian needs it/],
    [{ method: virtual({ memory: "markov" }) }, /^method\.memory: /],
    [{ model: "spin-boson", time: { end: 1 } }, /^method\.width: is missing/],
    [{ method: virtual({ width: 0 }) }, /^method\.width: must be positive/],
    [{ method: virtual({ width: "1 fs" }) }, /^method\.width: .* not a length/],
    [{ method: virtual({ terms: 2.5 }) }, /^method\.terms: must be a whole number from 0 to 200/],
    [{ method: virtual({ masseyThreshold: -1 }) }, /^method\.masseyThreshold: must not be negative/],
    [{ method: virtual({ phase: "printd" }) }, /^method\.phase: .*Did you mean "printed"/],
  ])("%j is refused", (change, message) => expect(simulate({ ...job, ...change })).rejects.toThrow(message));

  test("the ts engine refuses the method by name", () =>
    expect(simulate(job, { engine: "ts" })).rejects.toThrow('lacks the method "virtual-wavepacket"'));

  test("a hole in the potential that only the virtual packet reaches is reported", async () => {
    const holed = {
      model: turningModel("1e-9 * sqrt(2 - x)", 0.01, "1e-4 * x"),
      initial: adiabatic(point(0, 2), 1),
      time: { end: 1000, step: 5 },
      trajectories: 8,
    };
    await simulate({ ...holed, method: "fssh" });
    await expect(simulate({ ...holed, method: virtual({ masseyThreshold: 0 }) })).rejects.toThrow(/^model\.potential/);
  });
});
