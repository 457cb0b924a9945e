import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { systemCause } from "../platform/node-files.js";
import { Failure, OTHER_FAILURE } from "./failure.js";

function cannotWrite(path: string, cause: string): Failure {
  return new Failure(`${path}: cannot be written: ${cause}`, OTHER_FAILURE);
}

function draftOf(target: string): string {
  return join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.tmp`);
}

/** A file that the result must not replace. */
export interface Input {
  path: string;
  role: string;
}

/** Finds out before a run, and without touching the file, whether its result could be saved there. */
export function checkWritable(path: string, inputs: Input[]): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || /[\\/]$/.test(path)) throw cannotWrite(path, "it is a folder");
    for (const { path: inputPath, role } of existing?.isFile() ? inputs : []) {
      const input = existsSync(inputPath) ? statSync(inputPath) : undefined;
      if (input && input.ino === existing?.ino && input.dev === existing.dev)
        throw new Failure(`${path}: is ${role}; choose another --out`);
    }
    if (existing) accessSync(path, constants.W_OK);
    if (existing && !existing.isFile()) return;
    const draft = draftOf(existing ? realpathSync(path) : path);
    writeFileSync(draft, "");
    rmSync(draft);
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
    const target = existing ? realpathSync(path) : path;
    draft = draftOf(target);
    const file = openSync(draft, "w", existing?.mode);
    try {
      writeFileSync(file, text);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(draft, target);
  } catch (error) {
    if (draft) rmSync(draft, { force: true });
    throw cannotWrite(path, systemCause(error));
  }
}
