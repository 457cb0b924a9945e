// Puts each file's data in the place of its reference, so that nothing later knows of files.
import { formatPath, JobError, type Path } from "../job/errors.js";
import { FileError } from "./decode.js";
import { openFile, type ReadFile } from "./open.js";
import type { Contents, InputFile, Place, Request } from "./reader.js";
import { isFields, namesIn, type Reference } from "./references.js";

export interface Inlined extends Contents, Pick<Place, "gives"> {
  path: Path;
  /** The first that the reference names. */
  file: string;
}

/** Of one field; the others are counted. */
const MOST_WARNINGS = 8;

export function inFile(file: string, line: number | undefined, cause: string): string {
  return `${file.replace(/\p{Cc}/gu, " ")}${line ? `:${line}` : ""}: ${cause}`;
}

function placeFor(file: InputFile, places: Place[]): Place {
  const found = places.find(({ format }) => !format || file.parse((text) => format.mark.test(text)));
  if (found) return found;
  throw new FileError(
    `is in none of the formats that are read here: ${places.map(({ format }) => format?.name).join("; ")}`,
  );
}

async function readReference(model: Request["model"], reference: Reference, read: ReadFile): Promise<Inlined> {
  const { path, places, given } = reference;
  const files: InputFile[] = [];
  try {
    for (const { path, name } of namesIn(reference)) {
      if (name === "") throw new JobError(path, "must not be empty");
      if (typeof name !== "string")
        throw new JobError(path, path.at(-1) === "file" ? "must be text: the name of a file" : "must be { file }");
      files.push(await openFile(name, read));
    }
    const { load, gives } = placeFor(files[0], places);
    const contents = await (await load())({ files, path, given, model });
    const twice = gives === "fields" && Object.keys(contents.data as object).find((key) => given[key] !== undefined);
    if (twice) throw new JobError([twice], "comes from the file already; leave out one of the two");
    return { ...contents, path, gives, file: files[0].name };
  } catch (error) {
    if (error instanceof JobError) throw new JobError([...path, ...error.path], error.reason);
    if (!(error instanceof FileError)) throw error;
    throw new JobError(path, inFile(error.file ?? files[0].name, error.line, error.message));
  }
}

/** A copy, since the job is the caller's. */
function written(holder: unknown, inlined: Inlined, depth = 0): unknown {
  const { path, gives, data } = inlined;
  if (depth === path.length) {
    const { file: _, ...others } = holder as Record<string, unknown>;
    return gives === "fields" ? { ...others, ...(data as object) } : data;
  }
  const key = path[depth];
  const inner = written((holder as Record<string, unknown>)[key], inlined, depth + 1);
  if (!Array.isArray(holder)) return { ...(holder as object), [key]: inner };
  const entries = gives === "entries" && depth === path.length - 1 ? (inner as unknown[]) : [inner];
  return [...holder.slice(0, Number(key)), ...entries, ...holder.slice(Number(key) + 1)];
}

/** What has been read, for the jobs of a scan. */
export class Readings {
  private readonly bytes: Map<string, Promise<Uint8Array>> = new Map();
  /** Each with its reference, and the fields of the model that its reader looked at. */
  private readonly known: Map<string, { inlined: Inlined; given: object; seen: Map<string, unknown> }> = new Map();

  constructor(private readonly read: ReadFile) {}

  async of(job: unknown, reference: Reference): Promise<Inlined> {
    const model = isFields(job) && isFields(job.model) ? job.model : {};
    const [key, { given }] = [formatPath(reference.path), reference];
    const last = this.known.get(key);
    if (last?.given === given && [...last.seen].every(([field, value]) => model[field] === value)) return last.inlined;
    const seen = new Map<string, unknown>();
    const watched = new Proxy(model, { get: (_, field: string) => seen.set(field, model[field]).get(field) });
    const inlined = await readReference(watched, reference, this.readOnce);
    this.known.set(key, { inlined, given, seen });
    return inlined;
  }

  /** Several fields may name one file, and a pipe can be read only once. */
  private readonly readOnce: ReadFile = (file) =>
    this.bytes.set(file, this.bytes.get(file) ?? this.read(file)).get(file) as Promise<Uint8Array>;
}

/** The job with its files written out, and what each reference gave. */
export async function readFiles(
  job: unknown,
  references: Reference[],
  source: ReadFile | Readings,
): Promise<{ inline: unknown; all: Inlined[] }> {
  const readings = source instanceof Readings ? source : new Readings(source);
  const all: Inlined[] = [];
  let inline = job;
  for (const reference of references) {
    const inlined = await readings.of(inline, reference);
    all.push(inlined);
    if (inlined.gives !== "entries") inline = written(inline, inlined);
  }
  // From the last, so that the indices of the others stay right.
  for (const inlined of [...all].reverse()) if (inlined.gives === "entries") inline = written(inline, inlined);
  return { inline, all };
}

export function warningsIn(all: Inlined[]): string[] {
  const partOf = (file: string, part: string): string => `${part} ${file.replace(/^(?:\.\/)+/, "")}`;
  const settled = new Set(all.flatMap(({ file, parts = [] }) => parts.map((part) => partOf(file, part))));
  return all.flatMap(({ path, file: first, warnings = [] }) => {
    const texts = warnings.flatMap(({ cause, line, file = first, unlessTaken }) => {
      if (unlessTaken !== undefined) {
        if (settled.has(partOf(file, unlessTaken))) return [];
        settled.add(partOf(file, unlessTaken));
      }
      return inFile(file, line, cause);
    });
    const more = texts.splice(MOST_WARNINGS).length;
    if (more > 0) texts.push(inFile(first, undefined, `further warnings are not shown: ${more}.`));
    return texts.map((text) => `${formatPath(path)}: ${text}`);
  });
}

/** Names the file and the line in an error about data that came from one. */
export function withFileAndLine(error: JobError, all: Inlined[]): JobError {
  const at = [...error.path];
  const isBelow = (path: Path): boolean => path.every((key, depth) => at[depth] === key);
  for (const { path, gives, data, file, lineAt } of all) {
    let inner = at.slice(path.length);
    if (gives === "entries") {
      const [depth, count] = [path.length - 1, (data as unknown[]).length];
      const offset = isBelow(path.slice(0, depth)) ? Number(at[depth]) - Number(path[depth]) : -1;
      if (offset >= count) at[depth] = Number(at[depth]) - count + 1;
      if (!(offset >= 0 && offset < count)) continue;
      inner = [offset, ...inner];
    } else if (!isBelow(path) || (gives === "fields" && !Object.hasOwn(data as object, inner[0]))) continue;
    const field = inner.findIndex((key) => typeof key === "string");
    const line = lineAt?.(inner);
    const name = formatPath(field >= 0 ? inner.slice(field) : line ? [] : inner);
    return new JobError(path, inFile(file, line, name ? `${name}: ${error.reason}` : error.reason));
  }
  return at.every((key, depth) => key === error.path[depth]) ? error : new JobError(at, error.reason);
}

/** Calls `use` on the job with its files written out. */
export async function withInline<T>(
  job: unknown,
  references: Reference[],
  read: ReadFile,
  use: (inline: unknown, warnings: string[]) => Promise<T>,
): Promise<T> {
  const { inline, all } = await readFiles(job, references, read);
  try {
    return await use(inline, warningsIn(all));
  } catch (error) {
    throw error instanceof JobError ? withFileAndLine(error, all) : error;
  }
}
