// The histograms of a cluster, over all outputs of all trajectories.
import * as z from "zod";
import { binsAround, type Range, range, scanOf } from "../../../job/axis.js";
import { JobError, type Path } from "../../../job/errors.js";
import { fields, quantity } from "../../../job/fields.js";
import { asDensities } from "../../../job/result.js";
import { atomic, type Quantity } from "../../../job/units.js";
import type { MEASURES, Measure } from "../../../problem/observable.js";
import type { Times } from "../../../problem/problem.js";
import { checkOutputSize } from "../../fields.js";
import { defineOutput, type Request } from "./output.js";

export const DEFAULT_BINS: Record<(typeof MEASURES)[number], Range> = {
  polarization: { from: "-0.015 1/angstrom", to: "0.04 1/angstrom", points: 56 },
  distance: { from: "0.1 angstrom", to: "11.9 angstrom", points: 60 },
  proton: { from: "0.7 angstrom", to: "2 angstrom", points: 53 },
};

/** Of the tables, and of the two axes of a map. */
const ORDER: Measure[] = ["proton", "mappingProton", "distance", "polarization"];

export const discardField = quantity("time", "non-negative").default(0).describe("Earlier outputs are left out.");

/** The number of the first output that counts. */
export function firstOutputAfter(discard: Quantity, { end, points }: Times, path: Path): number {
  const first = Math.max(0, Math.ceil((atomic(discard) / end) * (points - 1) - 1e-9));
  if (first >= points) throw new JobError(path, "lies after time.end");
  return first;
}

/** Along one or two axes, each with the centres of its bins and their place in the job. */
export function histogram(
  given: { measure: Measure; centres: Range; path: Path }[],
  firstOutput: number,
): Required<Request> & { name: string } {
  const scans = given.map(({ measure, centres }) =>
    scanOf(measure, centres, ["length", measure === "polarization" ? -1 : 1]),
  );
  const axes = given.map(({ measure, path }, index) => ({
    measure,
    path,
    bins: binsAround(scans[index].values, path),
  }));
  const [{ path }] = given;
  checkOutputSize(
    axes.reduce((cells, { bins }) => cells * bins.count, 1),
    16,
    path,
  );
  const [axis, secondAxis] = scans.map((scan) => scan.axis);
  const area = scans.reduce((product, { axis: { values } }) => product * (values[1] - values[0]), 1);
  const name = ["histogram", ...given.map(({ measure }) => measure)].join(".");
  return {
    name,
    observable: { kind: "histogram", name, path, axes, firstOutput },
    table: ({ series }) => ({ axis, ...(secondAxis && { secondAxis }), series: asDensities(series, 1 / area) }),
  };
}

export const histograms = defineOutput({
  fields: {
    histograms: fields({
      polarization: range("inverseLength").prefault(DEFAULT_BINS.polarization).describe("The centres of the bins."),
      distance: range("length").prefault(DEFAULT_BINS.distance).describe("The centres of the bins."),
      proton: range("length").prefault(DEFAULT_BINS.proton).describe("The centres of the bins."),
      mappingProton: range("length").optional().describe("For pbme; it needs wide bins, such as -3 to 6 angstrom."),
      joint: z.boolean().default(true).describe("Whether each pair has a histogram too."),
      discard: discardField,
    })
      .optional()
      .describe("For nanocluster: the outputs of all trajectories, pooled as the tables histogram.NAME."),
  },
  takes: ["cluster"],
  ask({ histograms: given }, { model, schedule }) {
    if (!given) return [];
    if (!model.cluster) throw new JobError(["histograms"], "are those of a cluster; for this model, use densities");
    const firstOutput = firstOutputAfter(given.discard, schedule, ["histograms", "discard"]);
    const axes = ORDER.flatMap((measure) => {
      const centres = given[measure];
      return centres ? [{ measure, centres, path: ["histograms", measure] }] : [];
    });
    const joint = axes.flatMap((first, index) => axes.slice(index + 1).map((second) => [first, second]));
    return [...axes.map((axis) => [axis]), ...(given.joint ? joint : [])].map((own) => histogram(own, firstOutput));
  },
});
