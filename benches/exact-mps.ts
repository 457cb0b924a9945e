// `exact` for a few states and many modes.
import type { Job } from "liouville";
import seedrandom from "seedrandom";
import { figure, heading, row } from "./report.js";
import { onOneCore } from "./timing.js";

/** Like a molecule's linear model: gaps of 0.3 eV, and in each element of the matrix a few strong modes and many weak. */
function moleculeLike(states: number, modes: number): Job["model"] {
  const random = seedrandom(`${states} ${modes}`);
  const matrix = (entry: (i: number, j: number) => number): string[][] => {
    const values = Array.from({ length: states }, (_, i) => Array.from({ length: states }, (_, j) => entry(i, j)));
    return values.map((own, i) => own.map((_, j) => `${values[Math.min(i, j)][Math.max(i, j)]} eV`));
  };
  const mode = (): { frequency: string; coupling: string[][] } => {
    const frequency = 0.03 + 0.18 * random();
    const coupling = matrix((i, j) => (i === j ? 1 : 0.5) * frequency * (2 * random() - 1) ** 7);
    return { frequency: `${frequency} eV`, coupling };
  };
  const hamiltonian = matrix((i, j) => (i === j ? 0.3 * i : 0));
  return { name: "vibronic", hamiltonian, modes: Array.from({ length: modes }, mode) };
}

export async function exactMps(): Promise<void> {
  const shared = { method: { name: "exact", tolerance: 0.02 }, time: { end: "60 fs", points: 13 } } as const;
  const jobs: Record<string, Job> = {
    "pyrazine-24": { ...shared, model: "pyrazine-24" },
    "3 states, 30 modes": { ...shared, model: moleculeLike(3, 30), initial: { state: 2 } },
  };
  heading("Exact dynamics as a matrix product state, to 60 fs", ["job", "bond", "levels", "estimate", "seconds"]);
  for (const [name, job] of Object.entries(jobs)) {
    const { seconds, result } = await onOneCore(job);
    const { mps, errorEstimate = 0 } = result.diagnostics;
    row([name, `${mps?.bond}`, `${mps?.levels}`, figure(errorEstimate), figure(seconds)]);
  }
}
