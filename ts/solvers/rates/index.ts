// The solver of the closed forms for a rate of charge transfer.
import { quadraticOf } from "../../engine/potential.js";
import { emptyDiagnostics } from "../../job/result.js";
import { type Transfer, transferIn } from "../../models/transfer.js";
import { certain, type Estimates } from "../../problem/estimates.js";
import { ofKind } from "../../problem/observable.js";
import { performEach } from "../../workers/context.js";
import { defineSolver, type Solver } from "../solver.js";
import type { RateMethod } from "./integrand.js";
import { integrandTable } from "./integrand-table.js";
import { solveRates } from "./solve.js";

/** A rough cost of one mode at one point. */
const NANOSECONDS = 500;

function nanosecondsFor({ modes, bath }: Transfer, points: number): number {
  return NANOSECONDS * points * (modes.length + (bath ? 1e5 : 0));
}

export function byPhaseIntegrals(method: RateMethod): Solver {
  return defineSolver(
    {
      name: "a closed form",
      solver: "rates",
      starts: ["donor"],
      schedules: ["rates"],
      measures: ["rate", "integrand"],
    },
    {
      obstacle({ system }) {
        if (quadraticOf(system.potential()).length > 0) {
          const reason =
            "rate needs modes that are only displaced, and this model has quadratic terms; use task: dynamics, or fit a method such as mash";
          return { path: ["model"], reason };
        }
        const reason =
          "rate needs two states, a constant coupling and displaced harmonic modes, as donor-acceptor has; this model is not of that kind. A method such as mash or exact, with a time, fits its populations instead";
        return transferIn(system) ? undefined : { path: ["model"], reason };
      },
      cost: ({ system, schedule }) => ({
        seconds: 1e-9 * nanosecondsFor(transferIn(system) as Transfer, schedule.points.length),
      }),
      async solve({ system, schedule: { points }, observables }, context) {
        const transfer = transferIn(system) as Transfer;
        const request = { transfer, method, points };
        const cost = nanosecondsFor(transfer, points.length);
        const [rates] = await performEach(solveRates, [request], context, cost);
        const estimates: Estimates = {
          series: certain({
            rate: rates.map((own) => own?.rate ?? Number.NaN),
            error: rates.map((own) => own?.error ?? 0),
            recurs: rates.map((own) => Number(own?.recurs ?? false)),
          }),
          diagnostics: emptyDiagnostics(),
        };
        const [integrand] = ofKind(observables, "integrand");
        if (!(integrand && rates.every(Boolean))) return estimates;
        const { series, end } = integrandTable(request, integrand, context.pool.engine);
        return { ...estimates, tables: { [integrand.name]: { series } }, chosen: { end } };
      },
    },
  );
}
