// The numbers of a job that a scan can run over, each with a first range.
import { formatPath } from "../../job/errors.js";
import type { Reading } from "../inspect/read.js";

export interface Field {
  /** As `--over` names it. */
  name: string;
  /** As a job writes them, with their unit. */
  from: string;
  to: string;
}

const QUANTITY = /^([+-]?\.?\d[\d.]*(?:e[+-]?\d+)?)\s*(.*)$/i;
/** These number or count something, and a range between two of them would hold fractions. */
const NOT_A_RANGE = ["format", "seed", "trajectories", "time.points"];

function fieldOf(name: string, ends: number[], unit = ""): Field {
  const [from, to] = ends.toSorted((a, b) => a - b).map((end) => `${Number(end.toPrecision(6))} ${unit}`.trim());
  return { name, from, to };
}

/** Those of the sliders, and then what else the job writes at its top, in its method or in its time. */
export function fieldsOf({ job, sliders }: Pick<Reading, "job" | "sliders">): Field[] {
  // A scan changes one element of a matrix, which would then not be symmetric.
  const physical = sliders
    .filter(({ paths }) => paths.length === 1)
    .map(({ paths: [path], value, min, max, suffix }) =>
      fieldOf(formatPath(path), value === 0 ? [min, max] : [value / 2, 2 * value], suffix),
    );
  const within = (part: string): [string, unknown][] =>
    Object.entries(typeof job[part] === "object" ? (job[part] ?? {}) : {}).map(([key, own]) => [`${part}.${key}`, own]);
  const others = [...Object.entries(job), ...within("method"), ...within("time")].flatMap(([name, given]) => {
    const [, number, unit] = (typeof given !== "object" && String(given).match(QUANTITY)) || [];
    const isWanted = Number(number) > 0 && !NOT_A_RANGE.includes(name) && !physical.some((own) => own.name === name);
    return isWanted ? fieldOf(name, [Number(number) / 2, 2 * Number(number)], unit) : [];
  });
  return [...physical, ...others];
}
