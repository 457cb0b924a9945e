// The thermal correlation function Tr[rho A B(t)] of Hsieh and Kapral 2013.
import * as z from "zod";
import type { OperatorElement } from "../engine/engine.js";
import { JobError } from "../job/errors.js";
import { choice, complexOf, fields, matrixOf, quantity, wholeNumber } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { atomic } from "../job/units.js";
import { multipletsOf, overComponents, visibleStates } from "../models/groups.js";
import { checkSquare } from "../models/matrix.js";
import { type Model, refuseCluster } from "../models/model.js";
import { checkOutputSize, commonFields, seriesCount } from "./fields.js";
import { defineTask } from "./task.js";
import { timeField, timingOf } from "./timing.js";

const operator = matrixOf(complexOf(z.number().min(-LIMITS.operatorElement).max(LIMITS.operatorElement)));
const { initial: _, ...common } = commonFields;

const schema = fields({
  task: z.literal("correlation"),
  ...common,
  time: timeField,
  a: operator
    .optional()
    .describe("The operator at time 0, in the diabatic basis. An entry may be { re, im }. By default the model's."),
  b: operator.optional().describe("The operator at time t, given in the same way. By default the model's."),
  beta: quantity("inverseEnergy", "positive").optional().describe("1 / kT, in place of temperature."),
  temperature: quantity("temperature", "positive").optional().describe("Of the equilibrium. By default the model's."),
  equilibrium: choice("equilibrium", ["high-temperature", "path-integral"])
    .default("high-temperature")
    .describe("Classical or quantum nuclei."),
  beads: wholeNumber(1, LIMITS.beads)
    .optional()
    .describe("The slices of path-integral. By default from the model's scales."),
});

type CorrelationJob = z.output<typeof schema>;

/** Fills in the model's defaults, and checks what the schema cannot. */
function withDefaults(given: CorrelationJob, { defaults, adiabaticOnly }: Model): CorrelationJob {
  if (adiabaticOnly)
    throw new JobError(["model"], "has adiabatic states only, and the operators a and b need a diabatic basis");
  if (given.beta !== undefined && given.temperature !== undefined)
    throw new JobError(["temperature"], "give beta or temperature, not both");
  if (given.beads !== undefined && given.equilibrium !== "path-integral")
    throw new JobError(["beads"], "applies only to equilibrium: path-integral");
  const sources: Pick<CorrelationJob, "beta" | "temperature">[] = [given, defaults, defaults.initial?.nuclei ?? {}];
  const thermal = sources.find(({ beta, temperature }) => (beta ?? temperature) !== undefined);
  if (!thermal) throw new JobError(["temperature"], "is missing; give it, or beta");
  return {
    ...given,
    a: given.a ?? defaults.a,
    b: given.b ?? defaults.b,
    beta: thermal.beta,
    temperature: thermal.temperature,
  };
}

/** The non-zero elements, between the model's own states. */
function elementsOf(job: CorrelationJob, field: "a" | "b", model: Model): OperatorElement[] {
  const [matrix, groups] = [job[field], multipletsOf(model)];
  const states = visibleStates({ states: model.states, groups });
  if (!matrix) throw new JobError([field], `is missing; it is a matrix over the model's ${states} diabatic states`);
  checkSquare(matrix, states, [field]);
  const elements = matrix.flatMap((entries, row) =>
    entries.map((entry, column) => ({ row, column, ...(typeof entry === "number" ? { re: entry, im: 0 } : entry) })),
  );
  if (elements.every(isZero)) throw new JobError([field], "is zero, and so is every correlation with it");
  return overComponents(
    elements.filter((element) => !isZero(element)),
    { groups },
    [field],
  );
}

/** Complex and row-major. */
function denseOf(elements: OperatorElement[], states: number): Float64Array {
  const matrix = new Float64Array(2 * states ** 2);
  for (const { row, column, re, im } of elements) matrix.set([re, im], 2 * (row * states + column));
  return matrix;
}

function isZero({ re, im }: OperatorElement): boolean {
  return re === 0 && im === 0;
}

export const correlation = defineTask({
  name: "correlation",
  summary: "The thermal correlation function of two electronic operators against time",
  schema,
  pose(given, { model }) {
    refuseCluster(model);
    const job = withDefaults(given, model);
    const [a, b] = [elementsOf(job, "a", model), elementsOf(job, "b", model)];
    const { schedule, axis, filled } = timingOf(job.time, model);
    checkOutputSize(schedule.points, seriesCount(model), ["time", "points"]);
    return {
      job: { ...job, time: filled() },
      problem: {
        system: model,
        start: {
          kind: "thermal",
          beta: job.beta === undefined ? 1 / atomic(job.temperature ?? 0) : atomic(job.beta),
          quantum: job.equilibrium === "path-integral",
          beads: job.beads,
          operator: denseOf(a, model.states),
        },
        schedule,
        observables: [{ kind: "correlation", path: ["b"], operator: b }],
      },
      report: (estimates) => ({
        job: { ...job, beads: estimates.chosen?.beads, time: filled(estimates) },
        axis,
        series: estimates.series,
        diagnostics: estimates.diagnostics,
      }),
    };
  },
});
