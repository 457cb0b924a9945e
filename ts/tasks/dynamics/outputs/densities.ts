import { binsAround, range } from "../../../job/axis.js";
import { fields } from "../../../job/fields.js";
import { asDensities } from "../../../job/result.js";
import { checkOutputSize, nuclearScan } from "../../fields.js";
import { defineOutput, momentsOf, timesField } from "./output.js";

export const densities = defineOutput({
  fields: {
    densities: fields({
      times: timesField.describe("From the start to the end, on or between the outputs."),
      positions: range("length").describe("The centres of the bins."),
    })
      .optional()
      .describe("The density along coordinate on each state, as the tables density.K."),
  },
  ask({ densities: given }, run) {
    if (!given) return [];
    const [{ model, coordinate }, path] = [run, ["densities"]];
    const { axis, values } = nuclearScan("position", given.positions, model.coordinates[coordinate], [
      ...path,
      "positions",
    ]);
    const bins = binsAround(values, [...path, "positions"]);
    checkOutputSize(given.times.length * bins.count, 2 * model.states, path);
    const scale = 1 / (axis.values[1] - axis.values[0]);
    return momentsOf("densities", given.times, run).map(({ time, at }, index) => ({
      observable: { kind: "density", name: `density.${index}`, path, time, coordinate, bins, scale },
      table: ({ series }) => ({ at, axis, series: asDensities(series) }),
    }));
  },
});
