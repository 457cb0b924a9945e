// The papers' figures as numbers.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { paperFigure, readPaper, runFigures } from "../../ts/papers/index.js";
import { root } from "./cli.js";
import { run } from "./run.js";

export const directory = join(root, "examples/papers");
export const paperNamed = (name) => readPaper(readFileSync(join(directory, `${name}.yaml`), "utf8"));

const done = new Map();

/**
 * Computes one figure, with at most `trajectories` in a run, and with `change(job)` in place of each job. Gives its
 * `panels`, `curve(label, panel)` with `x`, `mean` and `stderr`, and `result(run)`.
 */
export async function computed(name, id, { trajectories, change } = {}) {
  const paper = typeof name === "string" ? paperNamed(name) : name;
  const figure = paper.figures.find((own) => own.id === id);
  const once = (job) => {
    const key = JSON.stringify(job);
    return done.get(key) ?? done.set(key, run(job, { directory })).get(key);
  };
  const { value } = await runFigures([figure], { trajectories, run: (job) => once(change?.(job) ?? job) }).next();
  const { panels } = paperFigure(paper, figure, value.runs);
  const curve = (label, panel = 0) => {
    expect(panels[panel].curves.map((own) => own.label)).toContain(label);
    return panels[panel].curves.find((own) => own.label === label);
  };
  return { panels, curve, result: (own) => value.runs.find((each) => each.name === own).results[0] };
}

/** The largest difference between two curves, at the points of the first up to `end`, which the second has too. */
export function largestGap(one, other, end = Infinity) {
  const at = (x) => other.mean[other.x.findIndex((own) => Math.abs(own - x) <= 1e-9 * Math.abs(x))];
  return Math.max(...one.x.flatMap((x, point) => (x <= end ? Math.abs(one.mean[point] - at(x)) : [])));
}
