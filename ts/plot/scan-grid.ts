// A scan's points as its tables and pictures show them.
import { printable } from "./labelled.js";

/** As a job would write it on one line. */
export function valueText(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value).replaceAll('"', "").replace(/[:,]/g, "$& ");
}

export function pointName(values: Record<string, unknown>): string {
  return Object.entries(values)
    .map(([field, value]) => printable(`${field}=${valueText(value)}`))
    .join(", ");
}
