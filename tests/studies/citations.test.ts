import { expect, test } from "vitest";
import { METHOD_SOURCES, MODEL_SOURCES } from "../../ts/citations/index.js";
import { toTable } from "../../ts/cli/table.js";
import { RATE_METHODS } from "../../ts/methods/rates.js";
import { MODELS } from "../../ts/models/index.js";
import { run } from "../support/run.js";

const JOB = { model: "tully-1", time: { end: 20, points: 2 }, trajectories: 16 };
const usesIn = ({ citations }) => Object.fromEntries(citations.map(({ name, for: uses }) => [name, uses]));

test("every method and model says what to cite for it", () => {
  expect(RATE_METHODS.methods.map(({ name }) => name).filter((name) => !METHOD_SOURCES[name])).toEqual([]);
  expect(MODELS.map(({ name }) => name).filter((name) => !MODEL_SOURCES[name])).toEqual([]);
});

test("a result cites its method, options, model and sampling, each work once", async () => {
  const result = await run({ ...JOB, method: { name: "fssh", decoherence: "energy-based" } });
  expect(usesIn(result)).toMatchObject({
    "Tully 1990": ["method fssh", "model tully-1"],
    "Granucci and Persico 2007": ["decoherence energy-based"],
    "Joe and Kuo 2008": ["quasi-random sampling"],
  });
  expect(result.citations[0].reference).toContain("J. Chem. Phys. 93, 1061 (1990)");
  expect(toTable(result, 160)).toMatch(/^cite: Tully 1990; /m);
  expect(toTable({ ...result, citations: undefined }, 160)).not.toContain("cite:");
});

test("a result cites only what was used", async () => {
  expect(usesIn(await run({ ...JOB, method: "exact" }))).toEqual({
    "Feit et al. 1982": ["solver grid"],
    "Tully 1990": ["model tully-1"],
  });
  const plain = await run({ ...JOB, method: "ehrenfest", sampling: "random" });
  expect(Object.keys(usesIn(plain))).toEqual(["Ehrenfest 1927", "Tully 1990"]);
  const model = { name: "custom", coordinates: { x: { mass: 1 } }, potential: [["x^2"]] };
  expect(await run({ task: "surfaces", model, positions: [0] })).not.toHaveProperty("citations");
});
