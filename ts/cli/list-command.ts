import * as z from "zod";
import type { Named } from "../job/fields.js";
import { METHODS } from "../methods/index.js";
import { CLOSED_FORMS } from "../methods/rates.js";
import { MODELS } from "../models/index.js";
import { commonFields } from "../tasks/fields.js";
import { TASKS } from "../tasks/index.js";

function choicesOf(schema: z.core.$ZodType): z.ZodEnum | undefined {
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) return choicesOf(schema.unwrap());
  if (schema instanceof z.ZodUnion) return choicesOf(schema.options[0]);
  if (schema instanceof z.ZodPipe) return choicesOf(schema.in);
  return schema instanceof z.ZodEnum ? schema : undefined;
}

/** A field with its choices or its default, where they are short. */
function describeField(name: string, schema: z.ZodType): string {
  const choices = choicesOf(schema);
  if (choices) return `${name}: ${choices.options.join(" | ")}`;
  const fallback = JSON.stringify(schema.safeParse(undefined).data)
    ?.replace(/"(\w+)":/g, "$1: ")
    .replaceAll(",", ", ");
  return fallback === undefined || fallback === "{}" || fallback.length > 120 ? name : `${name}: ${fallback}`;
}

function wrap(details: string[]): string[] {
  const lines: string[] = [];
  for (const detail of details) {
    const fits = lines.length > 0 && lines[lines.length - 1].length + detail.length < 80;
    lines.push(fits ? `${lines.pop()}, ${detail}` : detail);
  }
  return lines;
}

function section(title: string, definitions: readonly Named[], hidden: string[]): string {
  const width = Math.max(...definitions.map(({ name }) => name.length)) + 2;
  const entries = definitions.flatMap(({ name, summary, schema }) => {
    const fields = Object.entries(schema.shape).filter(([field]) => !hidden.includes(field));
    const details = fields.map(([field, type]) => describeField(field, type));
    const lines = wrap(details);
    return [`  ${name.padEnd(width)}${summary}`, ...lines.map((line) => `  ${" ".repeat(width)}  ${line}`)];
  });
  return [title, ...entries].join("\n");
}

export function listCommand(): void {
  const sections = [
    section("Models, with their fields and defaults (each also takes labels)", MODELS, ["name", "labels"]),
    section("Methods, with their options (the first choice is the default)", METHODS, ["name"]),
    section("Methods of the task rate, besides those above", CLOSED_FORMS, ["name"]),
    section("Tasks, with their own fields", TASKS, ["task", ...Object.keys(commonFields)]),
  ];
  console.log(`${sections.join("\n\n")}\n\n\`liouville example\` lists jobs to start from.`);
}
