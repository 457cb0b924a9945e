// A job as it was understood, without running it.
import { version } from "../../package.json";
import { isFields } from "../files/references.js";
import { formatPath, type Path } from "../job/errors.js";
import { FORMAT } from "../job/format.js";
import { hasLabUnit, type JobQuantity } from "../job/quantities.js";
import { type Model, ownCoordinates } from "../models/model.js";
import type { Problem } from "../problem/problem.js";
import type { Scales } from "../problem/scales.js";
import { type RunOptions, withFiles } from "../run.js";
import type { Forecast } from "../solvers/solver.js";
import { checked, pose, withWarnings } from "../tasks/answer.js";
import { loadEngine } from "../workers/operation.js";
import type { Platform } from "../workers/platform.js";
import { inLabUnits, type LabValue } from "./lab-units.js";

export interface ExplainedQuantity extends Pick<JobQuantity, "path" | "kind" | "given"> {
  /** A temperature is kT. */
  atomic: number;
  lab: LabValue[];
}

export interface Scale {
  name: string;
  hartree: number;
  /** The energy E, the time ħ/E and the temperature E/k. */
  lab: LabValue[];
}

export interface Explanation {
  format: 1;
  version: string;
  /** With every file written out, and every default but those that the solver chooses. */
  job: Record<string, unknown>;
  /** The fields that the job left out, such as `time.points`. */
  defaults: string[];
  quantities: ExplainedQuantity[];
  model: {
    states: number;
    coordinates: number;
    /** Nothing ties the job's numbers to real sizes, so the `lab` values mean nothing. */
    reducedUnits: boolean;
    /** The job has units, and keeps defaults that were meant for reduced ones. */
    reducedDefaults: boolean;
  };
  scales: Scale[];
  /** As kT, where the start has one. */
  temperature?: number;
  /** Both are absent for a task that needs no method. */
  solver?: Forecast["solver"];
  cost?: Omit<Forecast, "solver">;
  warnings: string[];
}

function defaultsIn(filled: unknown, written: unknown, path: Path): string[] {
  if (filled === undefined) return [];
  if (typeof filled !== "object" || filled === null) return written === undefined ? [formatPath(path)] : [];
  if (Array.isArray(filled)) {
    if (!Array.isArray(written)) return written === undefined ? [formatPath(path)] : [];
    return isFields(filled[0]) ? filled.flatMap((entry, at) => defaultsIn(entry, written[at], [...path, at])) : [];
  }
  // A bare name is short for `{ name }`, and a bare number for `{ re }`.
  const given = isFields(written) ? written : { name: written, re: written };
  return Object.entries(filled).flatMap(([key, value]) => defaultsIn(value, given[key], [...path, key]));
}

function explainQuantity({ path, kind, given, value, unit }: JobQuantity, model: Model): ExplainedQuantity {
  // A harmonic mode's position and momentum are in the model's own scaling.
  const isScaled =
    unit === undefined &&
    path[0] !== "model" &&
    (kind === "length" || kind === "momentum") &&
    ownCoordinates(model).some(({ frequency }) => frequency !== undefined);
  return { path, kind, given, atomic: value, lab: isScaled ? [] : inLabUnits(value, kind) };
}

function namedScales({ gap, coupling, reorganization, frequencies, passage }: Scales, temperature = 0): Scale[] {
  const { lowest, typical, highest } = frequencies;
  const energies = {
    "vertical gap": gap,
    "largest coupling": coupling,
    "relaxation on one state": reorganization,
    ...(lowest === highest
      ? { frequency: typical }
      : { "lowest frequency": lowest, "median frequency": typical, "highest frequency": highest }),
    "packet moves by its width": passage,
    temperature,
  };
  return Object.entries(energies)
    .filter(([, hartree]) => hartree > 0)
    .map(([name, hartree]) => ({
      name,
      hartree,
      lab: [
        ...inLabUnits(hartree, "energy"),
        ...inLabUnits(1 / hartree, "time"),
        ...inLabUnits(hartree, "temperature"),
      ],
    }));
}

function temperatureOf({ start }: Problem): number | undefined {
  if (start.kind === "donor") return undefined;
  if (start.kind === "thermal") return 1 / start.beta;
  const isThermal = start.nuclei.kind === "wigner" || Number.isFinite(start.beta);
  return start.equilibration?.temperature ?? (isThermal ? 1 / start.beta : undefined);
}

/** For a job that names no files. It throws the `JobError`s that `run` would before it begins to work. */
export async function explainInline(platform: Platform, written: unknown): Promise<Explanation> {
  const given = checked(written);
  const engine = await loadEngine({ name: "wasm", module: await platform.wasmModule() });
  const posed = pose(given, engine);
  const { model, quantities, warnings } = posed;
  const job = ("question" in posed ? posed.question : posed.findings).job as Explanation["job"];
  const order = Object.keys(given.task.schema.shape);
  const temperature = "question" in posed ? temperatureOf(posed.problems[0]) : undefined;
  const isReduced = model.reducedUnits === true && !quantities.some(hasLabUnit);
  const solving = (): Pick<Explanation, "solver" | "cost"> => {
    if ("findings" in posed) return {};
    const means = { engine, trajectories: given.job.trajectories ?? 1 };
    try {
      const { solver, ...cost } = posed.method.forecast(posed.problems[0], means);
      // A job's problems are alike, so the first stands for each.
      for (const field of ["trajectories", "seconds"] as const) if (cost[field]) cost[field] *= posed.problems.length;
      return { solver, cost };
    } catch (error) {
      throw withWarnings(error, warnings);
    }
  };
  return {
    format: FORMAT,
    version,
    job: Object.fromEntries(order.filter((field) => field in job).map((field) => [field, job[field]])),
    defaults: defaultsIn(job, written, []),
    quantities: quantities.map((quantity) => explainQuantity(quantity, model)),
    model: {
      states: model.states,
      coordinates: model.coordinates.length,
      reducedUnits: isReduced,
      reducedDefaults:
        model.reducedUnits === true && !isReduced && quantities.some((own) => !own.written && own.value !== 0),
    },
    scales: namedScales(posed.scales, temperature),
    temperature,
    ...solving(),
    warnings: "findings" in posed ? [...warnings, ...posed.findings.diagnostics.warnings] : warnings,
  };
}

export function explainOn(platform: Platform, job: unknown, options: RunOptions): Promise<Explanation> {
  return withFiles(platform, job, options, async (inline, { warnings = [] }) => {
    const explanation = await explainInline(platform, inline);
    return { ...explanation, warnings: [...warnings, ...explanation.warnings] };
  });
}
