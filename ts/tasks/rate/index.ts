import * as z from "zod";
import { check } from "../../job/check.js";
import { FIRST_ORDER_LINEUP, FITTED_LINEUP, isFitted, RATE_METHODS } from "../../methods/rates.js";
import { commonFields } from "../fields.js";
import { defineTask } from "../task.js";
import { inClosedForm } from "./closed-form.js";
import { fromPopulations } from "./fitted.js";
import { schema } from "./job.js";

const { trajectories, sampling, seed, compressBaths } = commonFields;
const ensembleFields = z.object({ trajectories, sampling, seed, compressBaths });

export const rate = defineTask({
  name: "rate",
  summary: "The rate at which a state decays, against temperature or the energy gap",
  schema,
  methods: RATE_METHODS,
  comparing: {
    logarithmic: true,
    series: ["rate"],
    lineup: ({ time, method }) => (time !== undefined || isFitted(method) ? FITTED_LINEUP : FIRST_ORDER_LINEUP),
  },
  withDefaults: (job) => (isFitted(job.method) ? { ...job, ...check(ensembleFields, job) } : job),
  pose: (job, givens) => (isFitted(job.method) ? fromPopulations(job, givens) : inClosedForm(job, givens.model)),
});
