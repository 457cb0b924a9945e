import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import type { JobError, Path } from "../job/errors.js";
import { Failure } from "./failure.js";
import { readText } from "./read-text.js";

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
export async function readJobFile(path: string): Promise<JobFile> {
  const name = path === "-" ? "<stdin>" : path;
  // Text pasted from a page brings no-break spaces, which YAML would take for part of a name.
  const text = (await readText(path, name)).replace(/[\u00a0\u202f]/g, " ");
  const lineCounter = new LineCounter();
  const place = (offset: number): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `${name}:${Math.max(line, 1)}:${Math.max(col, 1)}`;
  };
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: "silent" });
  const [problem] = [...document.errors, ...document.warnings];
  if (problem) {
    const cause = problem.code === "MULTIPLE_DOCS" ? "a file holds one job, and a second starts here" : problem.message;
    throw new Failure(
      `${place(problem.pos[0])}: not valid YAML or JSON: ${cause.replace(/\p{Cc}/gu, " ").slice(0, 200)}`,
    );
  }
  if (!isMap(document.contents)) throw new Failure(`${place(0)}: holds no job. \`liouville example\` shows some.`);
  try {
    return {
      job: document.toJS({ maxAliasCount: 10_000 }),
      locate: (error) =>
        `${place(offsetOf(document, error.path, error.reason.startsWith("unknown field")))}: ${error.message}`,
    };
  } catch (error) {
    throw new Failure(`${place(0)}: not valid YAML or JSON: ${(error as Error).message}`);
  }
}
