import { brief } from "../job/errors.js";
import type { Explanation } from "../studies/explain.js";
import { inLabUnits } from "../studies/lab-units.js";
import { aligned } from "./aligned.js";
import { fieldRows, labText } from "./explained-fields.js";

const SOLVERS: Record<NonNullable<Explanation["solver"]>, string> = {
  trajectories: "quantum states on classical nuclei",
  stationary: "outgoing waves at fixed energies",
  grid: "the wavefunction on a grid",
  "number-basis": "the wavefunction in the number states of the modes",
  eigenstates: "the thermal eigenstates, in number states or on a grid",
  levels: "the wavefunction on the levels of the quantised mode",
  hierarchy: "the hierarchical equations of motion",
  mps: "the wavefunction as a matrix product state",
  packets: "Gaussian packets in phase space",
  "master-equation": "a master equation",
  rates: "a closed form for the rate",
};

const SPANS: [string, number][] = [
  ["seconds", 1],
  ["minutes", 60],
  ["hours", 3600],
  ["days", 86400],
  ["years", 365 * 86400],
];

function roughly(value: number): string {
  return Number(value.toPrecision(2)).toLocaleString("en-US");
}

function timeText(seconds: number): string {
  const [name, size] = SPANS.findLast(([, length]) => seconds >= 2 * length) ?? [];
  return size ? `roughly ${roughly(Math.round(seconds / size))} ${name} on one core` : "a second or so";
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function section(heading: string, rows: string[][], isText = (_column: number): boolean => true): string {
  return rows.length === 0 ? heading : `${heading}\n${aligned(rows, isText).replace(/^/gm, "  ")}`;
}

function scalesText({ model, scales, temperature }: Explanation): string {
  const size = `${counted(model.states, "state")} and ${counted(model.coordinates, "coordinate")}`;
  const rows = scales.map(({ name, hartree, lab }) => [
    name,
    brief(hartree),
    ...(model.reducedUnits ? [brief(1 / hartree)] : lab.map(labText)),
  ]);
  const heading = model.reducedUnits ? ["", "E", "ħ/E"] : ["", "E (hartree)", "", "", "ħ/E", "E/k"];
  if (rows.length === 0) return `Model: ${size}`;
  const text = section(`Scales at the start, of ${size}`, [heading, ...rows], (column) => column === 0);
  return temperature === 0 ? `${text}\n  The nuclei start at zero temperature.` : text;
}

function solverText({ job, model, solver, cost = {} }: Explanation): string {
  if (!solver) return "Solver: none, since this task only evaluates the model";
  const { trajectories, steps, step, seconds, remark } = cost;
  const rows: string[][] = [];
  if (trajectories !== undefined)
    rows.push(["trajectories", (job.targetError ? "up to " : "") + trajectories.toLocaleString("en-US")]);
  if (step !== undefined) {
    const length = model.reducedUnits ? brief(step) : `${brief(step)} a.u. = ${labText(inLabUnits(step, "time")[0])}`;
    const isGiven = (job.time as { step?: unknown } | undefined)?.step !== undefined;
    rows.push(["step", isGiven ? `at most ${length}` : `chosen by the run, perhaps ${length}`]);
  }
  if (steps !== undefined) rows.push(["steps", `${step === undefined ? "at least" : "about"} ${roughly(steps)} each`]);
  if (seconds !== undefined) rows.push(["time", timeText(seconds)]);
  const text = section(`Solver: ${solver} (${SOLVERS[solver]})`, rows);
  return remark ? `${text}\n  ${remark}` : text;
}

export function explanationText(explanation: Explanation): string {
  const units = explanation.model.reducedUnits
    ? "in reduced units (ħ = k = 1): no quantity has a unit, so only their ratios matter"
    : "with plain numbers in atomic units";
  const hasOwnUnits = (explanation.job.model as { units?: unknown }).units !== undefined;
  const heading = `Job, ${units}${hasOwnUnits ? ", or in model.units" : ""}`;
  const caution = explanation.model.reducedDefaults
    ? "\n  This model's defaults are in reduced units. Beside quantities with units, they count as atomic units."
    : "";
  const parts = [section(heading, fieldRows(explanation)) + caution, scalesText(explanation), solverText(explanation)];
  return `${parts.join("\n\n")}\n`;
}
