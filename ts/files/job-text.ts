// From the text of a job to the job, for the command line and the playground alike.
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter } from "yaml";
import type { JobError, Path } from "../job/errors.js";
import { LIMITS } from "../job/limits.js";
import { isFields } from "./references.js";
import { firstDocument } from "./yaml-documents.js";
import { describeSyntaxError, findMistake } from "./yaml-mistakes.js";

/** Both count from 1. */
export interface Place {
  line: number;
  column: number;
}

/** The text is no job at all. */
export class JobTextError extends Error {
  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }
}

export interface ParsedJob {
  job: unknown;
  /** With the comments. Large JSON has none, and no places either. */
  document?: Document;
  /** Says what part of the text is not read. */
  warning?: string;
  /** Where the field at fault stands. */
  placeOf(error: JobError): Place | undefined;
}

/** Where the field at `path` starts, or the nearest one above it that the file has. */
function offsetOf(document: Document, path: Path, atKey: boolean): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const [depth, step] of path.entries()) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && String(key.value) === String(step))
      : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    const isValue = isScalar(node) && node.value !== null && !(atKey && depth === path.length - 1);
    const marked = pair && !isValue ? pair.key : node;
    if (!isNode(marked) || !marked.range) break;
    offset = marked.range[0];
  }
  return offset;
}

/** Reads YAML, and so JSON too. */
function parseYaml(text: string): ParsedJob {
  const lineCounter = new LineCounter();
  const place = (offset: number): Place => {
    const { line, col } = lineCounter.linePos(offset);
    return { line: Math.max(line, 1), column: Math.max(col, 1) };
  };
  const { document, restAt } = firstDocument(text, lineCounter);
  const [problem] = [...document.errors, ...document.warnings];
  if (problem && text.startsWith("```", problem.pos[0])) {
    throw new JobTextError(
      "a Markdown fence is no part of a job; delete the lines of backticks",
      place(problem.pos[0]),
    );
  }
  if (problem) throw new JobTextError(`not valid YAML or JSON: ${describeSyntaxError(problem)}`, place(problem.pos[0]));
  if (!isMap(document.contents)) throw new JobTextError("holds no job. `liouville example` shows some.", place(0));
  const mistake = findMistake(document);
  if (mistake) throw new JobTextError(mistake.cause, place(mistake.offset));
  try {
    return {
      job: document.toJS({ maxAliasCount: LIMITS.yamlAliases }),
      document,
      warning:
        restAt === undefined ? undefined : `a file holds one job, so all from line ${place(restAt).line} on is ignored`,
      placeOf: (error) => place(offsetOf(document, error.path, error.reason.startsWith("unknown field"))),
    };
  } catch (error) {
    const cause = (error as Error).message.replace(
      /^Excessive alias count.*/,
      `its aliases pass the limit of ${LIMITS.yamlAliases} copies`,
    );
    throw new JobTextError(`not valid YAML or JSON: ${cause}`, place(0));
  }
}

/** Fast, but it keeps no positions: an error names the field without its line. */
function parseLargeJson(text: string): ParsedJob {
  try {
    return { job: JSON.parse(text), placeOf: () => undefined };
  } catch (error) {
    const cause = (error as Error).message.replace(/\p{Cc}/gu, " ");
    throw new JobTextError(
      `past the limit of ${LIMITS.yamlBytes / 2 ** 20} MiB for YAML, a job must be JSON, and this is not: ${cause}`,
    );
  }
}

/** The fields that hold a name, all of which are in lower case. */
const NAMES = [
  "task",
  "model",
  "model.name",
  "model.bath.density",
  "method",
  "method.name",
  "initial.basis",
  "initial.nuclei.kind",
];

function tidyName(holder: unknown, [key, ...rest]: string[]): void {
  if (!isFields(holder)) return;
  const value = holder[key];
  if (rest.length > 0) tidyName(value, rest);
  else if (typeof value === "string") holder[key] = value.normalize("NFKC").trim().toLowerCase();
}

/** For a name that is typed apart from the job, as the value of `field`. */
export function tidied(field: string, value: unknown): unknown {
  const holder = { value };
  if (NAMES.includes(field)) tidyName(holder, ["value"]);
  return holder.value;
}

export function parseJobText(written: string): ParsedJob {
  // Text pasted from a page brings no-break spaces, which YAML would take for part of a name.
  const text = written.replace(/[\u00a0\u202f]/g, " ");
  // Editors allow // comments in JSON.
  const parsed = text.length > LIMITS.yamlBytes ? parseLargeJson(text) : parseYaml(text.replace(/^[ \t]*\/\/.*/gm, ""));
  for (const field of NAMES) tidyName(parsed.job, field.split("."));
  return parsed;
}
