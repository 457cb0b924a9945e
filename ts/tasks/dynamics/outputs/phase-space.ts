import { binsAround, range } from "../../../job/axis.js";
import { fields } from "../../../job/fields.js";
import { asDensities } from "../../../job/result.js";
import { atomic } from "../../../job/units.js";
import { checkOutputSize, nuclearScan } from "../../fields.js";
import { defineOutput, momentsOf, timesField } from "./output.js";

/** Two densities, and the two parts of their coherence. */
const SERIES = 4;

export const phaseSpace = defineOutput({
  fields: {
    phaseSpace: fields({ times: timesField, positions: range("length"), momenta: range("momentum") })
      .optional()
      .describe(
        "{ times, positions, momenta }: maps of phase space, as the tables phaseSpace.K. For gaussian-packets only.",
      ),
  },
  ask({ phaseSpace: given }, run) {
    if (!given) return [];
    const path = ["phaseSpace"];
    checkOutputSize(given.times.length * given.positions.points * given.momenta.points, SERIES, path);
    const [positions, momenta] = (["positions", "momenta"] as const).map((field) => {
      const name = field === "positions" ? "position" : "momentum";
      const scan = nuclearScan(name, given[field], run.model.coordinates[run.coordinate], [...path, field]);
      binsAround(scan.values, [...path, field]);
      return scan;
    });
    const area = atomic(`1 ${positions.axis.unit}`) * atomic(`1 ${momenta.axis.unit}`);
    const mesh = { positions: positions.values, momenta: momenta.values };
    return momentsOf("phaseSpace", given.times, run).map(({ time, at }, index) => ({
      observable: { kind: "phase-space", name: `phaseSpace.${index}`, path, time, ...mesh },
      table: ({ series }) => ({
        at,
        axis: positions.axis,
        secondAxis: momenta.axis,
        series: asDensities(series, area),
      }),
    }));
  },
});
