// A row for each field of an explained job. The entries of a list share one.
import { isFields } from "../files/references.js";
import { brief, formatPath, type Path, printable } from "../job/errors.js";
import type { ExplainedQuantity, Explanation } from "../studies/explain.js";
import type { LabValue } from "../studies/lab-units.js";

/** Longer values are cut short, and longer lists summarised. */
const WIDEST = 44;
const MOST_SHOWN = 16;
/** Of a set of fields whose names are the user's, such as a formula's parameters. */
const MOST_FIELDS = 40;

export function labText({ value, unit }: LabValue): string {
  return `${brief(value)} ${unit}`;
}

/** A path in the job's own notation, with `[]` for every entry of a list of fields. */
function rowName(field: string): string {
  return field.replace(/(\[\d+\])+$/, "").replace(/\[\d+\]/g, "[]");
}

/** Adds each value below `path` to the row that it belongs to. */
function collect(value: unknown, path: Path, rows: Map<string, unknown[]>): void {
  if (value === undefined) return;
  if (Array.isArray(value) && value.flat().some(isRecord)) {
    for (const entry of value) collect(entry, [...path, 0], rows);
  } else if (isRecord(value)) {
    const entries = Object.entries(value);
    for (const [key, entry] of entries.slice(0, MOST_FIELDS)) collect(entry, [...path, key], rows);
    if (entries.length > MOST_FIELDS) collect(`and ${entries.length - MOST_FIELDS} more`, path, rows);
  } else {
    const name = rowName(formatPath(path));
    rows.get(name)?.push(value) ?? rows.set(name, [value]);
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return isFields(value) && !Array.isArray(value);
}

function spelt(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(spelt).join(", ")}]`;
  if (typeof value === "number") return String(Number(value.toPrecision(7)));
  // A file's numbers are written out with every digit.
  return printable(String(value).replace(/^-?\d*\.\d{8,}(e[+-]?\d+)?(?= \S+$)/, (digits) => spelt(Number(digits))));
}

function valueText(values: unknown[]): string {
  const whole = values.length === 1 ? values[0] : values;
  const leaves = values.flat(3);
  const text = leaves.length > MOST_SHOWN ? undefined : spelt(whole);
  if (text !== undefined && text.length <= WIDEST) return text;
  if (!Array.isArray(whole)) return `${text?.slice(0, WIDEST - 1)}…`;
  const noun = !Array.isArray(whole[0]) ? "values" : values.length > 1 ? "lists" : `rows of ${whole[0].length}`;
  const size = `${whole.length} ${noun}`;
  if (!leaves.every((leaf) => typeof leaf === "number")) return size;
  const [least, most] = extremes(leaves, (leaf) => leaf).map(brief);
  return least === most ? `${size}, all ${least}` : `${size}, from ${least} to ${most}`;
}

function extremes<T>(entries: T[], size: (entry: T) => number): T[] {
  return [-1, 1].map((sign) => entries.reduce((best, own) => (sign * size(own) > sign * size(best) ? own : best)));
}

/** One quantity in the units that it was not written in, or the range of several. */
function meaningOf(quantities: ExplainedQuantity[]): string {
  const [least, most] = extremes(quantities, ({ atomic }) => atomic);
  if (least.atomic !== most.atomic) return `${labText(least.lab[0])} to ${labText(most.lab[0])}`;
  if (least.atomic === 0) return "";
  const others = least.lab.filter(({ unit }) => quantities.length > 1 || !String(least.given).endsWith(` ${unit}`));
  return (least.kind === "inverseEnergy" ? "1/kT at " : "") + others.map(labText).join(" = ");
}

/** Each has the field, its value, whether that is a default, and what it is in laboratory units. */
export function fieldRows({ job, defaults, quantities, model }: Explanation): string[][] {
  const rows = new Map<string, unknown[]>();
  collect({ ...job, $schema: undefined, format: undefined }, [], rows);
  const byRow = new Map<string, Map<string, ExplainedQuantity[]>>();
  for (const quantity of model.reducedUnits ? [] : quantities.filter(({ lab }) => lab.length > 0)) {
    const name = rowName(formatPath(quantity.path));
    const kinds = byRow.get(name) ?? new Map<string, ExplainedQuantity[]>();
    kinds.get(quantity.kind)?.push(quantity) ?? kinds.set(quantity.kind, [quantity]);
    byRow.set(name, kinds);
  }
  const counts = new Map<string, number>();
  for (const name of defaults.map(rowName)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...rows].map(([name, values]) => {
    // A whole list of fields may be a default.
    const count = counts.has(name.split("[]")[0]) ? values.length : (counts.get(name) ?? 0);
    const mark = count === 0 ? "" : count < values.length ? "some default" : "default";
    const meanings = [...(byRow.get(name)?.values() ?? [])].map(meaningOf);
    return [printable(name), valueText(values), mark, meanings.filter(Boolean).join("; ")];
  });
}
