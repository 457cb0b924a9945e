// Whether two pieces of work belong together.
import { isFields } from "../../files/references.js";
import { formatPath, type Path, quote } from "../../job/errors.js";
import { checkJob } from "../../tasks/index.js";
import type { Origin } from "./work-file.js";

function shown(value: unknown): string {
  if (value === undefined) return "left out";
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === "string" ? quote(value) : isFields(value) ? "a set of fields" : String(value);
}

/** Names the first field in which `one` is not as `other`. */
export function firstDifference(one: unknown, other: unknown, path: Path = []): string | undefined {
  let keys: (string | number)[];
  if (Array.isArray(one) && Array.isArray(other) && one.length === other.length) keys = [...one.keys()];
  else if (isFields(one) && isFields(other)) keys = Object.keys({ ...one, ...other });
  else return one === other ? undefined : `its ${formatPath(path)} is ${shown(one)}, not ${shown(other)}`;
  for (const key of keys) {
    const difference = firstDifference((one as never)[key], (other as never)[key], [...path, key]);
    if (difference) return difference;
  }
  return undefined;
}

/**
 * All that decides the samples and their motion. The job is checked anew, so its layout and its written-out defaults
 * do not count, and nor do fields that later releases add.
 */
export function identityOf({ job, engine }: Origin): { physics: object; trajectories: unknown; targetError: unknown } {
  const { $schema: _, format: __, targetError, trajectories, ...fields } = checkJob(job);
  // Fields have no order, but the names of a custom model's coordinates do.
  const { coordinates } = fields.model as { coordinates?: unknown };
  const order = isFields(coordinates) ? Object.keys(coordinates).join(", ") : undefined;
  return { physics: { ...fields, engine, order_of_coordinates: order }, trajectories, targetError };
}
