// The manual's tables of fields, made from the job's schema. A page asks for one with `<!-- fields: NAME ... -->`
// and `<!-- end -->`, and `npm run docs` fills it in.
import * as z from "zod";
import { kindOf } from "../ts/job/fields.js";
import { initialSchema } from "../ts/job/initial.js";
import { METHODS } from "../ts/methods/index.js";
import { CLOSED_FORMS } from "../ts/methods/rates.js";
import { completeBath } from "../ts/models/bath-fields.js";
import { MODELS } from "../ts/models/index.js";
import { commonFields } from "../ts/tasks/fields.js";
import { TASKS } from "../ts/tasks/index.js";

type Schema = z.core.$ZodType;
type Shape = Record<string, Schema>;
type Row = [field: string, type: string, fallback: string, meaning: string];

export const MARKED = /<!-- fields: (.*) -->\n[\s\S]*?<!-- end -->/g;

/** A description ends so where the default is no constant of the schema. */
const DEFAULT_IN_WORDS = /\s*By default,? (.*)\.$/;

/** The kinds of quantity whose names do not say their unit. */
const UNITS: Record<string, string> = {
  any: "quantity",
  inverseEnergy: "1/energy",
  inverseLength: "1/length",
  inverseArea: "1/length²",
  energyLength: "energy × length",
  stiffness: "energy/length²",
  quarticStiffness: "energy/length⁴",
};

const definitionOf = (schema: Schema) => (schema as z.core.$ZodTypes)._zod.def;
const code = (text: unknown): string => `\`${text}\``;

function unwrapped(schema: Schema): Schema | undefined {
  const def = definitionOf(schema);
  if (def.type === "pipe") return def.in;
  return "innerType" in def ? def.innerType : undefined;
}

/** The forms in which a field may be written. */
function formsOf(schema: Schema): Schema[] {
  if (kindOf(schema)) return [schema];
  const [def, inner] = [definitionOf(schema), unwrapped(schema)];
  if (inner) return formsOf(inner);
  return def.type === "union" ? def.options.flatMap(formsOf) : [schema];
}

function descriptionOf(schema: Schema | undefined): string {
  return schema ? (z.globalRegistry.get(schema)?.description ?? descriptionOf(unwrapped(schema))) : "";
}

function shapesOf(schema: Schema): Shape[] {
  return formsOf(schema).flatMap((form) => {
    const def = definitionOf(form);
    if (def.type === "array") return shapesOf(def.element);
    return def.type === "object" ? [def.shape] : [];
  });
}

/** The word for a set of fields that the manual explains in one place. */
function wordFor(shape: Shape): string | undefined {
  if ("density" in shape) return "bath";
  if ("file" in shape) return "file";
  return "from" in shape && "points" in shape ? "range" : undefined;
}

function typesOf(schema: Schema): string[] {
  const types = formsOf(schema).flatMap((form): string[] => {
    const [def, kind] = [definitionOf(form), kindOf(form)];
    if (kind) return [UNITS[kind] ?? kind];
    if (def.type === "enum") return Object.values(def.entries).map(code);
    if (def.type === "literal") return def.values.map(code);
    if (def.type === "object") return "name" in def.shape ? [] : [wordFor(def.shape) ?? "fields"];
    if (def.type === "array") {
      const [entry] = typesOf(def.element);
      if (entry === "fields" || entry === "list") return ["list"];
      return [entry.endsWith(" list") ? entry.replace(/list$/, "matrix") : `${entry} list`];
    }
    if (def.type === "number") return [(form as z.ZodNumber).format?.includes("int") ? "integer" : "number"];
    return [{ string: "text", tuple: "list", record: "fields" }[def.type as string] ?? def.type];
  });
  return [...new Set(types)];
}

/** As a job would write it. */
function written(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(written).join(", ")}]`;
  if (typeof value !== "object" || value === null) return String(value);
  const entries = Object.entries(value);
  if (entries.length === 1 && "name" in value) return String(value.name);
  return entries.length === 0 ? "{}" : `{ ${entries.map(([key, part]) => `${key}: ${written(part)}`).join(", ")} }`;
}

function defaultOf(schema: Schema): string {
  const { success, data } = z.safeParse(schema, undefined);
  if (!success) return "required";
  return data === undefined ? "" : code(written(data));
}

/** Inner fields get rows if they have descriptions. Models, methods and the nuclei have tables of their own. */
function rowsOf(shape: Shape, prefix = ""): Row[] {
  return Object.entries(shape).flatMap(([key, schema]): Row[] => {
    if (key === "name") return [];
    const isNamed = key === "model" || key === "method";
    const description = descriptionOf(schema);
    const shapes = isNamed || key === "nuclei" ? [] : shapesOf(schema).filter((part) => !wordFor(part));
    const inner = shapes.flatMap((part) => rowsOf(part, `${prefix}${key}.`)).filter(([, , , meaning]) => meaning);
    if (inner.length > 0 && !description) return inner;
    const type = isNamed ? "name, fields" : typesOf(schema).join(", ");
    const constant = inner.length > 0 && type === "fields" ? "" : defaultOf(schema);
    const fallback = description.match(DEFAULT_IN_WORDS)?.[1] ?? constant;
    return [[code(prefix + key), type, fallback, description.replace(DEFAULT_IN_WORDS, "")], ...inner];
  });
}

const ownRows = (schema: Schema, shared: string[]): Row[] =>
  rowsOf(Object.fromEntries(Object.entries(shapesOf(schema)[0]).filter(([key]) => !shared.includes(key))));

/** The rows of each name that a marker may hold. */
export const TABLES: Record<string, Row[]> = Object.fromEntries([
  ["job", rowsOf(commonFields)],
  ["nuclei", ownRows(initialSchema.shape.nuclei, [])],
  ["bath", ownRows(completeBath, [])],
  ...TASKS.map(({ name, schema }) => [name, ownRows(schema, ["task", ...Object.keys(commonFields)])]),
  ...MODELS.map(({ name, schema }) => [name, ownRows(schema, ["labels"])]),
  ...METHODS.map(({ name, schema }) => [name, ownRows(schema, [])]),
  ...CLOSED_FORMS.map(({ name, schema }) => [`rate.${name}`, ownRows(schema, [])]),
]);

/** One table for all of `names`. A row that only some of them have says which. */
function tableOf(names: string[]): string {
  const owners = new Map<string, string[]>();
  for (const name of names) {
    if (!TABLES[name]) throw new Error(`No task, model or method is named ${name}.`);
    for (const row of TABLES[name]) owners.set(row.join("\n"), [...(owners.get(row.join("\n")) ?? []), name]);
  }
  const rows = [...owners].map(([row, some]) => {
    const [field, ...rest] = row.replace(/[|*]/g, "\\$&").split("\n");
    return [some.length < names.length ? `${field} (${some.join(", ").replaceAll("rate.", "")})` : field, ...rest];
  });
  const heading = ["field", "takes", "default", "meaning"];
  const widths = heading.map((_, column) => Math.max(...[heading, ...rows].map((row) => row[column].length)));
  return [heading, widths.map((width) => "-".repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}

export function withTables(page: string): string {
  return page.replace(
    MARKED,
    (_, names) => `<!-- fields: ${names} -->\n\n${tableOf(names.split(" "))}\n\n<!-- end -->`,
  );
}
