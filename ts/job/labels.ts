// Names that a job gives its diabatic states. The keys of a result keep the states' numbers.
import * as z from "zod";
import { quote } from "./errors.js";
import { listOf } from "./fields.js";
import { LIMITS } from "./limits.js";

const LONGEST_LABEL = 80;

function faultOf(label: string, earlier: string[]): string | undefined {
  if (label.trim() === "") return "must not be empty";
  if (label.length > LONGEST_LABEL) return `${quote(label)} is longer than the limit of ${LONGEST_LABEL} characters`;
  if (Number.isFinite(Number(label)) || /^\d+\./.test(label))
    return `${quote(label)} could be taken for a state's number; use a name such as S1`;
  return earlier.includes(label)
    ? `${quote(label)} is already the label of state ${earlier.indexOf(label)}`
    : undefined;
}

export const labelsField = listOf(z.string("must be a name such as S1"), "states", LIMITS.states)
  .check(({ value: labels, issues }) => {
    for (const [state, label] of labels.entries()) {
      const message = faultOf(label, labels.slice(0, state));
      if (message) issues.push({ code: "custom", message, input: label, path: [state] });
    }
  })
  .optional()
  .describe("A name for each diabatic state.");

/** Those of the job that a result holds. */
export function labelsOf({ job }: { job: { model: unknown } }): readonly string[] | undefined {
  return (job.model as { labels?: string[] } | undefined)?.labels;
}

/** The start of a series' name that one diabatic state follows, or else (captured) two. */
const BEFORE_STATES = /^(?:(?!observable\.)\w+\.diabatic|(coherence(?!\.adiabatic\.)|diabatic))\./;

/** Writes each diabatic state in a series' name, given by number or by label, as `write` does. */
function rewriteStates(name: string, labels: readonly string[], write: (state: number) => string): string {
  const [start, pair] = BEFORE_STATES.exec(name) ?? [];
  if (start === undefined) return name;
  const spellings = [...labels.entries(), ...labels.map((_, state): [number, string] => [state, String(state)])];
  // A label may hold a dot, and so start with another label.
  spellings.sort(([, a], [, b]) => b.length - a.length);
  let [done, rest] = [start, `${name.slice(start.length)}.`];
  for (let count = pair ? 2 : 1; count > 0; count--) {
    const found = spellings.find(([, text]) => rest.startsWith(`${text}.`));
    if (!found) break;
    done += `${write(found[0])}.`;
    rest = rest.slice(found[1].length + 1);
  }
  return (done + rest).slice(0, -1);
}

/** The key that a name with labels stands for: `coherence.S1.S2.re` is `coherence.0.1.re`, and `S1` its population. */
export function numberedSeries(name: string, labels: readonly string[] = []): string {
  return labels.includes(name) ? `population.diabatic.${labels.indexOf(name)}` : rewriteStates(name, labels, String);
}

/** A series' key as tables show it, with labels for its diabatic states. */
export function labelledSeries(name: string, labels: readonly string[] = []): string {
  return rewriteStates(name, labels, (state) => labels[state]);
}
