// A result as text, for the command line and the playground alike.
import { brief, printable } from "../job/errors.js";
import { expandedAxes, type Table } from "../job/result.js";
import type { LabelledTable } from "../plot/labelled.js";
import type { Result } from "../run.js";

/** Of more series in one unit, those that differ only in their numbers are named once. */
const MOST_LISTED = 6;

/** Indented, with each list of numbers on one line. */
export function toJson(result: object): string {
  // Text cannot match, since JSON writes its line breaks as escapes.
  const numbers = /\[\n[\s\d.,e+-]+\]/g;
  return `${JSON.stringify(result, null, 2).replace(numbers, (list) => list.replace(/\s+/g, "").replaceAll(",", ", "))}\n`;
}

export async function toCsv(table: Table): Promise<string> {
  const [axes, { series }] = [expandedAxes(table), table];
  const { default: Papa } = await import("papaparse");
  const columns = Object.values(series).flatMap(({ mean, stderr }) => [mean, stderr]);
  const fields = [
    ...axes.map(({ name, unit }) => `${name} (${unit})`),
    ...Object.keys(series).flatMap((name) => [name, `${name}.stderr`]),
  ];
  const data = axes[0].values.map((_, row) => [
    ...axes.map(({ values }) => values[row]),
    ...columns.map((column) => column[row]),
  ]);
  return `${Papa.unparse({ fields, data }, { newline: "\n", escapeFormulae: true })}\n`;
}

/** What the header of `toCsv` does not say: the series' units, and the states' labels. */
export function csvNotes({ series, labels }: LabelledTable): string[] {
  const byUnit = new Map<string, string[]>();
  for (const [name, { unit = "1" }] of Object.entries(series)) {
    if (unit !== "1")
      byUnit
        .set(unit, byUnit.get(unit) ?? [])
        .get(unit)
        ?.push(name);
  }
  const pattern = (name: string): string => (name.startsWith("observable.") ? name : name.replace(/\.\d+/g, ".*"));
  const units = [...byUnit].map(([unit, names]) => {
    const listed = names.length > MOST_LISTED ? [...new Set(names.map(pattern))] : names;
    return `in ${unit}: ${listed.map(printable).join(", ")}`;
  });
  const states = labels?.map((label, state) => `${state} = ${printable(label)}`).join(", ");
  return states ? [...units, `diabatic states: ${states}`] : units;
}

/** The named table's frames, or those of all saved trajectories one after another. Empty where there are none. */
export function toXyz({ tables = {} }: Result, table?: string): string {
  return (table === undefined ? Object.values(tables) : [tables[table]]).map(({ xyz = "" }) => xyz).join("");
}

/** A sentence for each bath that was given as a table, to hold against its source. */
export function bathNotes({ diagnostics: { reorganization = [] } }: Result): string[] {
  const figure = (energy: number): number => Number(energy.toPrecision(4));
  return reorganization.map(({ bath, energy, unit, convention }) => {
    const other =
      convention === "spin-boson" ? ` With convention: site it would be ${figure(energy / 4)} ${unit}.` : "";
    return `The table of ${printable(bath)} implies a reorganisation energy of ${figure(energy)} ${unit}.${other}`;
  });
}

export function diagnosticFacts({ diagnostics, axis }: Result): string[] {
  const { trajectories, step, hops, frustratedHops, unfinished, errorEstimate, grid, hierarchy, noiseFrom } =
    diagnostics;
  if (step === undefined) return [];
  const facts = [
    grid && !diagnostics.basis && `grid ${grid.map(({ points }) => points).join(" x ") || 1}`,
    diagnostics.basis && `basis states ${diagnostics.basis.states}`,
    hierarchy && `auxiliary matrices ${hierarchy.auxiliaries}`,
    diagnostics.mps && `matrix product state of ${diagnostics.mps.sites} sites, bond ${diagnostics.mps.bond}`,
    !grid &&
      !diagnostics.mps &&
      !hierarchy &&
      !diagnostics.basis &&
      (diagnostics.packets === undefined ? `trajectories ${trajectories}` : `packets ${diagnostics.packets}`),
    step > 0 && `step ${brief(step)} a.u.`,
    errorEstimate !== undefined && `estimated error ${errorEstimate.toExponential(1)}`,
    !hierarchy && step > 0 && `energy drift ${diagnostics.maxEnergyDrift.toExponential(1)}`,
    `norm error ${diagnostics.maxNormError.toExponential(1)}`,
    diagnostics.modes && `modes ${diagnostics.modes.moved} for ${diagnostics.modes.total}`,
    hops + frustratedHops > 0 && `hops ${hops}, frustrated ${frustratedHops}`,
    diagnostics.evaporated !== undefined && `evaporated ${diagnostics.evaporated}`,
    unfinished > 0 && `unfinished ${unfinished}`,
    noiseFrom !== undefined && `noise from ${axis.name} ${brief(noiseFrom)} ${axis.unit}`,
  ];
  return facts.filter((fact) => typeof fact === "string");
}

/** The short names of the papers to cite, if there are any. */
export function citationNotes({ citations }: Result): string[] {
  return citations ? [`cite: ${citations.map(({ name }) => name).join("; ")}`] : [];
}
