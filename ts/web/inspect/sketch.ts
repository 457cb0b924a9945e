// The potential curves of any job, on the TypeScript engine: they appear without the kernel.
import { PotentialFault, type PotentialSpec } from "../../engine/potential.js";
import { typescriptEngine as engine } from "../../engine/typescript/index.js";
import { scanOf } from "../../job/axis.js";
import { brief } from "../../job/errors.js";
import { seriesFromRows, type Table } from "../../job/result.js";
import { membersOf, ownersOf } from "../../models/groups.js";
import { ownCoordinates } from "../../models/model.js";
import type { Figure } from "../../plot/panels.js";

import { type Line, scanSurfaces, surfaceSeries } from "../../tasks/surfaces.js";
import type { Scene } from "../animation/plan.js";
import { potentialFigures } from "./potential-figures.js";
import { protonWell } from "./proton-well.js";
import type { Stretch } from "./reach.js";
import { type ReactionPath, reactionPath } from "./reaction-path.js";
import { type Fault, type Tables, withJob } from "./read.js";
import {
  type CheckedJob,
  geometryOf,
  mainCoordinate,
  potentialOf,
  type Setting,
  settingOf,
  stretchOf,
} from "./setting.js";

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
  /** What the model's plain numbers are in. */
  plainUnits: string;
}

function scan({ model }: Setting, potential: PotentialSpec, [from, to]: Stretch, line: Omit<Line, "positions">): Table {
  // Each point costs a diagonalisation.
  const points = Math.round(Math.min(301, Math.max(25, 4e6 / model.states ** 3)));
  const { axis, values: positions } = scanOf("position", { from, to, points });
  const names = surfaceSeries(model);
  const shown = names.filter((name) => name.split(".").every((part) => !(Number(part) >= MOST_STATES)));
  const { rows } = scanSurfaces(engine, model, potential, { ...line, positions });
  const series = seriesFromRows(names, rows);
  return { axis, series: Object.fromEntries(shown.map((name) => [name, series[name]])) };
}

function alongPath(setting: Setting, from: number, { target, potential }: ReactionPath): [Table, string] {
  const { axis, series } = scan(setting, potential, [-0.75, 1.75], { geometry: [0], coordinate: 0 });
  const { length } = setting.model.coordinates;
  return [
    { axis: { ...axis, name: REACTION, unit: "1" }, series },
    `The ${length} modes move together from the minimum of diabatic state ${from}, at 0, to that of state ${ownersOf(setting.model)[target]}, at 1.`,
  ];
}

function alongCoordinate(setting: Setting, coordinate: number): [Table, string] {
  const { job, model, start } = setting;
  const geometry = geometryOf(setting);
  const { axis, series } = scan(setting, potentialOf(setting), stretchOf(setting, coordinate), {
    geometry,
    coordinate,
  });
  const { name } = model.coordinates[coordinate];
  const remarks = [
    start &&
      ["dynamics", "scattering"].includes(job.task) &&
      `The nuclei start at ${name} = ${brief(geometry[coordinate])} a.u., ${start.state === undefined ? "in a superposition" : `on ${start.basis} state ${start.state}`}.`,
    geometry.length > 1 && "The other coordinates stay where they start.",
    model.hasBath && "The bath is relaxed.",
  ];
  return [{ axis: { ...axis, name: `position ${name}` }, series }, remarks.filter(Boolean).join(" ")];
}

function curvesOf(setting: Setting, asked?: string): Curves | string {
  const { job, model, start } = setting;
  if (model.cluster) {
    const remark = "The proton's well and levels without the solvent, whose field tilts them during a run.";
    return { figures: new Map([["energy", protonWell(model.cluster)]]), choices: [], remark };
  }
  const names = ownCoordinates(model).map(({ name }) => name);
  if (names.length === 0) return "This model has no classical coordinate to draw its energies along.";
  const [potential, from] = [potentialOf(setting), start?.state ?? 0];
  const path =
    potential.kind === "vibronic" && names.length > 1
      ? reactionPath(potential, start?.basis === "diabatic" ? membersOf(model, from)[0] : from)
      : undefined;
  const main = names[mainCoordinate(setting)];
  const singles = path && names.length > MOST_COORDINATES ? [] : names.slice(0, MOST_COORDINATES);
  const choices = [...new Set([...(job.positions || !path ? [main] : []), ...(path ? [REACTION] : []), ...singles])];
  const along = choices.find((choice) => choice === asked) ?? choices[0];
  const [table, remark] =
    path && along === REACTION ? alongPath(setting, from, path) : alongCoordinate(setting, names.indexOf(along));
  const cut = model.states > MOST_STATES ? ` The first ${MOST_STATES} of ${model.states} states.` : "";
  return {
    figures: potentialFigures(job.model.name, { ...table, labels: model.labels }),
    choices,
    along,
    remark: remark + cut,
  };
}

function sceneOf(setting: Setting): Scene | string {
  const { job, model, start, initial, boundary, end, momenta } = setting;
  const { length } = model.coordinates;
  if (length !== 1)
    return `An animation needs a model of one coordinate, and this one has ${length}. Try tully-3 or pcet.`;
  if (job.pulses || !["dynamics", "scattering", "surfaces"].includes(job.task))
    return "An animation needs the task dynamics or scattering, without pulses.";
  if (!start || !initial || (end === undefined && !momenta))
    return "An animation needs a job with initial.nuclei and time.end.";
  const { mean, spread } = start.phaseSpace;
  const { model: given, method, seed } = job;
  return {
    job: { model: given, method, initial, boundary, seed },
    mass: model.coordinates[0].mass,
    position: mean[0],
    width: spread[0],
    stretch: stretchOf(setting, 0),
    end,
    momenta,
  };
}

function plainUnitsOf({ model: { plainUnits = {}, reducedUnits } }: Setting): string {
  if (Object.keys(plainUnits).length > 0) return "model.units";
  return reducedUnits ? "reduced units" : "atomic units";
}

export function sketchJob(text: string, tables: Tables, along?: string): Promise<Sketch | Fault> {
  return withJob(text, tables, async (checked) => {
    const setting = settingOf(checked as unknown as CheckedJob);
    const rest = { scene: sceneOf(setting), plainUnits: plainUnitsOf(setting) };
    try {
      return { curves: curvesOf(setting, along), ...rest };
    } catch (error) {
      if (!(error instanceof PotentialFault)) throw error;
      // The stretch is a guess, so a potential that fails on it is no fault of the job.
      return {
        curves: `No curves: the potential is not finite at ${error.positions.slice(0, 6).map(brief).join(", ")}.`,
        ...rest,
      };
    }
  });
}
