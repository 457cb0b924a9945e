// A heading is a name and perhaps a unit: "frequency (cm-1)", "Freq / cm⁻¹", "omega_eV".
import { type Kind, measure, namesUnit, UnitError } from "../job/units.js";

/** A column that a table may have. */
export interface Wanted {
  /** As messages call it. */
  name: string;
  kind: Kind;
  /** Matches the start of a heading. A later pattern counts only if no heading fits an earlier one. */
  patterns: RegExp[];
}

export interface Match {
  index: number;
  /** What the pattern captured. */
  captures: string[];
  unit?: string;
}

export const LONGEST_HEADING = 120;

const SPELLINGS: [RegExp, string][] = [
  // Saved as Windows-1252, the raised minus becomes a question mark.
  [/^(?:cm[ ^]*[-?]? ?1|(?:1 ?)?\/ ?cm|(?:1|per|inv) cm|rcm|wave ?numbers?)$/i, "cm-1"],
  [/^(?:a\.? ?u\.?|atomic(?: units)?|reduced(?: units)?)$/i, "au"],
  [/^(?:a|å|ang\.?|angs)$/i, "angstrom"],
  [/^e ?v$/i, "eV"],
  // No vibration is measured in megaelectronvolts.
  [/^mev$/i, "meV"],
  [/^(?:-*|1|none|unitless|dimensionless)$/i, ""],
];

/** Without raised or full-width characters, and without the markup of TeX and HTML. */
function plain(heading: string): string {
  return heading
    .slice(0, LONGEST_HEADING)
    .normalize("NFKC")
    .replace(/[−–‐]/g, "-")
    .replace(/<\/?su[bp]>|[${}\\]/g, "")
    .replace(/(?:\^|\*\*)\((-?\d)\)/g, "^$1")
    .replaceAll("**", "^")
    .trim();
}

const BRACKETED = /^[([]([^()[\]]*)[)\]]$/;

/** A unit as quantities spell it; empty for a pure number. */
export function unitFrom(written: string): string {
  const text = plain(written).replace(BRACKETED, "$1").replaceAll("_", " ").trim().replace(/^in /i, "");
  return SPELLINGS.find(([pattern]) => pattern.test(text))?.[1] ?? text;
}

/** What is wrong with `unit` for a quantity of this kind, if anything. */
export function unitFault(unit: string, kind: Kind): string | undefined {
  try {
    measure(`1 ${unit}`, kind);
    return undefined;
  } catch (error) {
    if (error instanceof UnitError) return error.message.replace(/^"1 /, '"');
    throw error;
  }
}

export function isUnit(written: string): boolean {
  const unit = unitFrom(written);
  return /\p{L}/u.test(unit) && namesUnit(unit);
}

function matchHeading(heading: string, pattern: RegExp): Omit<Match, "index"> | undefined {
  const text = plain(heading);
  const found = text.match(pattern);
  if (!found) return undefined;
  const captures = found.slice(1).filter((capture) => capture !== undefined);
  const rest = text.slice(found[0].length);
  const written = rest.replace(/^[\s_,:./-]+/, "");
  if (written === "") return { captures };
  // Brackets hold a unit even if it is an unknown one. Other words make another name, as in "frequency error".
  const hasUnit = BRACKETED.test(written) || (written !== rest && isUnit(written));
  return hasUnit ? { captures, unit: unitFrom(written) || undefined } : undefined;
}

export function findColumns(headings: string[], { patterns }: Wanted): Match[] {
  for (const pattern of patterns) {
    const matches = headings.flatMap((heading, index) => {
      const match = matchHeading(heading, pattern);
      return match ? [{ ...match, index }] : [];
    });
    if (matches.length > 0) return matches;
  }
  return [];
}
