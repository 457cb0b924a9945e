import { distance } from "fastest-levenshtein";
import { quote } from "./errors.js";

/** What other programs and papers call the same thing, which no edit distance finds. */
const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    step: "dt timestep",
    end: "tmax duration",
    trajectories: "ntraj samples",
    width: "sigma",
    reorganization: "lambda",
    fssh: "surface-hopping tsh",
    ehrenfest: "mean-field meanfield",
  }).flatMap(([name, others]) => others.split(" ").map((other): [string, string] => [other, name])),
);

/** Says that `given` is no known `kind` of thing, and which one was probably meant. */
export function unknown(kind: string, given: string, known: readonly string[], advice?: string): string {
  const typed = given.slice(0, 80).toLowerCase();
  const score = (name: string): number => {
    if (SYNONYMS.get(typed) === name) return 0;
    const candidate = name.toLowerCase();
    const edits = distance(typed, candidate);
    return typed.length >= 3 && candidate.startsWith(typed) ? Math.min(edits, 1.5) : edits;
  };
  const [nearest] = [...known].sort((a, b) => score(a) - score(b));
  const start = `unknown ${kind} ${quote(given)}.`;
  if (nearest === undefined) return start;
  const close = score(nearest) <= Math.max(Math.min(2, typed.length - 1), typed.length / 3);
  if (close) return `${start} Did you mean ${quote(nearest)}?`;
  return `${start} ${advice ?? `Choose from: ${known.slice(0, 40).join(", ")}.`}`;
}
