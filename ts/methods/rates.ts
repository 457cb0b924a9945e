// The methods of the task `rate`: three closed forms (Nan, Zheng, Shi and Shuai 2010), and all of `dynamics`.
import * as z from "zod";
import { JobError } from "../job/errors.js";
import { oneOf, quantity } from "../job/fields.js";
import { atomic } from "../job/units.js";
import { byPhaseIntegrals } from "../solvers/rates/index.js";
import type { RateMethod } from "../solvers/rates/integrand.js";
import { ehrenfest } from "./ehrenfest.js";
import { exact } from "./exact.js";
import { METHODS } from "./index.js";
import { defineMethod, type Lineup, type Method, type MethodTable } from "./method.js";

const fields = {
  broadening: quantity("energy", "non-negative")
    .default(0)
    .describe("The standard deviation of a static spread of the gap."),
};

function withPhase(phase: RateMethod["phase"]): (given: { broadening: string | number }) => Method {
  return ({ broadening }) => byPhaseIntegrals({ phase, broadening: atomic(broadening) });
}

const goldenRule = defineMethod(
  {
    name: "golden-rule",
    title: "Fermi's golden rule",
    page: "rates",
    summary: "Fermi's golden rule, which the quantum-classical Liouville equation gives too",
    fields,
  },
  withPhase("quantum"),
);

const meanField = defineMethod(
  {
    name: "ehrenfest",
    title: "Ehrenfest mean field",
    page: "rates",
    summary: "The rate of mean-field and of diabatic hopping trajectories",
    fields: { ...fields, fit: z.boolean().optional().describe("true runs trajectories, and fits their populations.") },
  },
  (given, model) => {
    if (!given.fit) return withPhase("classical")(given);
    if (atomic(given.broadening) === 0) return ehrenfest.build({}, model);
    throw new JobError(["method", "broadening"], "applies to the closed form alone; leave it out, or fit");
  },
);

const marcus = defineMethod(
  {
    name: "marcus",
    title: "Marcus theory",
    page: "rates",
    summary: "The limit of both at high temperature",
    fields,
  },
  withPhase("short-time"),
);

export const CLOSED_FORMS = [goldenRule, meanField, marcus] as const;

type Fitted = Exclude<(typeof METHODS)[number], typeof ehrenfest>;
const methods = [...CLOSED_FORMS, ...METHODS.filter((method): method is Fitted => method !== ehrenfest)] as const;

export const rateMethodSchema = oneOf("rate method", methods);

export const RATE_METHODS: MethodTable = { methods, reference: exact };

const namesOf = (list: readonly { name: string }[]): string[] => list.map(({ name }) => name);

/** Whether a job's `method`, checked or not, follows the populations. */
export function isFitted(method: unknown): boolean {
  const { name, fit } = (typeof method === "string" ? { name: method } : (method ?? {})) as {
    name?: string;
    fit?: boolean;
  };
  return fit === true || (name !== undefined && !namesOf(CLOSED_FORMS).includes(name));
}

export const FIRST_ORDER_LINEUP: Lineup = {
  names: namesOf(CLOSED_FORMS),
  reference: goldenRule.name,
  shared: ["broadening"],
};

export const FITTED_LINEUP: Lineup = {
  names: namesOf(methods),
  reference: exact.name,
  options: { ehrenfest: { fit: true } },
};
