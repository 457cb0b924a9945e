import * as z from "zod";
import { check } from "../job/check.js";
import { choice } from "../job/fields.js";
import { correlation } from "./correlation/index.js";
import { dynamics } from "./dynamics/index.js";
import { freeEnergy } from "./free-energy.js";
import { pumpProbe } from "./pump-probe.js";
import { rate } from "./rate/index.js";
import { scattering } from "./scattering.js";
import { surfaces } from "./surfaces.js";
import type { Context, Findings, Task } from "./task.js";

export const TASKS = [dynamics, scattering, surfaces, correlation, rate, pumpProbe, freeEnergy] as const;

/** What to calculate: the same plain object as a YAML or JSON job file. */
export type Job = z.input<(typeof TASKS)[number]["schema"]>;

const taskName = z.object({
  task: choice(
    "task",
    TASKS.map(({ name }) => name),
  ).default(dynamics.name),
});

/** Checks a job's fields at once, and gives the function that carries it out. */
export function prepare(input: unknown): (context: Context) => Promise<Findings<Job>> {
  const { task: name } = check(taskName, input);
  const task = TASKS.find((candidate) => candidate.name === name) as Task;
  const job = check(task.schema, input);
  return (context) => task.run(job, context) as Promise<Findings<Job>>;
}

export function jobJsonSchema(): object {
  const job = z.union(TASKS.map(({ schema, summary }) => schema.describe(summary)));
  return { title: "A liouville job", ...z.toJSONSchema(job, { io: "input", target: "draft-7", reused: "ref" }) };
}
