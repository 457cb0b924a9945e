import { describe, expect, test } from "vitest";
import { scanCsv, scanWarnings } from "../../ts/formats/scan.js";
import { compare, run, scan } from "../../ts/index.js";
import { nodePlatform } from "../../ts/platform/node.js";
import { scanFigure } from "../../ts/plot/scan-figure.js";
import { beforeFiles, parsePath } from "../../ts/studies/changes.js";
import { scanOn } from "../../ts/studies/scan.js";

const ONE = { workers: 1 };
/** Without a bath, the population follows Rabi's formula. */
const RABI = {
  model: { name: "spin-boson", tunneling: 0.5, bath: { kondo: 0, modes: 1 } },
  method: "ehrenfest",
  time: { end: 2, step: 0.01, points: 5 },
  trajectories: 4,
};
const rabi = (bias, tunneling, time) => {
  const frequency = Math.hypot(bias, tunneling);
  return 1 - ((tunneling / frequency) * Math.sin(frequency * time)) ** 2;
};
const MARCUS = {
  task: "rate",
  model: { name: "donor-acceptor", coupling: "10 meV", modes: [{ frequency: "10 meV", reorganization: "0.5 eV" }] },
  method: "marcus",
  temperatures: ["300 K"],
};
const set = (job, field, value) => beforeFiles(job, [{ path: parsePath(field), value }]).job;

describe("a field is set", () => {
  test("in a copy, under a bare name, and where there is only a default", () => {
    const job = Object.freeze({ model: "pyrazine", method: "fssh" });
    expect(set(job, "method.frustrated", "reverse").method).toEqual({ name: "fssh", frustrated: "reverse" });
    expect(set(job, "model.energies[1]", "5 eV").model.energies).toEqual(["3.94 eV", "5 eV"]);
    expect(set(job, "initial.nuclei.beta", 2).initial).toEqual({ nuclei: { beta: 2 } });
    expect(set(RABI, "time.step", null).time).toEqual({ end: 2, points: 5 });
  });

  test.each([
    ["model.modes.1.frequency", /has 1 entries/],
    ["model.modes.frequency", /as in model.modes\[0\].frequency/],
    ["model.mods[0].frequency", /Did you mean "modes"/],
    ["model.coupling.re", /single value/],
    ["model..coupling", /no field's name/],
    ["__proto__.polluted", /__proto__/],
    ["constructor.prototype.polluted", /unknown field "constructor"/],
  ])("but not %s", async (field, message) => {
    await expect(scan(MARCUS, { [field]: [1, 2] })).rejects.toThrow(message);
    expect({}.polluted).toBeUndefined();
  });

  test("but not a constant that no formula uses", () => {
    const job = { model: { name: "custom", constants: { slope: 1 }, potential: [["slope * x + shift"]] } };
    expect(() => set(job, "model.constants.slop", 2)).toThrow('Did you mean "slope"');
    expect(set(job, "model.constants.shift", 2).model.constants).toEqual({ slope: 1, shift: 2 });
  });
});

test("a range with units gives Marcus's parabola", async () => {
  const { runs } = await scan(MARCUS, { "model.energyGap": { from: "-1 eV", to: 0, points: 5 } }, ONE);
  const gaps = [-1, -0.75, -0.5, -0.25, 0];
  expect(runs.map(({ values }) => values["model.energyGap"])).toEqual(gaps.map((gap) => `${gap} eV`));
  const rates = runs.map(({ result }) => result.series.rate.mean[0]);
  for (const [index, gap] of gaps.entries())
    expect(Math.log(rates[index] / rates[2])).toBeCloseTo(-((gap + 0.5) ** 2) / (2 * 0.025852), 3);
});

test.each([
  [{}, /one or two fields/],
  [{ seed: [] }, /must not be empty/],
  [{ seed: [1, NaN] }, /must not be NaN/],
  [{ "time.end": { from: 1, to: "2 fs", points: 2 } }, /give both their units/],
  [{ "time.end": { from: "1 K", to: "2 eV", points: 2 } }, /different things/],
  [{ "time.end": [1], time: [{}] }, /would undo/],
  [{ seed: { from: 0, to: 10_000, points: 10_001 } }, /limit of 10000/],
])("over %j is refused", (over, message) => expect(scan(RABI, over)).rejects.toThrow(message));

test("points side by side equal their runs, and one that fails costs no other", { tags: ["slow"] }, async () => {
  const job = { model: { name: "spin-boson", bath: { modes: 5 } }, time: { end: 1, points: 3 }, trajectories: 200 };
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction);
  const found = await scan(job, { method: ["fssh", "exact"], "time.end": [1, -1, 2] }, { workers: 2, onProgress });
  expect(found.fields).toEqual(["method", "time.end"]);
  for (const { values, result, error } of found.runs) {
    const [method, end] = Object.values(values);
    if (end < 0) expect(error).toEqual({ path: ["time", "end"], message: "time.end: must be positive, not -1" });
    else expect(result).toEqual(await run({ ...job, method, time: { end, points: 3 } }, ONE));
  }
  expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
});

