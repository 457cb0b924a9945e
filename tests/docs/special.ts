// The blocks that do not run as they stand. Each entry holds for the blocks of its `page` that contain `has`.
//
//   notRun    why the block does not run here, or which test runs it; with `lines`, only those lines are left out
//   smaller   texts to replace, to keep the run short
//   rest      what a fragment of YAML needs to be a job
//   files     what the block reads
//   globals   what a script takes for granted
//   saveAs     the block is this file, which others on the page read
//   status    the exit status, if not 0

import { readFileSync } from "node:fs";
import { run } from "../../ts/index.js";

const examples = (...names) =>
  Object.fromEntries(
    names.map((name) => [name, readFileSync(new URL(`../../examples/${name}`, import.meta.url), "utf8")]),
  );

const IN_INSTALL_TEST = "tests/package/install.test.ts runs it";
const RATE = { task: "rate", method: "marcus", temperature: "300 K" };

const MODES = new File(["frequency (eV),coupling.0.1 (eV)\n0.118,0.262\n"], "modes.csv");
/** The scripts for pages run in Node; tests/browser has the same calls in Chromium. */
const IN_A_PAGE = { document: { querySelector: () => ({ files: [MODES] }) }, run };

export const SPECIAL = [
  { page: "README.md", has: "> molecule.yaml", smaller: { "40 fs, points: 41": "1 fs, points: 2" } },
  { page: "README.md", has: "npm start", notRun: `${IN_INSTALL_TEST}, and npm test is this suite` },
  { page: "README.md", has: "npm install", notRun: IN_INSTALL_TEST, lines: /^npm install .*/m },
  { page: "docs/tutorial.md", has: "npm install", notRun: IN_INSTALL_TEST, lines: /^npm .*/gm },
  {
    page: "docs/tutorial.md",
    has: "method: fssh",
    saveAs: "job.yaml",
    smaller: { "120 fs, points: 61": "20 fs, points: 3" },
  },
  { page: "docs/tutorial.md", has: "trajectories=40,4000", smaller: { "40,4000": "4,16" } },
  {
    page: "docs/tutorial.md",
    has: '--set "time.step=2 fs"',
    smaller: { "--set": "--set trajectories=1000 --set 'time={ end: 120 fs, points: 61 }' --set" },
    status: 3,
  },
  {
    page: "docs/tutorial.md",
    has: "file: butatriene.op",
    saveAs: "molecule.yaml",
    smaller: { "40 fs, points: 41": "1 fs, points: 2" },
  },
  { page: "docs/tutorial.md", has: "task: absorption", saveAs: "spectrum.yaml", smaller: { "0.04 eV": "0.3 eV" } },
  { page: "docs/accuracy.md", has: "# tully-1", rest: () => ({ method: "ehrenfest" }) },
  { page: "docs/api.md", has: "await compare(", smaller: { '"50 fs" }': '"2 fs" }, trajectories: 16' } },
  { page: "docs/browser.md", has: "document.querySelector", globals: IN_A_PAGE },
  {
    page: "docs/browser.md",
    has: "importmap",
    notRun: "it needs a browser; tests/package/tarball.test.ts loads such a page",
  },
  { page: "docs/compare.md", has: "| liouville check -", status: 3 },
  { page: "docs/development.md", has: "npx vitest", notRun: "it runs a part of this suite" },
  { page: "docs/extending.md", has: "export const", notRun: "tests/docs/extending.test.ts runs it" },
  { page: "docs/molecules.md", has: "file: crossing.op", files: examples("crossing.op") },
  { page: "docs/molecules.md", has: "anion.molden", files: examples("neutral.molden", "anion.molden") },
  { page: "docs/molecules.md", has: "large.fchk", files: { "large.fchk": "Atomic numbers  I  N= 2\n 1 1\n" } },
  { page: "docs/molecules.md", has: "liouville import crossing.op", files: examples("crossing.op") },
  { page: "docs/molecules.md", has: "file: LVC.template", files: examples("LVC.template", "V0.txt") },
  { page: "docs/files.md", has: "name: vibronic", rest: () => ({ method: "ehrenfest", time: { end: "5 fs" } }) },
  {
    page: "docs/files.md",
    has: "trimer.dat",
    rest: () => ({ method: "ehrenfest", time: { end: "5 fs" }, trajectories: 4 }),
    files: { "trimer.dat": "12400\n-95 12520\n8.5 42 12250\n" },
  },
  {
    page: "docs/files.md",
    has: "adiabatic-curves.dat",
    rest: () => ({ task: "surfaces", positions: [1] }),
    files: { "adiabatic-curves.dat": "R E0 E1 d01\n0 0 1 0.1\n1 0 1 -0.1\n2 0 1 0.1\n3 0 1 0.1\n" },
  },
  {
    page: "docs/files.md",
    has: "ground.dat",
    rest: ({ energies, couplings }) => ({
      task: "surfaces",
      positions: [1],
      model: { name: "tabulated", mass: 1, positions: [0, 1, 2, 3], energies, couplings },
      energies: undefined,
      couplings: undefined,
    }),
    files: {
      "ground.dat": "R E\n0 0\n1 0\n2 0\n3 0\n",
      "excited.dat": "R E\n0 1\n1 1\n2 1\n3 1\n",
      "nac.dat": "R d\n0 0.1\n1 0.1\n2 0.1\n3 0.1\n",
    },
  },
  { page: "docs/files.md", has: "mode,frequency", saveAs: "vibronic-modes.csv" },
  {
    page: "docs/files.md",
    has: "fort.12",
    rest: ({ modes }) => ({ ...RATE, model: { name: "donor-acceptor", coupling: "5 meV", modes }, modes: undefined }),
    files: { "fort.12": "1  120.0  0.5\n2  1500.0  0.25\n" },
  },
  {
    page: "docs/jobs.md",
    has: "yaml-language-server",
    notRun: "a comment for editors; tests/api holds the schema's path",
  },
  { page: "docs/python.md", has: "pip install", notRun: "it installs; pytest builds and installs the wheel" },
  { page: "docs/long-runs.md", has: "sbatch", notRun: "it needs Slurm; tests/slurm runs it" },
  { page: "docs/long-runs.md", has: "#SBATCH", notRun: "it needs Slurm; tests/slurm runs it" },
  { page: "docs/long-runs.md", has: "mpirun", notRun: "tests/long-runs/shards.test.ts runs such a line" },
  {
    page: "docs/playground.md",
    has: "npm run web",
    notRun: "it serves until stopped; tests/web builds and uses the site",
  },
  {
    page: "docs/nanocluster.md",
    has: "molecules: 9",
    smaller: { "molecules: 9": "molecules: 2, equilibration: 20 fs", "50 ps": "40 fs", "points: 251": "points: 3" },
  },
  {
    page: "docs/nanocluster.md",
    has: "task: free-energy",
    smaller: { nanocluster: "{ name: nanocluster, molecules: 2, equilibration: 20 fs }", "50 ps": "100 fs" },
  },
];
