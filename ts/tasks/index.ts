import * as z from "zod";
import { check } from "../job/check.js";
import { choice } from "../job/fields.js";
import { formatField } from "../job/format.js";
import { absorption } from "./absorption/index.js";
import { correlation } from "./correlation.js";
import { dynamics } from "./dynamics/index.js";
import { freeEnergy } from "./free-energy.js";
import { pumpProbe } from "./pump-probe.js";
import { rate } from "./rate/index.js";
import { scattering } from "./scattering.js";
import { surfaces } from "./surfaces.js";
import type { Task } from "./task.js";

export const TASKS = [dynamics, scattering, surfaces, correlation, rate, pumpProbe, freeEnergy, absorption] as const;

/** What to calculate: the same plain object as a YAML or JSON job file. */
export type Job = z.input<(typeof TASKS)[number]["schema"]>;

/** The fields that decide how the others are read. */
const heading = z.object({
  format: formatField,
  task: choice(
    "task",
    TASKS.map(({ name }) => name),
  ).default(dynamics.name),
});

export function taskOf(input: unknown): Task {
  const { task: name } = check(heading, input);
  return TASKS.find((candidate) => candidate.name === name) as Task;
}

/** A job's fields, checked, with the defaults that do not depend on its model. */
export function checkJob(input: unknown, task: Task = taskOf(input)): Record<string, unknown> {
  const job = check(task.schema, input);
  return task.withDefaults?.(job) ?? job;
}

export function jobJsonSchema(): object {
  const job = z.union(TASKS.map(({ schema, summary }) => schema.describe(summary)));
  return { title: "A liouville job", ...z.toJSONSchema(job, { io: "input", target: "draft-7", reused: "ref" }) };
}
