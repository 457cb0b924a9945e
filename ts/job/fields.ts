// The pieces that every schema is made of. Their messages are written for users.
import * as z from "zod";
import { describe } from "./check.js";
import { quote } from "./errors.js";
import { LIMITS } from "./limits.js";
import { unknown } from "./suggest.js";
import { type Kind, measure, type Quantity, UnitError } from "./units.js";

export type Shape = Record<string, z.ZodType>;
export type QuantitySchema = z.ZodType<Quantity, Quantity>;

/** Fields that are often written at the top of a job to which they do not belong. */
const HOMES: ReadonlyMap<string, string> = new Map([
  ["momenta", "to task: scattering"],
  ["positions", "to task: surfaces"],
  ...["temperature", "beta", "momentum", "width"].map((name) => [name, "under initial.nuclei"] as const),
  ...["state", "amplitudes", "basis", "nuclei"].map((name) => [name, "under initial"] as const),
  ...["end", "step"].map((name) => [name, "under time"] as const),
]);

function unknownField(given: string, known: string[]): string {
  const home = known.includes("task") ? HOMES.get(given) : undefined;
  return home ? `unknown field ${quote(given)} here. It belongs ${home}.` : unknown("field", given, known);
}

/** An object that refuses unknown fields, and suggests the nearest known one. */
export function fields<S extends Shape>(shape: S): z.ZodObject<S, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => {
      const known = Object.keys(shape);
      if (issue.code === "unrecognized_keys") return unknownField(issue.keys[0], known);
      if (issue.code !== "invalid_type" || issue.input === undefined) return undefined;
      return `must be a set of fields (${known.join(", ")}), but is ${describe(issue.input)}`;
    },
  });
}

function unknownName(kind: string, given: unknown, names: readonly string[]): string {
  if (typeof given === "string") return unknown(kind, given, names);
  return `${given === undefined ? "is missing" : "must be a name"}. Choose from: ${names.join(", ")}.`;
}

export function choice<const T extends readonly string[]>(
  kind: string,
  names: T,
): z.ZodEnum<z.core.util.ToEnum<T[number]>> {
  return z.enum(names, { error: (issue) => unknownName(kind, issue.input, names) });
}

export function wholeNumber(least: number, most: number): z.ZodInt {
  const range = (issue: { input?: unknown }): string | undefined =>
    issue.input === undefined
      ? undefined
      : `must be a whole number from ${least} to ${most}, but is ${describe(issue.input)}`;
  return z.int({ error: range }).min(least, { error: range }).max(most, { error: range });
}

/** By definition, which a schema shares with its described copies. */
const KINDS = new WeakMap<object, Kind>();

/** Marks a schema as one whose numbers, with or without a unit, are quantities of this kind. */
export function holding<T extends z.ZodType>(kind: Kind, schema: T): T {
  KINDS.set(schema._zod.def, kind);
  return schema;
}

export function kindOf(schema: z.core.$ZodType): Kind | undefined {
  return KINDS.get(schema._zod.def);
}

export function quantity(kind: Kind, sign?: "positive" | "non-negative"): QuantitySchema {
  const schema = z
    .union([z.number(), z.string()], 'must be a finite number, or a string such as "50 cm-1"')
    .check((context) => {
      const refuse = (message: string): unknown =>
        context.issues.push({ code: "custom", message, input: context.value });
      try {
        const { number } = measure(context.value, kind);
        if (sign === "positive" && number <= 0) refuse(`must be positive, not ${number}`);
        if (sign === "non-negative" && number < 0) refuse(`must not be negative, but is ${number}`);
      } catch (error) {
        if (!(error instanceof UnitError)) throw error;
        refuse(error.message);
      }
    });
  return holding(kind, schema);
}

/** A real number, or `{ re, im }`. */
export function complexOf(
  part: z.ZodNumber,
): z.ZodType<number | { re: number; im: number }, number | { re?: number; im?: number }> {
  const whole = fields({ re: part.default(0), im: part.default(0) });
  return z.union([part, whole], "must be a number, or { re, im }");
}

/** The name of a unit. */
export function unitOf(kind: Kind): z.ZodString {
  return z.string().check((context) => {
    const message = quantity(kind).safeParse(`1 ${context.value}`).error?.issues[0].message;
    if (message) context.issues.push({ code: "custom", message, input: context.value });
  });
}

export function listOf<T extends z.ZodType>(entry: T, noun: string, most: number): z.ZodArray<T> {
  return z.array(entry).min(1, "must not be empty").max(most, `has more than the limit of ${most} ${noun}`);
}

/** Rows of a matrix over the electronic states; `checkSquare` checks its shape. */
export function matrixOf<T extends z.ZodType>(entry: T): z.ZodArray<z.ZodArray<T>> {
  return listOf(listOf(entry, "states", LIMITS.states), "states", LIMITS.states);
}

/** A model or a method: `{ name, ...fields }`. */
export interface Named {
  name: string;
  summary: string;
  schema: z.ZodObject;
}

type NamedSchema<T extends readonly Named[]> = z.ZodType<
  z.output<T[number]["schema"]>,
  T[number]["name"] | z.input<T[number]["schema"]>
>;

/** One of `definitions`, for which a bare name is short. */
export function oneOf<const T extends readonly Named[]>(kind: string, definitions: T): NamedSchema<T> {
  const names = definitions.map(({ name }) => name);
  const [first, ...rest] = definitions.map(({ schema }) => schema);
  const full = z.discriminatedUnion("name", [first, ...rest], {
    error: (issue) =>
      issue.code === "invalid_union" ? unknownName(kind, (issue.input as { name?: unknown }).name, names) : undefined,
  });
  const bare = choice(kind, names).transform((name): Record<string, unknown> => ({ name }));
  return z.union([bare.pipe(full), full], `must be the name of a ${kind}, or its fields`) as unknown as NamedSchema<T>;
}

export interface Definition<Name extends string, S extends Shape, Built, Context extends unknown[] = []> extends Named {
  name: Name;
  schema: z.ZodObject<{ name: z.ZodLiteral<Name> } & S, z.core.$strict>;
  build(given: z.output<z.ZodObject<S>>, ...context: Context): Built;
}

/** Makes the `define` function of one kind of named thing, which builds a `Built` from its checked fields. */
export function definer<Built, Context extends unknown[] = [], More = unknown>() {
  return <Name extends string, S extends Shape>(
    about: { name: Name; summary: string; fields: S } & More,
    build: (given: z.output<z.ZodObject<S>>, ...context: Context) => Built,
  ): Definition<Name, S, Built, Context> & More => {
    const schema = fields({ name: z.literal(about.name), ...about.fields }).describe(about.summary);
    return { ...about, schema, build };
  };
}

/** Builds the definition that `given`, already checked by `oneOf`, names. */
export function buildNamed<Built, Context extends unknown[]>(
  definitions: readonly { name: string; build(given: never, ...context: Context): Built }[],
  given: { name: string },
  ...context: Context
): Built {
  return definitions.filter(({ name }) => name === given.name)[0].build(given as never, ...context);
}
