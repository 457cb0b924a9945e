import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { run } from "../../dist/index.js";
import { liouville, root, scratchFolder } from "../support/cli.js";

const cwd = scratchFolder();
const examples = join(root, "examples");
const jobOf = (name) => parse(readFileSync(join(examples, `${name}.yaml`), "utf8"));

test.each(["modes-from-file", "density-from-file", "curves-from-file"])(
  "the result of %s holds its tables",
  async (name) => {
    const job = { ...jobOf(name), ...(name.startsWith("curves") ? {} : { trajectories: 20 }) };
    const before = structuredClone(job);
    const result = await run(job, { directory: examples });
    expect(job).toEqual(before);
    expect(JSON.stringify(result.job)).not.toContain('"file"');
    expect((await run(result.job)).series).toEqual(result.series);
  },
);

test("modes from a file give the same result as the same modes in the job", async () => {
  const job = { ...jobOf("vibronic"), trajectories: 20 };
  const fromFile = { ...job, model: { ...job.model, modes: { file: "vibronic-modes.csv" } } };
  expect((await run(fromFile, { directory: examples })).series).toEqual((await run(job)).series);
});

test("a table is found beside the job file, or in the working directory for standard input", () => {
  const path = join(examples, "curves-from-file.yaml");
  const input = Buffer.from(`\ufeff${readFileSync(path, "utf8").replaceAll("\n", "\r\n")}`, "utf16le");
  const beside = liouville(["run", path], { cwd });
  expect(beside.status).toBe(0);
  expect(liouville(["run", "-"], { cwd, input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("<stdin>:6:3: model.positions: curves.dat: cannot be read: no such file"),
  });
  writeFileSync(join(cwd, "curves.dat"), liouville(["example", "curves.dat"]).stdout);
  expect(liouville(["run", "-"], { cwd, input }).stdout).toBe(beside.stdout);
  expect(liouville(["run", "-", "--out", "curves.dat"], { cwd, input }).stderr).toContain(
    "is a table that the job reads",
  );
});

const file = { file: "t.csv" };
const curves = {
  task: "surfaces",
  model: { name: "tabulated", mass: 1, positions: file, potential: file },
  positions: [1],
};
const bath = { model: { name: "spin-boson", bath: { table: file } }, method: "ehrenfest" };
const start = { ...jobOf("vibronic"), initial: { nuclei: { kind: "point", position: file } } };

test.each([
  [curves, "x,V00\n0,1\n\n1,1\n1,1\n3,1", "model.positions: t.csv:5: the positions must all rise"],
  [curves, "x,V00,V01,V10,V11\n0,0,1,1,0\n1,0,1,2,0\n2,0,1,1,0\n3,0,1,1,0", "t.csv:3: the matrix is not symmetric"],
  [bath, "# J\nw (au),J (au)\n1,1\n2,-1", "model.bath.table: t.csv:4: must not be negative"],
  [start, "x\n1\n2\n3", "initial.nuclei.position: t.csv: "],
  [
    { ...bath, model: { name: "spin-boson", bath: { table: { ...file, colums: [] } } } },
    "",
    'table.colums: unknown field "colums"',
  ],
])("a fault that is found after reading names the table: %#", async (job, table, message) => {
  writeFileSync(join(cwd, "t.csv"), table);
  await expect(run(job, { directory: cwd })).rejects.toThrow(message);
});

test("a rate takes its modes, its density and its temperatures from files", async () => {
  const job = (modes, table, temperatures) => ({
    task: "rate",
    method: "marcus",
    temperatures,
    model: { name: "donor-acceptor", coupling: "10 cm-1", modes, bath: { table } },
  });
  writeFileSync(join(cwd, "t.csv"), "Freq. / cm⁻¹;S;J (meV);T (K)\n100;0,5;2;77\n1500;0,25;1;300");
  const inline = job(
    [
      { frequency: "100 cm-1", huangRhys: 0.5 },
      { frequency: "1500 cm-1", huangRhys: 0.25 },
    ],
    [
      ["100 cm-1", "2 meV"],
      ["1500 cm-1", "1 meV"],
    ],
    ["77 K", "300 K"],
  );
  const [found, expected] = [await run(job(file, file, file), { directory: cwd }), await run(inline)];
  expect([found.job, found.series]).toEqual([expected.job, expected.series]);
  writeFileSync(join(cwd, "t.csv"), "frequency (eV),S\n0.1,1\n0.2,-1");
  await expect(run(job(file, [[1, 1]], [1]), { directory: cwd })).rejects.toThrow(
    "t.csv:3: huangRhys: must not be negative",
  );
});

test("a job may have // comments, and names in any letter case", () => {
  const outputOf = (input) => liouville(["run", "-", "--format", "csv"], { input }).stdout;
  const clean = outputOf("task: surfaces\nmodel: tully-1\npositions: [0.5]");
  expect(clean).toContain("energy.0");
  expect(
    outputOf('// mine\n{\n  // scan\n  "task": " Surfaces ", "model": { "name": "TULLY-1" }, "positions": [0.5]\n}'),
  ).toBe(clean);
});
