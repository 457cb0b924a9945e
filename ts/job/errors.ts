/** The keys and indices that lead from a job to one of its fields. */
export type Path = readonly (string | number)[];

export function formatPath(path: Path): string {
  const step = (key: string | number, index: number): string => {
    if (typeof key === "number") return `[${key}]`;
    if (!/^[\p{L}_$][\p{L}\d_-]*$/u.test(key)) return `[${quote(key)}]`;
    return index === 0 ? key : `.${key}`;
  };
  return path.map(step).join("");
}

/** Users' text inside a message: on one line, short, and without control characters. */
export function quote(text: string): string {
  const shown = JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
  return shown.replace(/\p{Cc}/gu, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

const LONGEST_SHOWN = 100;

/** Users' text for a terminal: short, and with nothing that moves the cursor or turns the direction of writing. */
export function printable(text: string): string {
  const letters = [...text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, "\ufffd")];
  return (letters.length > LONGEST_SHOWN ? [...letters.slice(0, LONGEST_SHOWN - 1), "…"] : letters).join("");
}

/** A number inside a message. */
export function brief(value: number): string {
  const rounded = Number(value.toPrecision(3));
  return Math.abs(rounded) < 1e7 ? String(rounded) : rounded.toExponential().replace("+", "");
}

/** The job is at fault: `path` leads to the field, and `reason` says what is wrong with it. */
export class JobError extends Error {
  override readonly name: string = "JobError";
  readonly path: Path;
  readonly reason: string;

  constructor(path: Path, reason: string) {
    super(path.length > 0 ? `${formatPath(path)}: ${reason}` : reason);
    this.path = path;
    this.reason = reason;
  }
}
