import { parse } from "yaml";
import { comparisonCsv, warningsOf } from "../formats/comparison.js";
import { toJson } from "../formats/result.js";
import { nodePlatform } from "../platform/node.js";
import { type CompareOptions, type Comparison, compareOn } from "../studies/compare.js";
import { comparisonTable } from "./comparison-formats.js";
import { Failure, OTHER_FAILURE } from "./failure.js";
import { asFlagFault, chooseFormat, type JobFlags, printOrSave, workOnJob } from "./job-command.js";
import { catchingSignals, Interruption } from "./long-runs/signals.js";
import { savePlot } from "./plot-file.js";
import { comparisonChart } from "./terminal.js";
import { warn } from "./warnings.js";

export const COMPARE_FORMATS = ["table", "json", "csv"] as const;

interface CompareFlags
  extends JobFlags<(typeof COMPARE_FORMATS)[number]>,
    Pick<CompareOptions, "timeLimit" | "goodEnough"> {
  methods?: string;
}

/** The inside of a YAML list, so that a method can have options. */
export function parseMethods(text: string): unknown[] {
  try {
    const methods: unknown[] = parse(`[${text}]`, { logLevel: "error" });
    return methods.map((method) => (typeof method === "string" ? method.toLowerCase() : method));
  } catch {
    throw new Failure('--methods: must be a list such as "ehrenfest,fssh,{ name: fssh, frustrated: reverse }"');
  }
}

export async function compareCommand(path: string, flags: CompareFlags): Promise<void> {
  const methods = flags.methods === undefined ? undefined : parseMethods(flags.methods);
  const { series, timeLimit, goodEnough } = flags;
  const stop = new AbortController();
  const comparison = await workOnJob(path, flags, async (job, options): Promise<Comparison> => {
    try {
      const settings = { ...options, series, timeLimit, goodEnough, cutShort: stop.signal };
      return await catchingSignals(stop, () => compareOn(nodePlatform, job, methods, settings));
    } catch (error) {
      if (error instanceof Interruption)
        throw new Failure(`liouville: ${error.message}, before any method had finished.`, error.status);
      throw asFlagFault(error, job, ["methods", "series"]);
    }
  });
  const table = (): string => comparisonTable(comparison, comparisonChart(comparison, flags.out));
  const write = { table, json: toJson, csv: comparisonCsv }[chooseFormat(flags, COMPARE_FORMATS)];
  try {
    printOrSave(await write(comparison), flags.out);
    if (flags.plot !== undefined) await savePlot(comparison, flags.plot, { series: series && comparison.series });
  } finally {
    warn(warningsOf(comparison));
  }
  const { reason } = stop.signal;
  if (reason instanceof Interruption)
    throw new Failure(`liouville: ${reason.message}. Only the methods that had finished are compared.`, reason.status);
  if (!comparison.reference && comparison.ranking.length === 0) process.exitCode = OTHER_FAILURE;
}
