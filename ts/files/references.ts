// Where a job may name a file. Every run loads this; the readers are loaded only for a job that names one.
import type { Path } from "../job/errors.js";

/** `*` stands for any key. */
const PLACES = {
  "model.modes": "modes",
  "model.bath.table": "density",
  "model.coordinates.*.bath.table": "density",
  "model.positions": "position",
  "model.potential": "curves",
  "initial.nuclei.position": "position",
  "initial.nuclei.momentum": "momentum",
  "initial.nuclei.width": "width",
  positions: "position",
  momenta: "momentum",
  temperatures: "temperature",
  energyGaps: "energyGap",
} as const;

export type Content = (typeof PLACES)[keyof typeof PLACES];

export interface Reference {
  path: Path;
  content: Content;
  /** Not yet checked. */
  given: Record<string, unknown>;
}

export function isFields(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function findReferences(job: unknown): Reference[] {
  const visit = (given: unknown, [step, ...rest]: string[], path: Path, content: Content): Reference[] => {
    if (!isFields(given)) return [];
    if (step === undefined) return "file" in given ? [{ path, content, given }] : [];
    return (step === "*" ? Object.keys(given) : [step]).flatMap((key) =>
      visit(given[key], rest, [...path, key], content),
    );
  };
  return Object.entries(PLACES).flatMap(([place, content]) => visit(job, place.split("."), [], content));
}
