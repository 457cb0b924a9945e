import { JobError } from "../../../job/errors.js";
import { listOf, wholeNumber } from "../../../job/fields.js";
import { LIMITS } from "../../../job/limits.js";
import { checkOutputSize, seriesCount } from "../../fields.js";
import { defineOutput } from "./output.js";

export const saveTrajectories = defineOutput({
  fields: {
    saveTrajectories: listOf(wholeNumber(0, LIMITS.trajectories), "trajectories", LIMITS.tables)
      .optional()
      .describe("The trajectories, counted from 0, to save whole as the tables trajectory.N."),
  },
  takes: ["cluster", "quantised mode"],
  ask({ saveTrajectories: given = [] }, { model, schedule, axis, trajectories }) {
    const path = ["saveTrajectories"];
    const missing = given.findIndex((trajectory) => trajectory >= trajectories);
    if (missing >= 0)
      throw new JobError([...path, missing], `there are only ${trajectories} trajectories, and they count from 0`);
    checkOutputSize(schedule.points, given.length * (seriesCount(model) + 2 * model.coordinates.length), path);
    return [...new Set(given)].map((number) => ({
      observable: { kind: "trajectory", name: `trajectory.${number}`, path, number },
      // That of a cluster ends where it evaporates.
      table: (own) => ({
        axis: { ...axis, values: axis.values.slice(0, Object.values(own.series)[0].mean.length) },
        ...own,
      }),
    }));
  },
});
