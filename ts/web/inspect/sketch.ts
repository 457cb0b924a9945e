// The potential curves of any job, by the task `surfaces` on the TypeScript engine: they appear without the kernel.
import type { Platform } from "../../ensemble/platform.js";
import { brief, JobError } from "../../job/errors.js";
import { firstLevel, ownCoordinates } from "../../models/model.js";
import { resultFigure } from "../../plot/figures.js";
import type { Figure } from "../../plot/panels.js";
import { familiesOf } from "../../plot/selection.js";
import { type Result, runInline } from "../../run.js";
import type { Scene } from "../animation/plan.js";
import { protonWell } from "./proton-well.js";
import { type ReactionPath, reactionPath } from "./reaction-path.js";
import { type Fault, type Tables, withJob } from "./read.js";
import { type CheckedJob, geometryOf, mainCoordinate, type Setting, settingOf, stretchOf } from "./setting.js";

const REACTION = "reaction coordinate";
/** Of more modes than this, no single one tells much. */
const MOST_COORDINATES = 12;
const MOST_STATES = 6;

export interface Curves {
  /** By the quantity that each shows. */
  figures: Map<string, Figure>;
  /** What they can be drawn along, and what they are drawn along. */
  choices: string[];
  along?: string;
  remark: string;
}

/** A string says why there is none. */
export interface Sketch {
  curves: Curves | string;
  scene: Scene | string;
}

function unneeded(): never {
  throw new Error("surfaces need no workers, kernel or files");
}

const IN_PLACE: Platform = { cores: () => 1, spawn: unneeded, wasmModule: unneeded, readFile: unneeded };

async function scan({ job, model }: Setting, [from, to]: number[], fields: object): Promise<Result> {
  // Each point costs a diagonalisation.
  const points = Math.round(Math.min(301, Math.max(25, 4e6 / model.states ** 3)));
  const surfaces = { task: "surfaces", positions: { from, to, points }, ...fields };
  const result = await runInline(IN_PLACE, surfaces, { engine: "ts" });
  const isShown = (name: string): boolean => name.split(".").every((part) => !(Number(part) >= MOST_STATES));
  const series = Object.fromEntries(Object.entries(result.series).filter(([name]) => isShown(name)));
  return { ...result, job: { ...result.job, model: job.model.name } as Result["job"], series };
}

async function alongPath(setting: Setting, from: number, { target, model }: ReactionPath): Promise<[Result, string]> {
  const result = await scan(setting, [-0.75, 1.75], { model });
  const { length } = setting.model.coordinates;
  return [
    { ...result, axis: { ...result.axis, name: REACTION, unit: "1" } },
    `All ${length} modes move from the minimum of diabatic state ${from}, at 0, to that of state ${target}, at 1.`,
  ];
}

async function alongCoordinate(setting: Setting, coordinate: number): Promise<[Result, string]> {
  const { job, model, start } = setting;
  const position = geometryOf(setting);
  const fields = { model: job.model, coordinate, initial: { nuclei: { position } } };
  const result = await scan(setting, stretchOf(setting, coordinate), fields);
  const { name } = model.coordinates[coordinate];
  const remarks = [
    start &&
      `The nuclei start at ${name} = ${brief(position[coordinate])}, on ${start.initial.basis} state ${start.initial.state}.`,
    position.length > 1 && "The other coordinates stay where they start.",
    model.hasBath && "The bath is relaxed.",
  ];
  return [{ ...result, axis: { ...result.axis, name: `position ${name}` } }, remarks.filter(Boolean).join(" ")];
}

async function curvesOf(setting: Setting, asked?: string): Promise<Curves | string> {
  const { job, model, start } = setting;
  if (model.cluster) {
    const remark = "The proton's well and levels without the solvent, whose field tilts them during a run.";
    return { figures: new Map([["energy", protonWell(model.cluster)]]), choices: [], remark };
  }
  const names = ownCoordinates(model).map(({ name }) => name);
  if (names.length === 0) return "This model has no classical coordinate to draw its energies along.";
  const potential = model.coordinates[0].frequency === undefined ? undefined : model.potential();
  const from = firstLevel(model, start?.initial.state ?? 0);
  const path = potential?.kind === "vibronic" && names.length > 1 ? reactionPath(potential, from) : undefined;
  const main = names[mainCoordinate(setting)];
  const singles = path && names.length > MOST_COORDINATES ? [] : names.slice(0, MOST_COORDINATES);
  const choices = [...new Set([...(job.positions || !path ? [main] : []), ...(path ? [REACTION] : []), ...singles])];
  const along = choices.find((choice) => choice === asked) ?? choices[0];
  const [result, remark] = await (path && along === REACTION
    ? alongPath(setting, from, path)
    : alongCoordinate(setting, names.indexOf(along)));
  const cut = model.states > MOST_STATES ? ` The first ${MOST_STATES} of ${model.states} states.` : "";
  const figures = familiesOf(result, Object.keys(result.series)).map((family): [string, Figure] => [
    family[0].quantity,
    resultFigure(result, { series: family.map(({ name }) => name) }),
  ]);
  return { figures: new Map(figures), choices, along, remark: remark + cut };
}

function sceneOf(setting: Setting): Scene | string {
  const { job, model, start, boundary, end, momenta } = setting;
  const { length } = model.coordinates;
  if (length !== 1)
    return `An animation needs a model of one coordinate, and this one has ${length}. Try tully-3 or pcet.`;
  if (job.pulses || !["dynamics", "scattering", "surfaces"].includes(job.task))
    return "An animation needs the task dynamics or scattering, without pulses.";
  if (!start || (end === undefined && !momenta)) return "An animation needs a job with initial.nuclei and time.end.";
  const { mean, spread } = start.phaseSpace;
  const { model: given, method, seed } = job;
  return {
    job: { model: given, method, initial: start.initial, boundary, seed },
    mass: model.coordinates[0].mass,
    position: mean[0],
    width: spread[0],
    stretch: stretchOf(setting, 0),
    end,
    momenta,
  };
}

export function sketchJob(text: string, tables: Tables, along?: string): Promise<Sketch | Fault> {
  return withJob(text, tables, async (checked) => {
    const setting = settingOf(checked as unknown as CheckedJob);
    // The stretch is a guess, so a potential that fails on it is no fault of the job.
    const curves = await curvesOf(setting, along).catch((error) => {
      if (!(error instanceof JobError)) throw error;
      return `No curves: ${error.message}`;
    });
    return { curves, scene: sceneOf(setting) };
  });
}
