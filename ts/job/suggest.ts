import { distance } from "fastest-levenshtein";
import { quote } from "./errors.js";

/** Says that `given` is no known `kind` of thing, and which one was probably meant. */
export function unknown(kind: string, given: string, known: readonly string[]): string {
  const typed = given.slice(0, 80).toLowerCase();
  const score = (name: string): number => {
    const candidate = name.toLowerCase();
    const edits = distance(typed, candidate);
    return typed.length >= 3 && candidate.startsWith(typed) ? Math.min(edits, 1.5) : edits;
  };
  const [nearest] = [...known].sort((a, b) => score(a) - score(b));
  const start = `unknown ${kind} ${quote(given)}.`;
  if (nearest === undefined) return start;
  const close = score(nearest) <= Math.max(Math.min(2, typed.length - 1), typed.length / 3);
  return close ? `${start} Did you mean ${quote(nearest)}?` : `${start} Choose from: ${known.slice(0, 40).join(", ")}.`;
}
