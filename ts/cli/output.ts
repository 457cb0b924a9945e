import {
  accessSync,
  closeSync,
  constants,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { Failure, OTHER_FAILURE, systemCause } from "./failure.js";

function cannotWrite(path: string, cause: string): Failure {
  return new Failure(`${path}: cannot be written: ${cause}`, OTHER_FAILURE);
}

function draftOf(target: string): string {
  return join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.tmp`);
}

/** Finds out before a run, and without touching the file, whether its result could be saved there. */
export function checkWritable(path: string, jobPath: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || /[\\/]$/.test(path)) throw cannotWrite(path, "it is a folder");
    const job = jobPath === "-" ? undefined : statSync(jobPath);
    if (existing?.isFile() && existing.ino === job?.ino && existing.dev === job.dev) {
      throw new Failure(`${path}: is the job file itself; choose another --out`);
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
