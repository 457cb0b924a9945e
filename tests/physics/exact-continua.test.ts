// @module-tag slow
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { expectCurves, integrate, range } from "../support/physics.js";
import { run } from "../support/run.js";

const method = { name: "exact", bath: "continuum" };

/** Each bath as a job gives it, with its density for the operator sigma_z. */
const BATHS = {
  ohmic: (strength, cutoff) => [
    { density: "ohmic", kondo: strength / cutoff, cutoff },
    (w) => (Math.PI / 2) * (strength / cutoff) * w * Math.exp(-w / cutoff),
  ],
  debye: (reorganization, cutoff) => [
    { density: "debye", reorganization, cutoff },
    (w) => ((reorganization / 2) * w * cutoff) / (w * w + cutoff * cutoff),
  ],
  brownian: (reorganization, frequency, damping = frequency / 4) => [
    { density: "brownian", reorganization, frequency, damping },
    (w) => ((reorganization / 2) * damping * frequency ** 2 * w) / ((w * w - frequency ** 2) ** 2 + (damping * w) ** 2),
  ],
  "critically damped": (strength, frequency) => BATHS.brownian(strength, frequency, 2 * frequency),
  tabulated: (strength, peak) => [
    {
      density: "table",
      table: [
        [0, 0],
        [peak, strength],
        [3 * peak, 0],
      ],
    },
    (w) => strength * Math.max(0, Math.min(w / peak, (3 - w / peak) / 2)),
  ],
  summed: (strength, frequency) => {
    const parts = [BATHS.debye(strength / 2, frequency / 2), BATHS.brownian(strength / 2, frequency)];
    return [parts.map(([bath]) => bath), (w) => parts[0][1](w) + parts[1][1](w)];
  },
};

const random = seedrandom("continua");
const cases = Object.keys(BATHS).flatMap((kind) =>
  range(2).map((warm) => [
    kind,
    warm ? 0.5 + 5 * random() : Number.POSITIVE_INFINITY,
    0.1 + 0.5 * random(),
    0.5 + 2 * random(),
  ]),
);

test.each(cases)(
  "the %s continuum at beta %s dephases two states within the estimate",
  async (kind, beta, strength, frequency) => {
    const [bath, density] = BATHS[kind](strength, frequency);
    const result = await run({
      model: { name: "spin-boson", bias: 0.5, tunneling: 0, bath },
      method,
      initial: {
        amplitudes: [1, 1],
        nuclei: { kind: "wigner", ...(Number.isFinite(beta) ? { beta } : { temperature: 0 }) },
      },
      time: { end: 8, points: 9 },
    });
    const exponent = (time) =>
      (8 / Math.PI) *
      integrate(
        (w) => (density(w) * (Math.sin((w * time) / 2) / w) ** 2) / Math.tanh((beta * w) / 2),
        1e-9,
        400,
        40_000,
      );
    const { errorEstimate } = result.diagnostics;
    expect(errorEstimate).toBeLessThanOrEqual(1e-3);
    expectCurves(
      result,
      { "coherence.0.1.re": (time) => (Math.exp(-exponent(time)) * Math.cos(time)) / 2 },
      { tolerance: errorEstimate },
    );
  },
);

test("a correlation function of complex operators is that of the bare states in a weak bath", async () => {
  const [beta, gap] = [1.5, 1];
  // Without a bias the states are the sum and the difference, and this operator lowers the upper into the lower.
  const lowering = [
    [0.5, -0.5],
    [0.5, -0.5],
  ];
  const result = await run({
    task: "correlation",
    model: { name: "spin-boson", bias: 0, tunneling: gap / 2, bath: { density: "ohmic", kondo: 0.004, cutoff: 2 } },
    method: "exact",
    a: lowering.map((row) => row.map((value) => ({ re: 0, im: 3 * value }))),
    b: [
      [0.5, 0.5],
      [-0.5, -0.5],
    ],
    beta,
    time: { end: 1.5, points: 4 },
  });
  const lower = 1 / (1 + Math.exp(-beta * gap));
  const curves = {
    "correlation.re": (time) => -3 * lower * Math.sin(gap * time),
    "correlation.im": (time) => 3 * lower * Math.cos(gap * time),
  };
  expectCurves(result, curves, { tolerance: 0.04 });
  expect(result.diagnostics.hierarchy.bath).toBe("continuum");
});
