/** Exit status when the job or the command line is at fault. */
export const BAD_INPUT = 2;
/** Exit status for anything else. */
export const OTHER_FAILURE = 1;

/** Ends the command with a message that is complete as it stands. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly status: number = BAD_INPUT,
  ) {
    super(message);
  }
}

const SYSTEM_CAUSES: Record<string, string> = {
  EACCES: "permission denied",
  EISDIR: "it is a folder",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of the path is not a folder",
  EROFS: "the file system is read-only",
};

export function systemCause(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return SYSTEM_CAUSES[code] ?? message;
}