test("a signal, or an error of onProgress, ends the whole scan", async () => {
  const [over, stop] = [{ "model.bias": [0, 1, 2] }, new AbortController()];
  const onProgress = () => stop.abort(new Error("enough"));
  await expect(scan(RABI, over, { ...ONE, signal: stop.signal, onProgress })).rejects.toThrow("enough");
  await expect(scan(RABI, over, { ...ONE, onProgress: () => JSON.parse("") })).rejects.toThrow(SyntaxError);
});

test("series are kept by name", async () => {
  const { runs } = await scan(RABI, { seed: [1] }, { ...ONE, series: ["population.diabatic.1"] });
  expect(Object.keys(runs[0].result.series)).toEqual(["population.diabatic.1"]);
  await expect(scan(RABI, { seed: [1, 2] }, { ...ONE, series: ["energi"] })).rejects.toThrow('mean "energy"');
});

test("each file is read once, and its entries and its name can be scanned", { tags: ["slow"] }, async () => {
  const read = [];
  const readFile = async (name) => {
    read.push(name);
    return Buffer.from(`frequency (meV),reorganization (eV)\n10,${name === "a.csv" ? 0.5 : 0.25}\n`);
  };
  const job = { ...MARCUS, model: { ...MARCUS.model, modes: { file: "a.csv" } } };
  const ratesOver = async (over) =>
    (await scanOn({ ...nodePlatform, readFile }, job, over, ONE)).runs.map(({ result }) => result.series.rate.mean[0]);
  const byName = await ratesOver({ "model.coupling": ["10 meV", "20 meV"], "model.modes.file": ["a.csv", "b.csv"] });
  expect(read).toEqual(["a.csv", "b.csv"]);
  expect(byName[2] / byName[0]).toBeCloseTo(4, 9);
  const byEntry = await ratesOver({ "model.modes[0].reorganization": ["0.5 eV", "0.25 eV"] });
  for (const [index, rate] of byEntry.entries()) expect(rate / byName[index]).toBeCloseTo(1, 9);
});

test("a field that changes nothing is warned of", async () => {
  const found = await scan(MARCUS, { seed: [1, 2], "model.coupling": ["10 meV", "20 meV"] }, ONE);
  expect(scanWarnings(found).filter((text) => text.includes("same numbers"))).toEqual([expect.stringMatching("seed")]);
});

describe("pictures and CSV", () => {
  test("one field gives a family and its ends, or the values at a point", async () => {
    const found = await scan(RABI, { "model.bias": [0, 0.5, "x", 1] }, ONE);
    const choice = { series: ["population.diabatic.0"] };
    const [family, ends] = scanFigure(found, choice).panels;
    expect(family.curves.map(({ label }) => label)).toEqual(["bias 0", "bias 0.5", "bias 1"]);
    const [middle] = scanFigure(found, { ...choice, at: "1.1" }).panels;
    for (const [index, bias] of [0, 0.5, 1].entries()) {
      expect(ends.curves[0].mean[index]).toBeCloseTo(rabi(bias, 0.5, 2), 3);
      expect(middle.curves[0].mean[index]).toBeCloseTo(rabi(bias, 0.5, 1), 3);
    }
    expect(() => scanFigure(found, { at: "3" })).toThrow(/beyond/);
    expect(() => scanFigure(found, { at: "1 eV" })).toThrow(/no point of the axis/);
    const lines = (await scanCsv(found)).trim().split("\n");
    expect(lines[0]).toMatch(/^model.bias,time \(a.u.\),.*,failure$/);
    expect(lines).toHaveLength(1 + 3 * 5 + 1);
  });

  test("two fields give a map", async () => {
    const found = await scan(RABI, { "model.bias": [0, 1], "model.tunneling": [0.2, 0.4, 0.6] }, ONE);
    const [{ x, y, values }] = scanFigure(found, {}).panels;
    const expected = x.values.flatMap((bias) => y.values.map((tunneling) => rabi(bias, tunneling, 2)));
    expect(values).toEqual(expected.map((value) => expect.closeTo(value, 3)));
  });

  test("with methods, each point is a comparison", { tags: ["slow"] }, async () => {
    const job = { ...RABI, model: { name: "spin-boson", bath: { modes: 2 } }, trajectories: 32 };
    const found = await scan(job, { "time.end": [1, 2] }, { ...ONE, methods: ["ehrenfest"] });
    const { ranking } = await compare(job, ["ehrenfest"], ONE);
    const [{ curves }] = scanFigure(found, {}).panels;
    expect(curves).toMatchObject([{ name: "ehrenfest", x: [1, 2], mean: [expect.any(Number), ranking[0].error] }]);
  });
});
