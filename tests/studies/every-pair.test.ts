// Every method on every kind of model and task. docs/pairs.md says what must run; all else must be refused.
// @module-tag slow
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { JobError } from "../../ts/index.js";
import { METHODS } from "../../ts/methods/index.js";
import { CLOSED_FORMS } from "../../ts/methods/rates.js";
import { MODELS } from "../../ts/models/index.js";
import { TASKS } from "../../ts/tasks/index.js";
import { root } from "../support/cli.js";
import { run } from "../support/run.js";

const names = (table) => table.map(({ name }) => name);
const example = (name) => parse(readFileSync(join(root, `examples/${name}.yaml`), "utf8"));

/** Models of a kind that is there already. */
const REPEATS = [
  "tully-2",
  "tully-3",
  "dumbbell",
  "double-arch",
  "dual-crossing",
  "pcet",
  "rubrene",
  "sexithiophene",
  "pyrazine-24",
  "butatriene",
];
const packet = (position, momentum, width) => ({ nuclei: { kind: "wavepacket", position, momentum, width } });
const wigner = (beta) => ({ nuclei: { kind: "wigner", beta } });
const lit = (name) => ({
  model: {
    ...example(name).model,
    dipole: [
      [0, 1],
      [1, 0],
    ],
  },
  rotatingWave: false,
});
const fewModes = { bath: { modes: 4 } };

/** What replaces the model and the start of an example. `end` is 20 a.u. unless given. */
const SMALL = {
  custom: lit("custom"),
  tabulated: lit("tabulated"),
  vibronic: lit("vibronic"),
  "tully-1": { initial: packet(-3, 20, 0.5), scattering: { boundary: 4, time: { step: 10 } } },
  "spin-boson": { model: { name: "spin-boson", ...fewModes }, initial: wigner(25), end: 0.4 },
  "quartic-oscillator": { end: 0.4 },
  fmo: { model: { name: "fmo", ...fewModes, dipoles: Array(7).fill([0, 0, 1]) } },
  holstein: { model: { name: "holstein", sites: 8 }, end: 0.4 },
  "single-crossing": { end: 2 },
  pyrazine: { initial: wigner() },
  "pyrazine-4": { initial: wigner() },
  "donor-acceptor": { initial: wigner(1000) },
  nanocluster: { model: { name: "nanocluster", molecules: 2, equilibration: "20 fs" } },
  "double-proton": { scattering: { boundary: 0.3 } },
  piet: { model: { name: "piet", ...fewModes } },
  "piet-vibronic": {
    states: 6,
    model: { name: "piet-vibronic", innerMode: { treatment: "quantum", levels: [2, 2, 2] }, bath: { modes: 0 } },
  },
  friction: { end: 0.4 },
};
const OPTIONS = {
  exact: { tolerance: 0.1 },
  "gaussian-packets": { tolerance: 0.05 },
  "virtual-wavepacket": { width: 1 },
};
const systems = [...names(MODELS).filter((name) => !REPEATS.includes(name)), "friction"];

function jobOf(system, task, method) {
  const { model, initial, end = 20, scattering, rotatingWave } = { ...example(system), ...SMALL[system] };
  const time = { end, step: end / 4, points: 3 };
  const moving = { method, initial, trajectories: 8 };
  const fields = {
    dynamics: { ...moving, time },
    pulsed: { ...moving, rotatingWave, task: "dynamics", time: { ...time, step: end / 16 }, pulses: [pulse(end)] },
    scattering: { ...moving, momenta: [20], boundary: 6, time: { end, step: end / 4 }, ...scattering },
    surfaces: { positions: [0.1] },
    correlation: { method, trajectories: 8, time, beta: 2 / end, a: projector(system), b: projector(system) },
    rate: { method: { name: method, broadening: "100 cm-1" }, temperature: "300 K" },
    fitted: {
      task: "rate",
      method: method === "ehrenfest" ? { name: method, fit: true } : method,
      trajectories: 8,
      temperature: "77 K",
      time: { ...time, points: 10 },
    },
    "pump-probe": {
      ...moving,
      rotatingWave,
      pump: pulse(end),
      probe: pulse(end),
      delays: [0],
      time: { step: end / 16 },
    },
    absorption: {
      ...moving,
      initial: { ...initial, state: 0, basis: "diabatic" },
      time,
      energies: [0.06],
      broadening: 4 / end,
    },
    "free-energy": { ...moving, time, coordinate: "polarization" },
  };
  expect(Object.keys(fields)).toContain(task);
  return JSON.parse(JSON.stringify({ task, model, ...fields[task] }));
}

