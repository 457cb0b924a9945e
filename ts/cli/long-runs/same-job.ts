// Whether two pieces of work belong together.
import { isFields } from "../../files/references.js";
import { formatPath, type Path, quote } from "../../job/errors.js";
import { type Plan, partName } from "../../studies/scan.js";
import { checkJob, taskOf } from "../../tasks/index.js";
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

export interface Identity {
  physics: object;
  trajectories?: unknown;
  targetError?: unknown;
  /** Of a scan, by the names of their ledgers. */
  points?: Record<string, Identity>;
}

/** A comparison is kept whole, so it cannot take more trajectories as a run can. */
function scanIdentity({ points, methods, series, timeLimit }: Plan, engine: Origin["engine"]): Identity {
  const each = points.map((point) => {
    if (!("job" in point)) return undefined;
    const job = methods ? { method: taskOf(point.job).methods?.reference.name, ...(point.job as object) } : point.job;
    return identityOf({ job, engine });
  });
  const physics = {
    scan: Object.keys(points[0].values).join(", "),
    values: points.map(({ values }) => Object.values(values)),
    methods,
    ...(methods && { series, time_limit: timeLimit }),
    points: each.map(
      (own) =>
        own && { ...own.physics, ...(methods && { trajectories: own.trajectories, targetError: own.targetError }) },
    ),
  };
  return { physics, points: Object.fromEntries(each.flatMap((own, index) => (own ? [[partName(index), own]] : []))) };
}

/**
 * All that decides the samples and their motion. The job is checked anew, so its layout and its written-out defaults
 * do not count, and nor do fields that later releases add.
 */
export function identityOf({ job, scan, engine }: Origin): Identity {
  if (scan) return scanIdentity(scan, engine);
  const { $schema: _, format: __, targetError, trajectories, ...fields } = checkJob(job);
  // Fields have no order, but the names of a custom model's coordinates do.
  const { coordinates } = fields.model as { coordinates?: unknown };
  const order = isFields(coordinates) ? Object.keys(coordinates).join(", ") : undefined;
  return { physics: { ...fields, engine, order_of_coordinates: order }, trajectories, targetError };
}
