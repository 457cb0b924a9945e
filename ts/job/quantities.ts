// Every quantity of a job, found by walking its schema beside the job as written and as filled in.
import type * as z from "zod";
import type { Path } from "./errors.js";
import { kindOf } from "./fields.js";
import { ATOMIC_UNIT, atomic, type Kind, measure, namesUnit, type Quantity } from "./units.js";

/** Of a field with more entries than this, an even sample is listed, so that a large job costs no more than a small one. */
const MOST_ENTRIES = 4096;

export interface JobQuantity {
  path: Path;
  kind: Kind;
  /** Of its field, which knows the values that it may take. */
  schema: z.core.$ZodType;
  /** As the job or the default spells it. */
  given: Quantity;
  /** In atomic units. A temperature is kT. */
  value: number;
  /** The one it is read in: its own, or the model's for plain numbers. A plain number in atomic units has none. */
  unit?: string;
  /** False for a default. */
  written: boolean;
}

/** The units in which a model reads the plain numbers among its own fields. */
export type PlainUnits = Partial<Record<Kind, string>>;

type Holder = Record<string | number, unknown> | undefined;

/** Nothing for a formula. */
function read(given: Quantity, plainUnit?: string): Pick<JobQuantity, "value" | "unit"> | undefined {
  const unitText = String(given).match(/^\s*[+−–-]?[\d.]+(?:[ed][+-]?\d+)?\s*(.*)$/i)?.[1];
  if (unitText === undefined || !namesUnit(unitText.normalize("NFKC").replace(/[−–]/g, "-").trim())) return undefined;
  try {
    const { number, unit, size } = measure(given);
    if (unitText) return { value: number * size, unit };
    const scale = plainUnit ? atomic(`1 ${plainUnit}`) : 1;
    return { value: number * scale, unit: scale === 1 ? undefined : plainUnit };
  } catch {
    return undefined;
  }
}

/** Where a field such as `name` or `density` picks an option, that one alone. */
function optionsFor(union: z.core.$ZodUnionDef, value: unknown): readonly z.core.$ZodType[] {
  const { options, discriminator: key } = union as Partial<z.core.$ZodDiscriminatedUnionDef> & z.core.$ZodUnionDef;
  return key ? options.filter(({ _zod }) => _zod.propValues?.[key].has((value as Holder)?.[key] as string)) : options;
}

/** In the schema's order. `filled` is the checked job with its defaults, and `written` the job as it came. */
export function quantitiesOf(
  schema: z.ZodType,
  filled: unknown,
  written: unknown,
  plainUnits: PlainUnits = {},
): JobQuantity[] {
  const found: JobQuantity[] = [];
  const visit = (node: z.core.$ZodType, value: unknown, source: unknown, path: Path, budget: number): void => {
    if (value === undefined || value === null) return;
    const kind = kindOf(node);
    if (kind) {
      if (typeof value !== "number" && typeof value !== "string") return;
      const understood = read(value, path[0] === "model" ? plainUnits[kind] : undefined);
      if (understood)
        found.push({ path, kind, schema: node, given: value, ...understood, written: source !== undefined });
      return;
    }
    const { def } = (node as z.core.$ZodTypes)._zod;
    const same = (inner: z.core.$ZodType): void => visit(inner, value, source, path, budget);
    const enter = (inner: z.core.$ZodType, key: string | number, share = budget): void => {
      const part = typeof source === "object" ? (source as Holder)?.[key] : undefined;
      visit(inner, (value as Holder)?.[key], part, [...path, key], share);
    };
    if ("innerType" in def) same(def.innerType);
    else if (def.type === "pipe") same(def.in);
    else if (def.type === "union") optionsFor(def, value).forEach(same);
    else if (Array.isArray(value)) {
      if (def.type === "tuple") for (const [index, item] of def.items.entries()) enter(item, index);
      if (def.type !== "array") return;
      const stride = Math.ceil(value.length / Math.max(budget, 4));
      for (let index = 0; index < value.length; index += stride)
        enter(def.element, index, (budget * stride) / value.length);
    } else if (typeof value !== "object") return;
    else if (def.type === "record") for (const key of Object.keys(value)) enter(def.valueType, key);
    else if (def.type === "object") {
      for (const [key, inner] of Object.entries(def.shape)) enter(inner, key);
    }
  };
  visit(schema, filled, written, [], MOST_ENTRIES);
  return found;
}

/** Whether it is in a unit of the laboratory, such as eV or fs, and so ties the job to real sizes. */
export function hasLabUnit({ unit }: JobQuantity): boolean {
  return unit !== undefined && unit !== ATOMIC_UNIT && atomic(`1 ${unit}`) !== 1;
}
