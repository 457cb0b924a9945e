// The tables of a finished run that a curve can be taken from.
import { typescriptEngine } from "../engine/typescript/index.js";
import { JobError } from "../job/errors.js";
import { buildNamed } from "../job/fields.js";
import type { Series, Table } from "../job/result.js";
import { unknown } from "../job/suggest.js";
import { atomic } from "../job/units.js";
import { MODELS } from "../models/index.js";
import { transferIn } from "../models/transfer.js";
import { type LabelledTable, labelledTable } from "../plot/labelled.js";
import { mainTable } from "../plot/selection.js";
import type { Result } from "../run.js";
import type { FinishedRun } from "./jobs.js";

export function exactSeries(mean: number[], unit?: string): Series {
  return { mean, stderr: mean.map(() => 0), unit };
}

/** The reorganisation energy of each mode of a model of charge transfer, in the model's order. */
function modesOf({ job }: Result): Table {
  const { modes = [] } = transferIn(buildNamed(MODELS, job.model as { name: string }, typescriptEngine)) ?? {};
  const column = (name: "frequency" | "reorganization"): number[] =>
    modes.map((mode) => Number((mode[name] / atomic("1 cm-1")).toPrecision(12)));
  return {
    axis: { name: "frequency", unit: "cm-1", values: column("frequency") },
    series: { reorganization: exactSeries(column("reorganization"), "cm-1") },
  };
}

function tableIn(result: Result, name?: string): LabelledTable {
  if (name === undefined) return mainTable(result);
  const known = Object.keys(result.tables ?? {});
  if (known.includes(name)) return labelledTable(result, name);
  if (name === "modes") return modesOf(result);
  throw new JobError([], unknown("table", name, known));
}

/** Along an axis, each job gives the last point of its series. */
export function tableOf({ axis, results }: FinishedRun, name?: string): LabelledTable {
  const tables = results.map((result) => tableIn(result, name));
  if (!axis) return tables[0];
  const series = Object.entries(tables[0].series).map(([key, { unit }]) => {
    const last = (part: "mean" | "stderr"): number[] => tables.map((own) => own.series[key]?.[part].at(-1) ?? NaN);
    return [key, { mean: last("mean"), stderr: last("stderr"), unit }];
  });
  return { axis, series: Object.fromEntries(series), labels: tables[0].labels };
}
