// Solves the problems of one job in turn, as one piece of work.
import type { Diagnostics } from "../job/result.js";
import type { Estimates } from "../problem/estimates.js";
import type { Problem } from "../problem/problem.js";
import type { Solver } from "../solvers/solver.js";
import type { Context } from "../workers/context.js";
import { ShardFinished } from "../workers/shard.js";

/** Between the seeds of a job's problems, whose errors are thus independent. */
const SEED_STRIDE = 2 ** 40;

export async function solveEach(solver: Solver, problems: Problem[], context: Context): Promise<Estimates[]> {
  const { ledger, seed } = context;
  const all: Estimates[] = [];
  for (const [index, problem] of problems.entries()) {
    const own: Context = {
      ...context,
      ledger: index === 0 ? ledger : ledger.part(`problem.${index}`),
      seed: (seed + index * SEED_STRIDE) % 2 ** 53,
      report: (fraction) => context.report((index + fraction) / problems.length),
    };
    // A shard does its share of every problem.
    const estimates = await solver.solve(problem, own).catch((error) => {
      if (!(error instanceof ShardFinished)) throw error;
    });
    if (estimates) all.push(estimates);
  }
  if (all.length < problems.length) throw new ShardFinished();
  return all;
}

const SUMMED = ["trajectories", "hops", "frustratedHops", "unfinished", "evaporated"] as const;
const LARGEST = ["maxEnergyDrift", "maxNormError", "errorEstimate", "zeroBound"] as const;

/** The diagnostics of several problems as one: counts add up, errors are the largest, and sizes are the last one's. */
export function jointDiagnostics(all: Estimates[]): Diagnostics {
  const each = all.map(({ diagnostics }) => diagnostics);
  const joint: Diagnostics = Object.assign({}, ...each);
  const values = (field: (typeof SUMMED | typeof LARGEST)[number] | "step"): number[] =>
    each.flatMap((own) => own[field] ?? []);
  for (const field of SUMMED) if (field in joint) joint[field] = values(field).reduce((sum, value) => sum + value, 0);
  for (const field of LARGEST) if (joint[field] !== undefined) joint[field] = Math.max(...values(field));
  if (joint.step !== undefined) joint.step = Math.min(...values("step"));
  // A warning that an earlier problem gave, if with other figures, is not repeated.
  const wording = (warning: string): string => warning.replace(/(?<=^|\s)-?\d[\d.e+-]*/g, "");
  const [said, warnings] = [new Set<string>(), [] as string[]];
  for (const own of each) {
    warnings.push(...own.warnings.filter((warning) => !said.has(wording(warning))));
    for (const warning of own.warnings) said.add(wording(warning));
  }
  return { ...joint, warnings };
}
