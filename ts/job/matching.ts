// What the names in `--series` and `--table` stand for.
import { JobError, printable } from "./errors.js";
import { labelledSeries, numberedSeries } from "./labels.js";
import { unknown } from "./suggest.js";

const MOST_OFFERED = 40;

/** Each of `asked` is a name, or the start of several up to a dot, as `population.diabatic` is. */
export function matching(
  kind: "series" | "table",
  asked: readonly string[],
  known: readonly string[],
  aliases: readonly string[] = [],
): string[] {
  const found = asked.flatMap((wanted) => {
    const names = known.includes(wanted) ? [wanted] : known.filter((name) => name.startsWith(`${wanted}.`));
    if (names.length > 0) return names;
    if (kind === "series" && wanted === "all") return known;
    const starts = known.flatMap((name) => name.split(".").map((_, end, all) => all.slice(0, end + 1).join(".")));
    const choices = known.length > MOST_OFFERED ? [...new Set(starts.filter((start) => !/\.\d/.test(start)))] : known;
    const advice = `Choose from: ${choices.slice(0, MOST_OFFERED).map(printable).join(", ")}.`;
    const none = known.length === 0 ? " The result has only its main table." : "";
    throw new JobError([kind], unknown(kind, wanted, [...new Set([...known, ...starts, ...aliases])], advice) + none);
  });
  return [...new Set(found)];
}

/** As `matching`, where diabatic states may go by their labels, and `all` is every series. */
export function matchingSeries(
  asked: readonly string[],
  known: readonly string[],
  labels: readonly string[] = [],
): string[] {
  const aliases = [
    ...labels.filter((label) => known.includes(numberedSeries(label, labels))),
    ...known.map((name) => labelledSeries(name, labels)),
  ];
  const numbered = asked.map((name) => (known.includes(name) ? name : numberedSeries(name, labels)));
  return matching("series", numbered, known, aliases);
}
