// A paper's file: its citation, and each figure as jobs and panels. docs/extending.md describes the format.
import { parse } from "yaml";
import * as z from "zod";
import { range } from "../job/axis.js";
import { check } from "../job/check.js";
import { JobError } from "../job/errors.js";
import { choice, fields, wholeNumber } from "../job/fields.js";
import { unknown } from "../job/suggest.js";
import { PALETTE } from "../plot/palette.js";

export const LINES = ["solid", "dashed", "dotted", "dash-dot"] as const;

const text = z.string().min(1, "must not be empty");
const numbers = z.array(z.number()).min(1, "must not be empty");
const index = wholeNumber(0, Number.MAX_SAFE_INTEGER);
/** Values by the names of a job's fields, as `--set` takes them. */
const changes = z.record(z.string(), z.unknown());

const along = fields({ name: text, unit: text.default("1"), values: z.union([numbers, range("number")]) });
const run = z.looseObject({ full: changes.optional(), onlyInFull: z.boolean().optional(), along: along.nullish() });

const source = { run: text.optional(), table: text.optional() };
const curve = fields({
  ...source,
  series: text.optional(),
  formula: text.optional(),
  values: fields({ x: numbers, y: numbers })
    .refine(({ x, y }) => x.length === y.length, "needs as many x as y")
    .optional(),
  with: z.record(z.string(), fields({ ...source, series: text, at: z.number().optional() })).default({}),
  x: text.optional(),
  rows: z.tuple([index, index]).optional(),
  normalize: choice("normalization", ["area", "peak"]).optional(),
  label: text.optional(),
  colour: z.union([wholeNumber(0, PALETTE.length - 1), z.literal("black")]).optional(),
  line: choice("line", [...LINES, "points", "sticks"]).default("solid"),
}).refine(
  ({ series, formula, values }) => [series, formula, values].filter(Boolean).length === 1,
  "needs one of series, formula and values",
);

const axis = fields({
  label: text.optional(),
  unit: text.optional(),
  log: z.boolean().default(false),
  range: z.tuple([z.number(), z.number()]).optional(),
}).prefault({});

const panel = fields({
  title: text.optional(),
  x: axis,
  y: axis,
  curves: z.array(curve).min(1, "must not be empty"),
});

const figure = fields({
  id: z
    .union([z.string(), z.number()])
    .transform(String)
    .pipe(z.string().regex(/^\w[\w.-]*$/, "must be like 2a or 5.9-left")),
  caption: text,
  note: text.optional(),
  job: changes,
  full: changes.default({}),
  along: along.optional(),
  runs: z.record(z.string(), run).default({ main: {} }),
  panels: z.array(panel).min(1, "must not be empty"),
});

const schema = fields({
  /** As in running text: Nan et al. 2010. */
  authors: text,
  subject: text,
  citation: text,
  /** A place for YAML anchors, which nothing else reads. */
  shared: z.unknown().optional(),
  figures: z.array(figure).min(1, "must not be empty"),
});

export type Paper = z.output<typeof schema>;
export type PaperFigure = z.output<typeof figure>;
export type PaperPanel = z.output<typeof panel>;
export type PaperCurve = z.output<typeof curve>;
export type Along = z.output<typeof along>;

/** A fault is a `JobError` with its place in the file. */
export function readPaper(yaml: string): Paper {
  const paper = check(schema, parse(yaml, { merge: true, maxAliasCount: 10_000 }));
  for (const [at, { id, runs, panels }] of paper.figures.entries()) {
    if (paper.figures.findIndex((other) => other.id === id) < at) throw new JobError(["figures", at, "id"], "is taken");
    const sources = panels.flatMap(({ curves }) => curves.flatMap((own) => [own, ...Object.values(own.with)]));
    const stray = sources.find((own) => own.run !== undefined && !Object.hasOwn(runs, own.run));
    if (stray) throw new JobError(["figures", at, "panels"], unknown("run", stray.run as string, Object.keys(runs)));
  }
  return paper;
}

/** Those that are asked for by their ids. `2` also stands for `2a` and `2b`. */
export function figuresOf({ figures }: Paper, asked: readonly string[]): PaperFigure[] {
  const fits = (id: string, name: string): boolean => id.startsWith(name) && !/^\d/.test(id.slice(name.length));
  const ids = figures.map(({ id }) => id);
  const stray = asked.find((name) => !ids.some((id) => name !== "" && fits(id, name)));
  if (stray !== undefined) throw new JobError(["figure"], unknown("figure", stray, ids));
  return figures.filter(({ id }) => asked.some((name) => fits(id, name)));
}
