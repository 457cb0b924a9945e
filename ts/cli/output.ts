import { createHash } from "node:crypto";
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  fsyncSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { systemCause } from "../platform/node-files.js";
import { Failure, OTHER_FAILURE } from "./failure.js";

function cannotWrite(path: string, cause: string): Failure {
  return new Failure(`${path}: cannot be written: ${cause}`, OTHER_FAILURE);
}

/** With links followed, though the file itself may not exist yet. */
function placeOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    const whole = resolve(path);
    return dirname(whole) === whole ? whole : join(placeOf(dirname(whole)), basename(whole));
  }
}

/** Drafts lie beside their file, and go on from this with the process's number. */
function draftPrefixOf(path: string): string {
  const target = placeOf(path);
  // A name has at most 255 bytes, and long ones may differ only at their ends, as shards' do.
  const name = basename(target);
  return join(dirname(target), `.${name.length > 60 ? createHash("sha256").update(name).digest("hex") : name}.`);
}

function draftOf(path: string): string {
  return `${draftPrefixOf(path)}${process.pid}.tmp`;
}

/** Clears away what killed processes left of their attempts to write `path`. */
export function removeDrafts(path: string): void {
  const prefix = draftPrefixOf(path);
  try {
    for (const draft of readdirSync(dirname(prefix)).map((name) => join(dirname(prefix), name)))
      if (draft.startsWith(prefix) && /^\d+\.tmp$/.test(draft.slice(prefix.length))) rmSync(draft);
  } catch {
    // They only take up room.
  }
}

/** A file that the result must not replace. */
export interface Input {
  path: string;
  role: string;
}

function isSameFile(one: string, other: string): boolean {
  if (!existsSync(one) || !existsSync(other)) return placeOf(one) === placeOf(other);
  const [first, second] = [statSync(one), statSync(other)];
  return first.isFile() && first.ino === second.ino && first.dev === second.dev;
}

/** Finds out before a run, and without touching the file, whether what `flag` asks for could be saved there. */
export function checkWritable(flag: string, path: string, taken: Input[]): void {
  if (path === "") throw new Failure(`${flag}: the name of the file is empty`);
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || /[\\/]$/.test(path)) throw cannotWrite(path, "it is a folder");
    const clash = taken.find((other) => isSameFile(path, other.path));
    if (clash) throw new Failure(`${path}: is ${clash.role}; choose another ${flag}`);
    if (existing) accessSync(path, constants.W_OK);
    if (existing && !existing.isFile()) return;
    const draft = draftOf(path);
    try {
      // An empty file would fit on a full disk.
      writeFileSync(draft, "\n");
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw error instanceof Failure ? error : cannotWrite(path, systemCause(error));
  }
}

/** Leaves either the old file or the whole new one, whatever happens. */
export function writeWhole(path: string, text: string): void {
  let draft: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      writeFileSync(path, text);
      return;
    }
    draft = draftOf(path);
    const file = openSync(draft, "w", existing?.mode);
    try {
      writeFileSync(file, text);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(draft, placeOf(path));
  } catch (error) {
    if (draft) rmSync(draft, { force: true });
    throw cannotWrite(path, systemCause(error));
  }
}

/** Where standard output is a file, `process.stdout` silently drops what no longer fits on the disk. */
export function print(text: string): void {
  const { stdout } = process;
  try {
    if (fstatSync(stdout.fd).isFile()) writeFileSync(stdout.fd, text);
    else stdout.write(text);
  } catch (error) {
    throw new Failure(`liouville: standard output cannot be written: ${systemCause(error)}`, OTHER_FAILURE);
  }
}
