// A task turns a job into a problem, and the problem's estimates into series. It knows no method.
import type * as z from "zod";
import type { Engine } from "../engine/engine.js";
import type { Basis } from "../job/initial.js";
import type { Diagnostics, MeasuredTable } from "../job/result.js";
import { DYNAMICS_METHODS } from "../methods/index.js";
import type { Lineup, MethodTable } from "../methods/method.js";
import type { Model } from "../models/model.js";
import type { Estimates } from "../problem/estimates.js";
import type { Problem } from "../problem/problem.js";

/** A task's part of a result. `job` has every default filled in. */
export interface Findings<J = object> extends MeasuredTable {
  job: J;
  tables?: Record<string, MeasuredTable>;
  diagnostics: Diagnostics;
}

export interface Question<J = object> {
  /** Several are solved in turn, with independent samples. Reviews and forecasts look at the first. */
  problem: Problem | Problem[];
  /** The job with every default but those that the solver chooses. */
  job: J;
  /** On the job itself. */
  warnings?: string[];
  /** Gets the estimates of each problem. */
  report(...estimates: Estimates[]): Findings<J>;
}

export interface Givens {
  model: Model;
  engine: Engine;
  /** That of the start, where neither the job nor the model gives one. */
  basis?: Basis;
}

/** How studies hold a task's results against each other. */
export interface Comparing {
  /** The table whose points are the same for every method; the main one by default. */
  table?: string;
  /** Its values span many orders, so their logarithms are compared. */
  logarithmic?: boolean;
  /** Its values have an arbitrary size, so they are compared as shares of their peak. */
  relative?: boolean;
  /** Fields that only add tables, and would each shut some methods out. */
  omitted?: readonly string[];
  /** The series that count, where others only stand beside them. */
  series?: readonly string[];
  /** For a job as it was written. By default all of the task's methods run. */
  lineup?(job: Record<string, unknown>): Lineup;
}

export interface Task<S extends z.ZodObject = z.ZodObject> {
  name: string;
  summary: string;
  schema: S;
  /** Absent for a task that needs no solver, and gives its findings at once. */
  methods?: MethodTable;
  comparing?: Comparing;
  /** Adds the defaults that depend on other fields. */
  withDefaults?(job: z.output<S>): z.output<S>;
  pose(job: z.output<S>, givens: Givens): Question<z.input<S>> | Findings<z.input<S>>;
}

/** By default its methods are those of `dynamics`. */
export function defineTask<S extends z.ZodObject>(task: Task<S>): Task<S> {
  return { methods: DYNAMICS_METHODS, ...task };
}
