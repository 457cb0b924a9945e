import * as z from "zod";
import { choice, fields, matrixOf, quantity, wholeNumber } from "../../job/fields.js";
import { LIMITS } from "../../job/limits.js";
import { timeField } from "../dynamics/schema.js";
import { commonFields } from "../task.js";

const part = z.number().min(-LIMITS.operatorElement).max(LIMITS.operatorElement);
const operator = matrixOf(
  z.union([part, fields({ re: part.default(0), im: part.default(0) })], "must be a number, or { re, im }"),
);
const { initial: _, ...common } = commonFields;

export const schema = fields({
  task: z.literal("correlation"),
  ...common,
  time: timeField,
  a: operator.optional().describe("The operator at time 0, in the diabatic basis."),
  b: operator.optional().describe("The operator at time t, in the diabatic basis."),
  beta: quantity("inverseEnergy", "positive").optional(),
  temperature: quantity("temperature", "positive").optional(),
  equilibrium: choice("equilibrium", ["high-temperature", "path-integral"])
    .default("high-temperature")
    .describe("Classical or quantum nuclei."),
  beads: wholeNumber(1, LIMITS.beads).optional().describe("Of path-integral. Left out, the model's scales set it."),
});

export type CorrelationJob = z.output<typeof schema>;
