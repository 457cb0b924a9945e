import * as z from "zod";
import type { Engine } from "../engine/engine.js";
import { PotentialFault, type PotentialSpec, pairs, withoutBaths } from "../engine/potential.js";
import { perState } from "../engine/series.js";
import { list } from "../job/axis.js";
import { brief, JobError } from "../job/errors.js";
import { fields } from "../job/fields.js";
import { type Dimension, emptyDiagnostics, type MeasuredTable, type Row, seriesFromRows } from "../job/result.js";
import { membersOf, multipletsOf, visibleStates } from "../models/groups.js";
import { checkOwnCoordinate, type Model } from "../models/model.js";
import { perCoordinate } from "../problem/start.js";
import { couplings } from "../solvers/couplings.js";
import {
  checkOutputSize,
  commonFields,
  coordinateField,
  coordinateIndex,
  deterministicFields,
  nuclearScan,
} from "./fields.js";
import { protonSurfaces } from "./proton-surfaces.js";
import { defineTask } from "./task.js";

const schema = fields({
  task: z.literal("surfaces"),
  ...deterministicFields,
  positions: list("length").describe("Where to give the surfaces."),
  coordinate: coordinateField.optional().describe("The one to scan; a cluster also has proton. By default the first."),
  initial: commonFields.initial.describe("The other coordinates stay at initial.nuclei.position, or at 0."),
  // Accepted, so that a job of another task can look at its surfaces with few changes.
  method: commonFields.method.optional(),
});

type Shown = Pick<Model, "states" | "adiabaticOnly" | "groups" | "levelSpacing">;

/** One coordinate takes the `positions`, while the others stay at `geometry`. */
export interface Line {
  geometry: number[];
  coordinate: number;
  positions: number[];
}

/** Each diabatic element, with the places in the whole matrix that it is the mean of: between multiplets, the spin-free part. */
function diabaticBlocks(model: Shown): { name: string; places: number[] }[] {
  const [{ states }, groups] = [model, multipletsOf(model)];
  return pairs(model.adiabaticOnly ? 0 : visibleStates({ states, groups }), 0).map(([i, j]) => {
    const [rows, columns] = [i, j].map((state) => membersOf({ groups }, state));
    const places = rows.length === columns.length ? rows.map((row, member) => row * states + columns[member]) : [];
    return { name: `diabatic.${i}.${j}`, places };
  });
}

export function surfaceSeries(model: Shown): string[] {
  const couplings = pairs(model.states, 1).map(([i, j]) => `coupling.${i}.${j}`);
  return [...perState("energy", model.states), ...couplings, ...diabaticBlocks(model).map(({ name }) => name)];
}

/** The `surfaceSeries` at each position, and the points at which states are degenerate. */
export function scanSurfaces(
  engine: Engine,
  model: Shown,
  potential: PotentialSpec,
  { geometry, coordinate, positions }: Line,
): { rows: Row[]; degenerate: number[] } {
  const [n, { states }, blocks] = [potential.states, model, diabaticBlocks(model)];
  const table = engine.scan(potential, geometry, coordinate, positions);
  const degenerate: number[] = [];
  const rows = positions.map((position, index) => {
    const both = table.subarray(2 * index * n * n, 2 * (index + 1) * n * n);
    if (!both.every(Number.isFinite)) throw new PotentialFault(geometry.with(coordinate, position));
    const eigen = engine.symmetricEigen(both.subarray(0, n * n), n);
    const coupling = couplings(eigen, both.subarray(n * n), states);
    if (coupling.some(Number.isNaN)) degenerate.push(index);
    return {
      mean: [
        ...eigen.values.subarray(0, states),
        ...coupling.map((value) => value || 0),
        ...blocks.map(({ places }) => places.reduce((sum, place) => sum + both[place] / places.length, 0)),
      ],
    };
  });
  return { rows, degenerate };
}

function heldGeometry({ initial }: z.output<typeof schema>, model: Model): number[] {
  const held = initial?.nuclei?.position ?? (model.cluster ? model.cluster.geometry : 0);
  if (held === undefined) throw new JobError(["model", "geometry"], "is missing; the other coordinates stay there");
  return perCoordinate(held, "position", model);
}

export const surfaces = defineTask({
  name: "surfaces",
  summary: "Adiabatic energies, derivative couplings and the diabatic matrix along one coordinate",
  schema,
  methods: undefined,
  pose(job, { model, engine }) {
    if (model.cluster && job.coordinate === "proton") {
      const table = protonSurfaces(engine, model.cluster, heldGeometry(job, model), job.positions);
      return { job, ...table, diagnostics: emptyDiagnostics() };
    }
    const coordinate = coordinateIndex(job.coordinate ?? 0, model);
    checkOwnCoordinate(coordinate, model, "surfaces");
    const { axis, values: positions } = nuclearScan("position", job.positions, model.coordinates[coordinate], [
      "positions",
    ]);
    const names = surfaceSeries(model);
    checkOutputSize(positions.length, names.length, ["positions"]);
    const geometry = heldGeometry(job, model);
    const reach = positions.reduce((most, position) => Math.max(most, Math.abs(position)), 0);
    const potential = withoutBaths(model.potential({ reach, complete: true }));
    const { rows, degenerate } = scanSurfaces(engine, model, potential, {
      geometry,
      coordinate,
      positions,
    });
    const diagnostics = emptyDiagnostics();
    if (degenerate.length > 0) {
      const places =
        degenerate
          .slice(0, 5)
          .map((point) => brief(axis.values[point]))
          .join(", ") + (degenerate.length > 5 ? ", ..." : "");
      diagnostics.warnings.push(
        `States are degenerate at position ${places}. Their coupling is undefined there, and is given as 0.`,
      );
    }
    const series: MeasuredTable["series"] = seriesFromRows(names, rows);
    const perLength: Dimension = axis.dimension ? ["length", -1] : "atomic";
    for (const name of names) series[name].dimension = name.startsWith("coupling.") ? perLength : ["energy", 1];
    return {
      job: { ...job, coordinate: model.coordinates[coordinate].name },
      axis,
      series,
      diagnostics,
    };
  },
});
