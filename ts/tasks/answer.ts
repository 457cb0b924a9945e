// The one way from a job to its findings: job, problem, estimates, findings.
import type { Engine } from "../engine/engine.js";
import { PotentialFault } from "../engine/potential.js";
import { brief, JobError } from "../job/errors.js";
import { buildNamed } from "../job/fields.js";
import { type JobQuantity, quantitiesOf } from "../job/quantities.js";
import type { Sampling } from "../job/result.js";
import { inUnits } from "../job/result-units.js";
import type { Method } from "../methods/method.js";
import { tableReorganizations } from "../models/bath-tables.js";
import { MODELS } from "../models/index.js";
import type { Model } from "../models/model.js";
import type { Problem } from "../problem/problem.js";
import { type Scales, scalesOf } from "../problem/scales.js";
import { reviewJob } from "../review/index.js";
import { reviewResult } from "../review/result.js";
import { withCompressedBaths } from "../solvers/compression/index.js";
import type { Context } from "../workers/context.js";
import { checkJob, type Job, taskOf } from "./index.js";
import { inRounds, type RoundsContext } from "./rounds.js";
import { solveEach } from "./solve-each.js";
import type { TargetError } from "./target-error.js";
import type { Findings, Question, Task } from "./task.js";

/** The fields that are read for every task. */
interface CommonJob {
  model: { name: string };
  method: { name: string };
  trajectories?: number;
  sampling?: Sampling;
  targetError?: TargetError;
  seed?: number;
  compressBaths?: boolean;
  units?: Parameters<typeof inUnits>[1];
}

export interface CheckedJob {
  task: Task;
  job: CommonJob & Record<string, unknown>;
  /** The job as it came, which tells a default from a choice. */
  written: unknown;
}

/** A question with the method that can answer it, or the findings of a task that needs none. */
export type Posed = { model: Model; quantities: JobQuantity[]; scales: Scales; warnings: string[] } & (
  | { question: Question; problems: Problem[]; method: Method }
  | { findings: Findings }
);

export function checked(input: unknown): CheckedJob {
  const task = taskOf(input);
  return { task, job: checkJob(input, task) as CheckedJob["job"], written: input };
}

/** Turns a potential that is not finite into an error of the job. */
function explained(error: unknown, model: Model): unknown {
  if (!(error instanceof PotentialFault)) return error;
  const explanation = error.positions.every(Number.isFinite) ? model.explainFault?.(error.positions) : undefined;
  const place = error.positions.slice(0, 6).map(brief).join(", ");
  const { path, reason } = explanation ?? {
    path: ["time", "step"],
    reason: `the nuclei ran away to ${place}; shorten the step or the time, and check that the potential is bounded below`,
  };
  return new JobError(path, error.hint ? `${reason}. ${error.hint}` : reason);
}

/** What was doubtful about a job is often why it failed. */
export function withWarnings(error: unknown, warnings: string[]): unknown {
  if (!(error instanceof JobError) || warnings.length === 0) return error;
  const reason = error.reason.replace(/(?<![.?])$/, ".");
  return new JobError(error.path, [reason, ...warnings].join(" Warning: "));
}

/** All that comes before any work. It throws a `JobError` for a fault of the job, and for the method's obstacle. */
export function pose({ task, job, written }: CheckedJob, engine: Engine): Posed {
  const model = buildNamed(MODELS, job.model, engine);
  try {
    const method = task.methods && buildNamed(task.methods.methods, job.method, model);
    const posed = task.pose(job, { model, engine, basis: method?.basis });
    const question = "problem" in posed ? posed : undefined;
    const quantities = quantitiesOf(task.schema, posed.job, written, model.plainUnits);
    const problems = [question?.problem ?? []].flat();
    const scales = scalesOf(model, engine, problems[0]?.start);
    const subject = { job: posed.job, written, model, quantities, scales, engine, method, problem: problems[0] };
    const warnings = [...(model.warnings ?? []), ...reviewJob(subject), ...(question?.warnings ?? [])];
    if (!(method && question)) return { model, quantities, scales, warnings, findings: posed as Findings };
    const obstacle = problems.map((problem) => method.obstacle(problem)).find(Boolean);
    if (obstacle) throw withWarnings(new JobError(obstacle.path, obstacle.reason), warnings);
    const solver = method.compressible && job.compressBaths ? withCompressedBaths(method) : method;
    return { model, quantities, scales, warnings, question, problems, method: solver };
  } catch (error) {
    throw explained(error, model);
  }
}

function finished(findings: Findings, { units, model }: CommonJob, { plainUnits }: Model): Findings<Job> {
  const reorganization = tableReorganizations(model, plainUnits);
  if (reorganization.length > 0) findings.diagnostics.reorganization = reorganization;
  const tables = Object.entries(findings.tables ?? {}).map(([name, table]) => [name, inUnits(table, units)]);
  const converted = inUnits({ ...findings, ...(findings.tables && { tables: Object.fromEntries(tables) }) }, units);
  reviewResult(converted, converted.diagnostics);
  const { sampling } = converted.diagnostics;
  return { ...converted, job: { ...(converted.job as Job), ...(sampling && { sampling }) } } as Findings<Job>;
}

export async function answer(given: CheckedJob, context: Omit<RoundsContext<Job>, "seed">): Promise<Findings<Job>> {
  const [{ job }, posed] = [given, pose(given, context.pool.engine)];
  context.ledger.sampling ??= job.sampling;
  const once = async (round: Context): Promise<Findings<Job>> => {
    if ("findings" in posed) {
      const { diagnostics } = posed.findings;
      const warnings = [...posed.warnings, ...diagnostics.warnings];
      return finished({ ...posed.findings, diagnostics: { ...diagnostics, warnings } }, job, posed.model);
    }
    const { model, question, problems, method } = posed;
    const estimates = await solveEach(method, problems, round).catch((error) => {
      throw explained(error, model);
    });
    estimates[0].diagnostics.warnings.unshift(...posed.warnings);
    return finished(question.report(...estimates), job, model);
  };
  return inRounds(job, once, { ...context, seed: job.seed ?? 0 }).catch((error) => {
    throw withWarnings(error, posed.warnings);
  });
}
