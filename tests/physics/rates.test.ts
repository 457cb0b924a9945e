import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { integrate, range, sum } from "../support/physics.js";
import { run } from "../support/run.js";

const SECOND = 1 / 2.4188843265857e-17;
const job = (model, method, fields) => ({
  task: "rate",
  model: { name: "donor-acceptor", coupling: 0.01, ...model },
  method,
  ...fields,
});
const golden = (broadening) => ({ name: "golden-rule", broadening });

/** In atomic units. */
async function rates(given, engine) {
  return (await run(given, { engine })).series.rate.mean.map((rate) => rate / SECOND);
}

function expectClose(found, expected, share) {
  expect(found).toHaveLength(expected.length);
  for (const [index, value] of found.entries())
    expect(Math.abs(value / expected[index] - 1), `point ${index}`).toBeLessThan(share);
}

const poisson = (mean) => range(91).map((k) => range(k).reduce((term, i) => (term * mean) / (i + 1), Math.exp(-mean)));

/** A sum over the quanta that one mode takes up and gives off, each line a Gaussian. */
function lineSum({ emitted, absorbed, frequency }, gap, broadening) {
  const line = (energy) => Math.exp(-(energy ** 2) / (2 * broadening ** 2)) / (broadening * Math.sqrt(2 * Math.PI));
  const down = poisson(absorbed);
  const terms = poisson(emitted).flatMap((p, m) => down.map((q, n) => p * q * line(gap + (m - n) * frequency)));
  return 2 * Math.PI * 0.01 ** 2 * sum(terms);
}

describe.each(["wasm", "ts"])("on the %s engine", (engine) => {
  const modes = [{ frequency: 1, huangRhys: 1.7 }];
  const energyGaps = [-40, -12.3, -2, 0, 0.5, 3, 9];

  test.each([0.05, 0.4, 3])(
    "one mode at kT = %s follows the Franck-Condon sum, however small the rate",
    async (temperature) => {
      const quanta = 1 / Math.expm1(1 / temperature);
      const lines = { emitted: 1.7 * (quanta + 1), absorbed: 1.7 * quanta, frequency: 1 };
      const found = await rates(job({ modes }, golden(0.2), { energyGaps, temperature }), engine);
      expectClose(
        found,
        energyGaps.map((gap) => lineSum(lines, gap, 0.2)),
        1e-6,
      );
      if (temperature < 0.1) expect(found.at(-1)).toBeLessThan(1e-60);
    },
  );

  test("Ehrenfest's lines lie evenly about the vertical gap, even at absolute zero", async () => {
    const found = await rates(
      job({ modes }, { name: "ehrenfest", broadening: 0.2 }, { energyGaps, temperature: 0 }),
      engine,
    );
    const lines = { emitted: 0.85, absorbed: 0.85, frequency: 1 };
    expectClose(
      found,
      energyGaps.map((gap) => lineSum(lines, gap + 1.7, 0.2)),
      1e-6,
    );
  });

  test("a continuum keeps detailed balance, and agrees with a direct double integral", async () => {
    const bath = { density: "ohmic", kondo: 1, cutoff: 1 };
    const [down, up] = await rates(job({ bath }, "golden-rule", { energyGaps: [-2, 2], temperature: 1 }), engine);
    expectClose([up / down], [Math.exp(-2)], 1e-7);
    const integrand = (t) => {
      const decay = (w) => (w === 0 ? 2 * t * t : (2 * Math.exp(-w) * (1 - Math.cos(w * t))) / w / Math.tanh(w / 2));
      return Math.exp(-integrate(decay, 0, 20, 1000)) * Math.cos(-2 * t + 2 * Math.atan(t));
    };
    expectClose([down], [2 * 0.01 ** 2 * integrate(integrand, 0, 5, 300)], 1e-5);
  });
});

