// @module-tag slow
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { liouville, scratchFolder } from "../support/cli.js";
import { customModel } from "../support/physics.js";

const command = (name, job, ...flags) => liouville([name, "-", ...flags], { input: JSON.stringify(job) });
const explained = (job) => JSON.parse(command("explain", job, "--format=json").stdout);
const WAVENUMBERS = {
  model: { name: "spin-boson", bias: "50 cm-1", tunneling: "100 cm-1" },
  method: "ehrenfest",
  time: { end: "500 fs" },
};

test("marks each default, and gives it in laboratory units", () => {
  const { status, stdout } = command("explain", WAVENUMBERS);
  expect(status).toBe(0);
  // 315775 K to the hartree, over 25.
  expect(stdout).toMatch(/initial\.nuclei\.beta +25 +default +1\/kT at 12600 K\n/);
  expect(stdout).toMatch(/model\.tunneling +100 cm-1 +12\.4 meV\n/);
  expect(stdout).toMatch(/largest coupling .* 100 cm-1 +53\.1 fs +144 K\n/);
  expect(stdout).toContain("defaults are in reduced units");
  const { defaults } = explained(WAVENUMBERS);
  expect(defaults).toEqual(expect.arrayContaining(["task", "initial.nuclei.beta", "time.points"]));
  expect(defaults.filter((field) => /name|bias|end/.test(field))).toEqual([]);
});

test("says that a start without a temperature is cold", () => {
  expect(command("explain", { model: "pyrazine", method: "fssh" }).stdout).toContain("zero temperature");
});

test("says where units are reduced, and converts nothing there", () => {
  const { stdout } = command("explain", { model: "spin-boson", method: "ehrenfest" });
  expect(stdout).toContain("reduced units");
  expect(stdout).not.toMatch(/eV|fs/);
});

const SCAN = {
  task: "scattering",
  model: "tully-1",
  method: { name: "exact", tolerance: 0.01 },
  momenta: [8],
  boundary: 5,
  initial: { nuclei: { kind: "wavepacket", position: -3, width: 0.5 } },
};
/** Behind a wall, where the solver at fixed energies has nodes but no wave goes. */
const NOT_FINITE = customModel([["0.05 * exp(2 * x) + 1e-6 * sqrt(3 - x)"]]);
const brief = { time: { end: 1, points: 2 } };
test.each([
  ["trajectories", { model: "tully-1", method: "fssh", trajectories: 8, ...brief }],
  ["grid", { model: "tully-1", method: "exact", ...brief }],
  ["stationary", SCAN],
  ["grid", { ...SCAN, model: NOT_FINITE }],
  ["packets", { model: "tully-1", method: "gaussian-packets", ...brief }],
  ["hierarchy", { model: "spin-boson", method: "exact", ...brief }],
  ["levels", { model: { name: "piet-vibronic", bath: { modes: 0 } }, method: "exact", ...brief }],
  ["rates", { task: "rate", model: "rubrene", method: "marcus", temperature: "300 K" }],
  [undefined, { task: "surfaces", model: "tully-1", positions: [0] }],
])("names the solver %s, as the result does", (solver, job) => {
  expect(explained(job).solver).toBe(solver);
  expect(JSON.parse(command("run", job, "--format=json", "--workers=1").stdout).diagnostics.solver).toBe(solver);
});

test("counts the work of a run that would take years, without doing it", () => {
  const job = { model: "fmo", method: "ehrenfest", time: { end: "5 ns", step: "1 fs" }, trajectories: 1e8 };
  const { cost } = explained(job);
  expect(cost.trajectories).toBe(1e8);
  expect(cost.steps / 5e6).toBeCloseTo(1, 5);
  expect(command("explain", job).stdout).toMatch(/time +roughly \d+ years/);
});

test.each([
  ["a misspelt name", { model: "tully-1", method: "fsh" }],
  ["an obstacle", { model: "fmo", method: "gaussian-packets" }],
  ["too many steps", { model: "fmo", method: "ehrenfest", time: { end: "500 ns", step: "1 as" } }],
  ["too much work on a grid", { model: "tully-1", method: "exact", time: { end: "500000 ns" } }],
])("refuses %s as run does", (_, job) => {
  expect(command("explain", job)).toMatchObject({ status: 2, stdout: "", stderr: command("run", job).stderr });
});

test("reads tables beside the job, and summarises them", () => {
  const folder = scratchFolder();
  const rows = Array.from({ length: 500 }, (_, mode) => `${100 + mode},0.001`);
  writeFileSync(join(folder, "modes.csv"), ["frequency (cm-1),huangRhys", ...rows].join("\n"));
  const model = { name: "donor-acceptor", coupling: "1 meV", energyGap: "0.1 eV", modes: { file: "modes.csv" } };
  writeFileSync(
    join(folder, "job.json"),
    JSON.stringify({ task: "rate", model, method: "marcus", temperature: "300 K" }),
  );
  const { stdout, stderr } = liouville(["explain", join(folder, "job.json")]);
  expect(stdout, stderr).toMatch(/model\.modes\[\]\.frequency +500 values +12\.4 meV to 74\.3 meV\n/);
  expect(stdout.split("\n").length).toBeLessThan(40);
});
