// A quantised mode in the hierarchy, of which only the levels within reach are kept.
// @module-tag slow
import { expect, test } from "vitest";
import { expectSeries } from "../support/physics.js";
import { run } from "../support/run.js";

const method = { name: "exact", bath: "continuum", tolerance: 0.002 };
const innerMode = { reorganization: "300 cm-1" };
const pump = { frequency: "12300 cm-1", duration: "30 fs", strength: "72 cm-1" };
const thermal = (temperature, center) => ({ kind: "wigner", temperature, center });
const meansOf = ({ series }) =>
  Object.fromEntries(Object.entries(series).flatMap(([name, { mean }]) => (name === "energy" ? [] : [[name, mean]])));

test.each([
  { pulses: [pump, { ...pump, frequency: "12900 cm-1", center: "40 fs" }], time: { end: "150 fs", points: 4 } },
  { initial: { state: 1, nuclei: thermal("0 K", 1) }, time: { end: "200 fs", points: 4 } },
  { task: "pump-probe", pump, probe: { frequency: "11200 cm-1" }, delays: ["0 fs", "170 fs"] },
  { task: "pump-probe", pump, probe: { frequency: "13200 cm-1" }, delays: ["170 fs"] },
])("in a faint bath it is the wavefunction on all levels: %j", async (job) => {
  const model = { name: "piet-vibronic", innerMode };
  const found = await run({ ...job, method, model: { ...model, bath: { reorganization: "1e-4 cm-1" } } });
  expect(found.diagnostics.solver).toBe("hierarchy");
  const alone = await run({ ...job, method: "exact", model: { ...model, bath: { modes: 0 } } });
  expectSeries(found, { expect: meansOf(alone), tolerance: 5e-4 });
});

test("a mode that no state displaces leaves piet, also with the bath relaxed on the acceptor", async () => {
  const job = { method, initial: { state: 2, nuclei: thermal("300 K", 2) }, time: { end: "200 fs", points: 4 } };
  const found = await run({ ...job, model: { name: "piet-vibronic", innerMode: { reorganization: 0 } } });
  const bare = meansOf(await run({ ...job, model: "piet" }));
  expect(Object.keys(found.series)).toEqual([0, 1, 2].map((state) => `population.diabatic.${state}`));
  expect(bare["population.diabatic.1"].at(-1)).toBeGreaterThan(0.05);
  expectSeries(found, { expect: { "population.diabatic.1": bare["population.diabatic.1"] }, tolerance: 1e-3 });
});

test("too many levels within reach are refused", () => {
  const model = { name: "piet-vibronic", innerMode: { frequency: "10 cm-1", levels: [40, 40, 40] } };
  return expect(run({ model, method, pulses: [{}] })).rejects.toThrow(/at most 100 levels in a bath.*reaches 120/);
});
