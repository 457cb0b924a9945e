// Which methods a comparison runs, and the job that each gets.
import * as z from "zod";
import { isFields } from "../files/references.js";
import { check } from "../job/check.js";
import { JobError } from "../job/errors.js";
import { listOf, oneOf } from "../job/fields.js";
import type { Lineup } from "../methods/method.js";
import { checkJob, type Job, taskOf } from "../tasks/index.js";

type Open<J> = J extends { method: infer M } ? Omit<J, "method"> & { method?: M } : never;

/** A job whose method may be missing. */
export type OpenJob = Open<Job>;
/** A name, or `{ name, ...options }`. */
export type MethodChoice = NonNullable<OpenJob["method"]>;

type Fields = Record<string, unknown>;
type Choice = Fields & { name: string };

export interface Candidate {
  /** The name, with any options that were given. */
  label: string;
  job: Fields;
}

const MOST_METHODS = 100;

function lineupOf(job: Fields): Lineup | undefined {
  const { methods: table, comparing } = taskOf(job);
  if (!table) return undefined;
  return comparing?.lineup?.(job) ?? { names: table.methods.map(({ name }) => name), reference: table.reference.name };
}

/** The names of the methods that a job's reference judges. */
export function rivalsIn(job: Fields): string[] {
  const lineup = lineupOf(job);
  return lineup?.names.filter((name) => name !== lineup.reference) ?? [];
}

function only(fields: Fields, keep: (key: string) => boolean): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([key, value]) => value !== undefined && keep(key)));
}

function spelledOut(method: unknown): Choice {
  return (typeof method === "string" ? { name: method } : method) as Choice;
}

function labelOf({ name, ...options }: Choice): string {
  const written = JSON.stringify(options).slice(1, -1).replaceAll('"', "").replace(/[:,]/g, "$& ");
  return written ? `${name} (${written})` : name;
}

/** Checks the job and the methods. The reference runs whether or not it is among them. */
export function candidatesOf(job: unknown, methods: unknown): { reference: Candidate; others: Candidate[] } {
  if (!isFields(job)) throw new JobError([], "a job must be a set of fields");
  const task = taskOf(job);
  if (!task.methods) throw new JobError(["task"], `${task.name} has no methods to compare`);
  const { names, reference, shared = [], options = {} } = lineupOf(job) as Lineup;
  const schema = oneOf("method", task.methods.methods);
  const own = spelledOut(job.method ?? reference);
  checkJob({ ...job, method: job.method ?? reference });
  check(z.object({ methods: listOf(schema, "methods", MOST_METHODS).optional() }), { methods });
  const common = only(job, (key) => !task.comparing?.omitted?.includes(key));
  const enter = (method: unknown): Candidate => {
    const given = method === own.name ? only(own, (key) => !shared.includes(key)) : method;
    const choice = typeof method === "string" ? { ...options[method], ...spelledOut(given) } : given;
    const inherited = only(own, (key) => shared.includes(key));
    return { label: labelOf(spelledOut(choice)), job: { ...common, method: { ...inherited, ...spelledOut(choice) } } };
  };
  const asked = (methods as unknown[] | undefined) ?? names;
  const first = enter(asked.find((method) => spelledOut(method).name === reference) ?? reference);
  const byLabel = new Map(asked.map(enter).map((candidate) => [candidate.label, candidate]));
  byLabel.delete(first.label);
  return { reference: first, others: [...byLabel.values()] };
}
