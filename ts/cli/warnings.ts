// Every warning of the command leaves through here, so that `--strict` misses none.
import { emit, wantsEvents } from "./events.js";
import { WARNED } from "./failure.js";

let warned = false;

export function warn(warnings: readonly string[]): void {
  for (const message of warnings) {
    if (wantsEvents) emit({ event: "warning", message });
    else console.error(`warning: ${message}`);
  }
  warned ||= warnings.length > 0;
}

/** For the end of a command, which keeps any other failing status. */
export function failIfWarned(): void {
  if (warned) process.exitCode ||= WARNED;
}
