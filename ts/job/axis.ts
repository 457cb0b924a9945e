import * as z from "zod";
import { JobError, type Path } from "./errors.js";
import { fields, listOf, quantity, wholeNumber } from "./fields.js";
import { LIMITS } from "./limits.js";
import type { Axis, Dimension, Dimensioned } from "./result.js";
import { orFile, type TableFile } from "./table-file.js";
import { type Kind, measure, type Quantity } from "./units.js";

/** Values one by one, or `points` equally spaced ones with both ends included. */
export type List = Quantity[] | { from: Quantity; to: Quantity; points: number };

export type Range = Exclude<List, Quantity[]>;

export function range(kind: Kind): z.ZodType<Range, Range> {
  return fields({ from: quantity(kind), to: quantity(kind), points: wholeNumber(2, LIMITS.outputPoints) });
}

export function list(kind: Kind): z.ZodType<List, List | TableFile> {
  const written = z.union([listOf(quantity(kind), "points", LIMITS.outputPoints), range(kind)]);
  return orFile(written, "a list, or { from, to, points }");
}

/** `count` equal bins side by side, starting at `from`. */
export interface Bins {
  from: number;
  width: number;
  count: number;
}

/** `centres` are equally spaced, and come from the range at `path`. */
export function binsAround(centres: number[], path: Path): Bins {
  const width = (centres[centres.length - 1] - centres[0]) / (centres.length - 1);
  if (!(width > 0)) throw new JobError([...path, "to"], "must be greater than from");
  return { from: centres[0] - width / 2, width, count: centres.length };
}

export interface Scan {
  /** In the first unit that the job names. */
  axis: Dimensioned<Axis>;
  /** In atomic units. */
  values: number[];
}

export function scanOf(name: string, given: List, dimension?: Dimension): Scan {
  const written = (Array.isArray(given) ? given : [given.from, given.to]).map((entry) => measure(entry));
  const { unit, size } = written.find((entry) => entry.size !== 1) ?? written[0];
  let values = written.map((entry) => (entry.size === size ? entry.number : (entry.number * entry.size) / size));
  if (!Array.isArray(given)) {
    const [from, to] = values;
    const last = given.points - 1;
    // Rounding to 15 digits gives 0.3 where the arithmetic gives 0.30000000000000004. Zero has no digits to round.
    values = Array.from({ length: given.points }, (_, i) => {
      const [below, above] = [from * (last - i), to * i];
      const cancels = Math.abs(below + above) <= 4 * Number.EPSILON * Math.abs(below);
      return cancels ? 0 : Number(((below + above) / last).toPrecision(15));
    });
  }
  return { axis: { name, unit, values, ...(dimension && { dimension }) }, values: values.map((value) => value * size) };
}
