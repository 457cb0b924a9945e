import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { isFields } from "../files/references.js";
import type { JobError, Path } from "../job/errors.js";
import { LIMITS } from "../job/limits.js";
import { Failure } from "./failure.js";
import { readText } from "./read-text.js";
import { describeSyntaxError, findSlip } from "./yaml-slips.js";

export interface JobFile {
  job: unknown;
  /** The error's message, behind the file, line and column of its field. */
  locate(error: JobError): string;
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
function parseYaml(text: string, name: string): JobFile {
  const lineCounter = new LineCounter();
  const place = (offset: number): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `${name}:${Math.max(line, 1)}:${Math.max(col, 1)}`;
  };
  // The parser's own search for repeated keys takes quadratic time, so `findSlip` does it.
  const options = { lineCounter, prettyErrors: false, merge: true, uniqueKeys: false, logLevel: "silent" } as const;
  const document = parseDocument(text, options);
  const [problem] = [...document.errors, ...document.warnings];
  if (problem && text.startsWith("```", problem.pos[0])) {
    throw new Failure(`${place(problem.pos[0])}: a Markdown fence is no part of a job; delete the lines of backticks`);
  }
  if (problem) throw new Failure(`${place(problem.pos[0])}: not valid YAML or JSON: ${describeSyntaxError(problem)}`);
  if (!isMap(document.contents)) throw new Failure(`${place(0)}: holds no job. \`liouville example\` shows some.`);
  const slip = findSlip(document);
  if (slip) throw new Failure(`${place(slip.offset)}: ${slip.cause}`);
  try {
    return {
      job: document.toJS({ maxAliasCount: LIMITS.yamlAliases }),
      locate: (error) =>
        `${place(offsetOf(document, error.path, error.reason.startsWith("unknown field")))}: ${error.message}`,
    };
  } catch (error) {
    const cause = (error as Error).message.replace(
      /^Excessive alias count.*/,
      `its aliases pass the limit of ${LIMITS.yamlAliases} copies`,
    );
    throw new Failure(`${place(0)}: not valid YAML or JSON: ${cause}`);
  }
}

/** Fast, but it keeps no positions: an error names the field without its line. */
function parseLargeJson(text: string, name: string): JobFile {
  try {
    return { job: JSON.parse(text), locate: (error) => `${name}: ${error.message}` };
  } catch (error) {
    const cause = (error as Error).message.replace(/\p{Cc}/gu, " ");
    throw new Failure(
      `${name}: past the limit of ${LIMITS.yamlBytes / 2 ** 20} MiB for YAML, a job must be JSON, and this is not: ${cause}`,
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

export async function readJobFile(path: string): Promise<JobFile> {
  const name = path === "-" ? "<stdin>" : path;
  // Text pasted from a page brings no-break spaces, which YAML would take for part of a name.
  const text = (await readText(path, name)).replace(/[\u00a0\u202f]/g, " ");
  // Editors allow // comments in JSON.
  const file =
    text.length > LIMITS.yamlBytes ? parseLargeJson(text, name) : parseYaml(text.replace(/^[ \t]*\/\/.*/gm, ""), name);
  for (const place of NAMES) tidyName(file.job, place.split("."));
  return file;
}