test("the engines agree on random modes", async () => {
  const size = (min, max) => fc.double({ min, max, noNaN: true });
  const mode = fc.record({ frequency: size(0.05, 3), reorganization: size(0.01, 2) });
  const property = fc.asyncProperty(
    fc.array(mode, { minLength: 1, maxLength: 20 }),
    size(-8, 8),
    async (modes, energyGap) => {
      for (const name of ["golden-rule", "ehrenfest"]) {
        const given = job({ modes, energyGap }, { name, broadening: 0.3 }, { temperatures: [0, 0.1, 2] });
        expectClose(await rates(given, "ts"), await rates(given, "wasm"), 1e-5);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test("an Ohmic bath at absolute zero gives Leggett's power law", async () => {
  // With kondo 3, the integrand is (1 + i t)^-6.
  const found = await rates(
    job({ bath: { density: "ohmic", kondo: 3, cutoff: 1 } }, "golden-rule", {
      energyGaps: [-9, -4, -1],
      temperature: 0,
    }),
  );
  expectClose(
    found,
    [9, 4, 1].map((drop) => (2 * Math.PI * 0.01 ** 2 * drop ** 5 * Math.exp(-drop)) / 120),
    1e-4,
  );
});

test("a table, its formula, and its modes give one rate", async () => {
  const formula = { density: "debye", reorganization: 3, cutoff: 0.5, maxFrequency: 6 };
  const table = range(600)
    .map((i) => (i + 1) / 100)
    .map((w) => [w, (1.5 * w * 0.5) / (w * w + 0.25)]);
  const scan = [golden(0.1), { temperatures: [0.3, 1] }];
  const modes = [{ frequency: 4, reorganization: 1 }];
  const expected = await rates(job({ modes, bath: formula }, ...scan));
  expectClose(await rates(job({ modes, bath: { table } }, ...scan)), expected, 1e-3);
  const spinBoson = { name: "spin-boson", bias: 0.3, tunneling: 0.01, bath: { ...formula, modes: 4000 } };
  const alone = await rates(job({ energyGap: -0.6, bath: formula }, ...scan));
  expectClose(await rates({ ...job({}, ...scan), model: spinBoson }), alone, 2e-3);
});

test("all three methods meet at high temperature", async () => {
  const model = { energyGap: -30, modes: [0.01, 0.023].map((frequency) => ({ frequency, reorganization: 20 })) };
  const [marcus, ...others] = await Promise.all(
    ["marcus", "golden-rule", "ehrenfest"].map((name) =>
      rates(job(model, { name, broadening: 0.05 }, { temperatures: [5, 20] })),
    ),
  );
  for (const found of others) expectClose(found, marcus, 1e-3);
  expectClose([marcus[0]], [0.01 ** 2 * Math.sqrt(Math.PI / 200) * Math.exp(-100 / 800)], 1e-5);
});

describe("trajectories at weak coupling decay at the ehrenfest rate, and not at the golden rule's", () => {
  const model = {
    name: "donor-acceptor",
    coupling: 0.04,
    energyGap: -1,
    modes: [{ frequency: 4, reorganization: 3 }],
    bath: { density: "ohmic", kondo: 1, cutoff: 0.5, maxFrequency: 3, modes: 30 },
  };
  test.each([
    ["ehrenfest", 4000],
    [{ name: "fssh", representation: "diabatic" }, 4000],
  ])("%j", async (method, trajectories) => {
    const [classical, quantum] = await Promise.all(
      ["ehrenfest", "golden-rule"].map(
        async (name) => (await rates({ task: "rate", model, method: name, temperature: 1 }))[0],
      ),
    );
    const { series } = await run({
      model,
      method,
      initial: { nuclei: { temperature: 1 } },
      time: { end: 12, step: 0.02, points: 4 },
      trajectories,
    });
    // The squared amplitudes drive the hops. Hops upward can be frustrated, so the share that has hopped lags them.
    const { mean, stderr } = series["amplitude.diabatic.1"] ?? series["population.diabatic.1"];
    const [slope, error] = [(mean[3] - mean[1]) / 8, Math.hypot(stderr[3], stderr[1]) / 8];
    expect(error).toBeLessThan(0.04 * classical);
    expect(Math.abs(slope - classical)).toBeLessThan(4 * error + 0.02 * classical);
    expect(Math.abs(slope - quantum)).toBeGreaterThan(10 * error);
  });
});

describe("what cannot be trusted is said", () => {
  const modes = [{ frequency: 1, huangRhys: 1 }];

  test("a rate between sharp lines, or past the range of numbers, is 0 with a bound", async () => {
    const { series, diagnostics } = await run(
      job({ modes }, golden(0.01), { energyGaps: [-1, -0.5, 50], temperature: 0.01 }),
    );
    expect(series.rate.mean.map(Math.sign)).toEqual([1, 0, 0]);
    expect(diagnostics.warnings).toEqual([
      expect.stringMatching(/energyGap -0.5, 50 a.u. the rate is too small to resolve/),
    ]);
  });

  test("an integrand that recurs earns a warning, and gives the rate of its first decay", async () => {
    const { series, diagnostics } = await run(
      job({ modes: [{ frequency: 0.01, reorganization: 1 }] }, "golden-rule", { temperature: 1 }),
    );
    expectClose([series.rate.mean[0] / SECOND], [0.01 ** 2 * Math.sqrt(Math.PI) * Math.exp(-0.25)], 1e-4);
    expect(diagnostics.warnings.join()).toMatch(/depends on where the integral stops/);
  });

  test.each([
    [
      job({ modes }, "golden-rule", { temperature: 0.1 }),
      /method.broadening: at temperature 0.1 a.u. the integrand does not die/,
    ],
    [job({ modes }, "marcus", { temperature: 0 }), /method.broadening/],
    [job({ modes }, "fssh", { temperature: 1 }), /time.end: is missing; fssh fits/],
    [job({ modes }, "marcus"), /temperatures: is missing/],
    [job({ modes }, "marcus", { temperatures: [1, -1] }), /must not be negative/],
    [job({ modes }, "marcus", { temperatures: [1, 2], energyGaps: [0] }), /takes one temperature/],
    [job({}, "marcus", { temperature: 1 }), /needs modes, a bath, or both/],
    [
      job({ modes: [{ frequency: 0, huangRhys: 1 }] }, "marcus", { temperature: 1 }),
      /modes\[0\].frequency: must be positive/,
    ],
    [job({ modes: [{ frequency: 1 }] }, "marcus", { temperature: 1 }), /either reorganization or huangRhys/],
    [{ task: "rate", model: "pyrazine", method: "marcus", temperature: 1 }, /constant coupling/],
  ])("%j is refused", async (given, message) => {
    await expect(run(given)).rejects.toThrow(message);
  });
});

test("rubrene's integrand sums to its rate, and the methods part by the high frequencies", async () => {
  const [quantum, classical] = await Promise.all(
    ["golden-rule", "ehrenfest"].map((name) =>
      run({
        task: "rate",
        model: "rubrene",
        method: { name, broadening: "20 cm-1" },
        temperature: "300 K",
        integrand: { end: "100 fs", points: 401 },
      }),
    ),
  );
  const area = (sum(quantum.tables.integrand.series.integrand.mean) - 0.5) * 0.25e-15 * SECOND;
  expectClose([2 * (12.1 / 219474.63) ** 2 * area * SECOND], quantum.series.rate.mean, 1e-3);
  const gap = (name) =>
    Math.max(
      ...quantum.tables.integrand.series[name].mean.map((value, point) =>
        Math.abs(value - classical.tables.integrand.series[name].mean[point]),
      ),
    );
  expect(gap("integrand.high")).toBeGreaterThan(10 * gap("integrand.low"));
});

test.each(["wasm", "ts"])("a strong, slow continuum costs the rate no digits, in the %s engine", async (engine) => {
  const model = {
    coupling: "20 cm-1",
    modes: [
      { frequency: "1500 cm-1", reorganization: "0.45 eV" },
      { frequency: "480.5 cm-1", reorganization: "0.02 eV" },
    ],
    bath: { density: "debye", reorganization: "0.75 eV", cutoff: "10 cm-1" },
  };
  const given = job(model, "golden-rule", { temperature: "296 K", energyGaps: ["-1 eV", "-0.5 eV"] });
  // Eq. 19 of Nan et al. 2010 along the real axis, by plain quadrature in NumPy.
  expectClose((await run(given, { engine })).series.rate.mean, [6.08231140358e10, 6.3979865555e9], 1e-8);
});