function pulse(end) {
  return { frequency: 0.06, duration: end / 4, strength: 1e-4 };
}

const STATES = new Map();

function projector(system) {
  const states = [...Array(SMALL[system]?.states ?? STATES.get(system) ?? 2).keys()];
  return states.map((row) => states.map((column) => Number(row + column === 0)));
}

function expectSound({ axis, series, tables = {}, diagnostics }) {
  const columns = [{ series }, ...Object.values(tables)].flatMap((table) => Object.values(table.series));
  const numbers = columns.flatMap(({ mean, stderr }) => [...mean, ...stderr]);
  expect(columns.filter(({ unit }) => typeof unit !== "string")).toEqual([]);
  expect(numbers.length).toBeGreaterThan(0);
  expect(
    [...numbers, ...Object.values(diagnostics).filter((value) => typeof value === "number")].filter(
      (value) => !Number.isFinite(value),
    ),
  ).toEqual([]);
  for (const { mean } of Object.values(series)) expect(mean).toHaveLength(axis.values.length);
}

const rowsAfter = (heading) =>
  readFileSync(join(root, "docs/pairs.md"), "utf8")
    .split(`## ${heading}\n`)[1]
    .split("\n## ")[0]
    .match(/^\|.*/gm)
    .map((line) => line.split("|").slice(1, -1));
const codesIn = (cell) => cell.match(/(?<=`)[\w-]+(?=`)/g) ?? [];
const methodsOf = (task) => (task === "surfaces" ? ["none"] : names(task === "rate" ? CLOSED_FORMS : METHODS));

/** What the manual promises for each task and model. */
const promised = rowsAfter("By model")
  .slice(2)
  .flatMap(([label, models, cell]) => {
    const task = label.includes("pulses") ? "pulsed" : label.includes("fit") ? "fitted" : codesIn(label)[0];
    const listed = codesIn(cell);
    const methods = /all|needs none/.test(cell) ? methodsOf(task).filter((name) => !listed.includes(name)) : listed;
    return codesIn(models).map((system) => ({ task, system, methods }));
  });

test.each(systems)(
  "on %s, all runs that the manual promises, and the rest is refused with a reason",
  async (system) => {
    for (const task of [...names(TASKS), "pulsed", "fitted"]) {
      const working = [];
      for (const method of methodsOf(task)) {
        const job = jobOf(system, task, method in OPTIONS ? { name: method, ...OPTIONS[method] } : method);
        const outcome = await run(job, { workers: 1 }).catch((error) => error);
        const place = `${method} in ${JSON.stringify(job)}`;
        if (outcome instanceof Error) {
          expect.soft(outcome, place).toBeInstanceOf(JobError);
          // These would be a failure that looks like a refusal, or a mistake in this test.
          expect.soft(outcome.message, place).not.toMatch(/^time\.step|ran away|diverged|unknown|undefined|NaN/);
          expect.soft(outcome.path?.length ?? 0, place).toBeGreaterThan(0);
          continue;
        }
        expectSound(outcome);
        working.push(method);
        const states = Object.keys(outcome.series).filter((name) => name.startsWith("population.diabatic.")).length;
        if (states > 0) STATES.set(system, states);
      }
      const rowOf = (own) => promised.find((row) => row.task === own && row.system === system);
      const { methods = [] } = rowOf(task === "fitted" && rowOf(task) ? "dynamics" : task) ?? {};
      expect.soft(working.toSorted(), `${task} on ${system}`).toEqual(methods.toSorted());
    }
  },
);

test("the manual's table by task sums up its table by model, and has every method", () => {
  const [header, , ...rows] = rowsAfter("By task");
  const tasks = header.slice(1).map((label) => (label.includes("pulses") ? "pulsed" : codesIn(label)[0]));
  expect(rows.map(([cell]) => codesIn(cell)[0])).toEqual(names(METHODS));
  for (const [cell, ...marks] of rows) {
    const runs = (task) => promised.some((row) => row.task === task && row.methods.includes(codesIn(cell)[0]));
    expect(
      marks.map((mark) => mark.trim() === "yes"),
      cell,
    ).toEqual(tasks.map(runs));
  }
  expect(promised.map(({ system }) => system).filter((system) => !systems.includes(system))).toEqual([]);
});
