import { fields, wholeNumber } from "../../../job/fields.js";
import { checkOutputSize } from "../../fields.js";
import { defineOutput, momentsOf, timesField } from "./output.js";

/** Squared amplitudes pass 1 by rounding, and still belong in the last bin. */
const ROUNDING = 1e-6;

export const amplitudeHistogram = defineOutput({
  fields: {
    amplitudeHistogram: fields({
      times: timesField.describe("As for densities."),
      bins: wholeNumber(1, 1000).default(20).describe("Equal ones from 0 to 1."),
    })
      .optional()
      .describe("How the trajectories' squared adiabatic amplitudes are spread, as the tables amplitudes.K."),
  },
  ask({ amplitudeHistogram: given }, run) {
    if (!given) return [];
    const [{ bins: count, times }, path] = [given, ["amplitudeHistogram"]];
    checkOutputSize(times.length * count, 2 * run.model.states, path);
    const values = Array.from({ length: count }, (_, bin) => (bin + 0.5) / count);
    const bins = { from: 0, width: (1 + ROUNDING) / count, count };
    return momentsOf("amplitudeHistogram", times, run).map(({ time, at }, index) => ({
      observable: { kind: "amplitudes", name: `amplitudes.${index}`, path, time, bins },
      table: ({ series }) => ({ at, axis: { name: "squared amplitude", unit: "1", values }, series }),
    }));
  },
});
