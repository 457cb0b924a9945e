// The pictures of what a released version saved show those numbers.
import { expect, test } from "vitest";
import { PALETTE } from "../../ts/plot/index.js";
import { TASKS } from "../../ts/tasks/index.js";
import { pictureOf, saved } from "../support/svg.js";

/** The horizontal axis, and each panel's vertical one with its series. */
const EXPECTED = {
  dynamics: [
    "time (fs)",
    {
      "diabatic population": ["population.diabatic.0", "population.diabatic.1"],
      "adiabatic population": ["population.adiabatic.0", "population.adiabatic.1"],
      "diabatic coherence": ["coherence.0.1.re", "coherence.0.1.im"],
    },
  ],
  scattering: [
    "momentum (a.u.)",
    { probability: ["transmission.0", "transmission.1", "reflection.0", "reflection.1"] },
  ],
  surfaces: [
    "position (a.u.)",
    {
      "energy (hartree)": ["energy.0", "energy.1", "diabatic.0.0", "diabatic.1.1"],
      "|derivative coupling| (a.u.)": ["coupling.0.1"],
      "diabatic coupling (hartree)": ["diabatic.0.1"],
    },
  ],
  correlation: ["time (a.u.)", { "correlation (a.u.)": ["correlation.re", "correlation.im"] }],
  rate: ["energy gap (eV)", { "rate (s⁻¹)": ["rate"] }],
  absorption: ["energy (eV)", { "absorption (eV⁻¹)": ["absorption"] }],
  "pump-probe": ["delay (fs)", { "transient absorption signal": ["signal"] }],
  "free-energy": ["solvent polarization (e/Å)", { "free energy (kT)": ["freeEnergy"] }],
};

const withoutPower = (label) => label.replace(/10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+ ?/, "").replace(" ()", "");

/** To a hundredth of a pixel. */
function passesThrough({ x, y }, points, [across, up]) {
  const isNear = ({ read }, found, value) => Math.abs(found - value) <= Math.abs(read(150.01) - read(150));
  const isLevel = (found) => (y.isLog ? Math.abs(found / up - 1) < 1e-3 : isNear(y, found, up));
  return points.some((point) => isNear(x, point[0], across) && isLevel(point[1]));
}

function expectDrawn(panel, name, { values }, { mean, stderr }) {
  const { points, ink } = panel.lines.find((line) => line.name === name);
  expect(points).toHaveLength(values.length);
  const edges = panel.bands.filter(({ colour }) => colour === ink[0]).flatMap((band) => band.points);
  for (const [index, x] of values.entries()) {
    expect(passesThrough(panel, points, [x, mean[index]]), `${name} at ${x}`).toBe(true);
    if (stderr[index] === 0) continue;
    for (const edge of [mean[index] - stderr[index], mean[index] + stderr[index]]) {
      expect(passesThrough(panel, edges, [x, edge]), `the band of ${name} at ${x}`).toBe(true);
    }
  }
}

test.each(TASKS.map(({ name }) => name))("%s has its axes, units, curves, bands and legend", async (task) => {
  const result = saved(task);
  const [xLabel, expected] = EXPECTED[task];
  const { panels, keys, words } = await pictureOf(result);
  expect(words).toContain(task);
  for (const [index, [yLabel, names]] of Object.entries(expected).entries()) {
    const panel = panels[index];
    expect([panel.x.label, panel.y.label].map(withoutPower)).toEqual([xLabel, yLabel]);
    expect(panel.lines.map(({ name }) => name)).toEqual(names);
    for (const name of names) expectDrawn(panel, name, result.axis, result.series[name]);
    const noisy = names.filter((name) => result.series[name].stderr.some((error) => error > 0));
    expect(panel.bands).toHaveLength(noisy.length);
    expect(words.includes("± one standard error")).toBe(noisy.length > 0);
    expect(new Set(panel.lines.map(({ ink }) => String(ink))).size).toBe(names.length);
    for (const { name, ink } of panel.lines) {
      expect(PALETTE).toContain(ink[0]);
      if (names.length > 1) expect(keys.find((key) => key.name === name).ink).toEqual(ink);
    }
  }
});

test("no line bridges an empty bin of a free energy, and its histogram stands beside it", async () => {
  const [energy, density] = (await pictureOf(saved("free-energy"))).panels;
  expect(energy.lines[0].pieces).toBe(2);
  expect(density.y.label).toBe("probability density (per e/Å)");
  const steps = density.lines[0].points;
  const area = steps.slice(1).reduce((sum, [x, y], index) => sum + (x - steps[index][0]) * y, 0);
  expect(area).toBeCloseTo(1, 3);
});

test("the job's tables follow the main one, and can be chosen", async () => {
  const result = saved("dynamics");
  expect((await pictureOf(result)).words).toMatch(/density\.0, at time .* trajectory\.1/);
  const { panels } = await pictureOf(result, { table: "density", series: ["density.adiabatic"] });
  const { axis, series } = result.tables["density.0"];
  expect(panels).toHaveLength(1);
  expectDrawn(panels[0], "density.adiabatic.1", axis, series["density.adiabatic.1"]);
});

test("a comparison draws every method under the exact answer, with its error in the legend", async () => {
  const comparison = saved("comparison");
  const { panels, keys } = await pictureOf(comparison);
  expect(keys.map(({ label }) => label)).toEqual([
    "exact",
    "branching (0.00045)",
    "ehrenfest (0.00045)",
    "jfbts (jumps: 2) (0.075)",
  ]);
  expect(panels).toHaveLength(comparison.series.length);
  for (const [index, panel] of panels.entries()) {
    expect(panel.lines.at(-1)).toMatchObject({ name: "exact", ink: ["#000000", null] });
    for (const { name, ink } of panel.lines) expect(keys.find((key) => key.name === name).ink).toEqual(ink);
    for (const { method, result } of [comparison.reference, ...comparison.ranking]) {
      expectDrawn(panel, method, result.axis, result.series[comparison.series[index]]);
    }
  }
});

test("a comparison says when it has no exact answer, and refuses when it has nothing", async () => {
  const alone = { ...saved("comparison"), reference: undefined };
  expect((await pictureOf(alone)).words).toContain("There is no exact answer.");
  await expect(pictureOf({ ...alone, ranking: [] })).rejects.toThrow("no method finished");
});

test("a comparison does not magnify an empty channel", async () => {
  const result = saved("scattering");
  result.series["reflection.0"].mean = [1e-9, 2e-9];
  const series = ["transmission.0", "reflection.0"];
  const { panels } = await pictureOf({ series, reference: { method: "exact", result }, ranking: [] });
  expect(Number(panels[1].y.ticks.at(-1))).toBeGreaterThan(0.002);
  expect(panels[1].y.label).toBe("probability");
});
