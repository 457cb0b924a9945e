// What each kind of table holds, and the field of a job that it becomes.
import { type Path, quote } from "../job/errors.js";
import { LIMITS } from "../job/limits.js";
import { atomic, type Kind, type Quantity } from "../job/units.js";
import { type Column, missingColumn, pick, readColumns, type Source } from "./columns.js";
import { FileError } from "./decode.js";
import { findColumns, type Wanted } from "./headings.js";
import type { FileWarning } from "./reader.js";
import type { Layout, Sheet } from "./sheet.js";

export interface TableKind extends Layout {
  read(sheet: Sheet): { data: unknown; columns: Column[]; warnings?: FileWarning[] };
  /** A table for another field that is easily given to this one, and what to say of it. */
  mistakenFor?: Layout & { cause: string };
  /** Its columns are the elements of a matrix, and one that is missing is zero. */
  hasElements?: boolean;
  /** The columns of neighbouring fields, which mean nothing unless those name the file too. */
  siblings?: Wanted[];
  /** The row that a path into the field came from. */
  rowAt(path: Path): string | number | undefined;
}

function column(name: string, kind: Kind, ...spellings: string[]): Wanted {
  return { name, kind, patterns: spellings.map((spelling) => new RegExp(`^(?:${spelling})`, "iu")) };
}

/** Two states' numbers: .0.1, _0_1, (0,1), [0][1] or 01. */
const PAIR = String.raw`[ ._]?(?:(\d+)[ ._,-](\d+)|[(\[](\d+)(?:[ ,;]+|\]\[)(\d+)[)\]]|(\d)(\d))`;

const FREQUENCY = column("frequency", "energy", "frequency|frequencies|freq", "wave ?numbers?|omega|ω|nu|ν", "w");
const REORGANIZATION = column(
  "reorganization",
  "energy",
  "reorg(?:ani[sz]ation|\\.)?(?:[ _-]?energ(?:y|ies))?",
  "lambda|λ",
);
const HUANG_RHYS = column(
  "huangRhys",
  "number",
  "huang[ _-]?rhys(?:[ _-]?(?:factors?|parameters?))?",
  "hrf|hr(?:[ _-]?factors?)?|s",
);
const DENSITY = column("J", "energy", String.raw`(?:(?:spectral[ _-]?)?density(?: j)?|j)(?: ?\((?:w|ω|omega)\))?`);
const COUPLING = column("coupling.i.j", "energy", `coupling${PAIR}`);
const POTENTIAL = column("V.i.j", "energy", `(?:potential|v|h)${PAIR}`);

/** In hartree: about 5500 cm-1, or 7900 K, which no molecule's vibration reaches. */
export const LARGEST_PLAIN = 0.025;

/** A plain number is in atomic units, but one this large probably lacks its unit. */
function checkPlausible({ rows, headerLine }: Sheet, { heading, values }: Column, likely: string): void {
  const row = values.findIndex((value) => typeof value === "number" && Math.abs(value) > LARGEST_PLAIN);
  if (row < 0) return;
  const [marked, atomic] = [likely, "au"].map((unit) => quote(`${heading} (${unit})`));
  throw new FileError(
    `column ${quote(heading)} has no unit, and ${values[row]} on line ${rows[row].line} is too large for hartree. Name the unit, as in ${marked}, or ${atomic} for atomic or reduced units`,
    headerLine,
  );
}

function checkFrequencies(sheet: Sheet, frequencies: Column): void {
  const row = frequencies.numbers.findIndex((number) => number <= 0);
  if (row >= 0) {
    const cause =
      frequencies.numbers[row] === 0
        ? "the frequency is zero, as of a translation or a rotation"
        : `the frequency ${frequencies.values[row]} is negative, which is how programs print an imaginary one`;
    throw new FileError(`${cause}; it must be positive. Correct it, or start the row with #`, sheet.rows[row].line);
  }
  checkPlausible(sheet, frequencies, "cm-1");
}

function list(wanted: Wanted, unit: string): TableKind {
  return {
    required: [[wanted]],
    example: [`${wanted.name} (${unit})`],
    rowAt: ([row]) => row,
    read(sheet) {
      const [found] = readColumns(sheet, [pick(sheet, wanted)]);
      if (wanted.kind === "energy" || wanted.kind === "temperature") checkPlausible(sheet, found, unit);
      return { data: found.values, columns: [found] };
    },
  };
}

const density: TableKind = {
  required: [[FREQUENCY], [DENSITY]],
  example: ["frequency (cm-1)", "J (cm-1)"],
  rowAt: ([row]) => row,
  read(sheet) {
    const columns = readColumns(sheet, [pick(sheet, FREQUENCY), pick(sheet, DENSITY)]);
    const [frequencies, { values }] = columns;
    checkPlausible(sheet, frequencies, "cm-1");
    return { data: frequencies.values.map((frequency, row) => [frequency, values[row]]), columns };
  },
};

const displacedModes: TableKind = {
  required: [[FREQUENCY], [REORGANIZATION, HUANG_RHYS]],
  example: ["frequency (cm-1)", "reorganization (cm-1)"],
  rowAt: ([row]) => row,
  read(sheet) {
    const sources = [pick(sheet, FREQUENCY), pick(sheet, REORGANIZATION, HUANG_RHYS)];
    const columns = readColumns(sheet, sources);
    const [frequencies, { wanted, values }] = columns;
    checkFrequencies(sheet, frequencies);
    return { data: frequencies.values.map((frequency, row) => ({ frequency, [wanted.name]: values[row] })), columns };
  },
};

/** The modes of a discrete bath, as pairs of a frequency and a Huang-Rhys factor. */
const bathModes: TableKind = {
  ...displacedModes,
  read(sheet) {
    const { columns } = displacedModes.read(sheet);
    const [frequencies, { wanted, values }] = columns;
    const factorOf = (row: number): Quantity =>
      wanted === HUANG_RHYS ? values[row] : atomic(values[row]) / atomic(frequencies.values[row]);
    return { data: frequencies.values.map((frequency, row) => [frequency, factorOf(row)]), columns };
  },
};

/** An element that has no column is zero, so a column that only looks like an element's must not be ignored. */
function elementSources(sheet: Sheet, wanted: Wanted): Source[] {
  const found = findColumns(sheet.headings, wanted);
  if (found.length === 0) throw missingColumn(sheet, wanted.name);
  const taken = new Set(found.map(({ index }) => index));
  const stray = sheet.headings.find(
    (heading, index) => !taken.has(index) && /^coupl|^\p{L}+[ ._]?\d[ ._,]?\d(?!\d)/iu.test(heading),
  );
  if (stray !== undefined) {
    const advice = `name it ${wanted.name}, with the numbers of two states, or give it a name without numbers to leave it out`;
    throw new FileError(`column ${quote(stray)} looks like a matrix element; ${advice}`, sheet.headerLine);
  }
  return found.map((match) => ({ ...match, wanted }));
}

/** A column stands for both [i][j] and [j][i], unless each has its own. */
function arrange(sheet: Sheet, columns: Column[], states: number, first = 0): (Column | undefined)[][] {
  const matrix = Array.from({ length: states }, () => Array<Column | undefined>(states).fill(undefined));
  for (const entry of columns) {
    const [i, j] = entry.captures.map((state) => Number(state) - first);
    const refuse = (cause: string): FileError =>
      new FileError(`column ${quote(entry.heading)} ${cause}`, sheet.headerLine);
    if (Math.max(i, j) >= states)
      throw refuse(`names a state beyond the ${states} there are, which count from ${first}`);
    if (matrix[i][j]) throw refuse("gives the same element as an earlier one");
    matrix[i][j] = entry;
  }
  return matrix.map((row, i) => row.map((entry, j) => entry ?? matrix[j][i]));
}

function coupledModes(states: number): TableKind {
  return {
    required: [[FREQUENCY], [COUPLING]],
    hasElements: true,
    example: ["frequency (eV)", "coupling.0.0 (eV)", "coupling.0.1 (eV)"],
    rowAt: ([row]) => row,
    read(sheet) {
      if (sheet.rows.length * states ** 2 > LIMITS.jobValues)
        throw new FileError(`its couplings take the job past the limit of ${LIMITS.jobValues} values`);
      const [frequencies, ...elements] = readColumns(sheet, [
        pick(sheet, FREQUENCY),
        ...elementSources(sheet, COUPLING),
      ]);
      checkFrequencies(sheet, frequencies);
      const matrix = arrange(sheet, elements, states);
      const data = frequencies.values.map((frequency, mode) => ({
        frequency,
        coupling: matrix.map((row) => row.map((entry): Quantity => entry?.values[mode] ?? 0)),
      }));
      return { data, columns: [frequencies, ...elements] };
    },
  };
}

const POSITION = column("position", "length", "positions?", "x|r|q|coordinate|distance");

const ENERGY = column("E.i", "energy", String.raw`(?:energy|e|state|root|s)[ ._]?(?:(\d+)|[(\[](\d+)[)\]])`);
const BRA_KET = String.raw`[<⟨](\d+)\|(?:[d∂]/[d∂][rxq]|∇)\|(\d+)[>⟩]`;
const DERIVATIVE = column("d.i.j", "inverseLength", `(?:nacme|nac|tau|τ|d)${PAIR}|${BRA_KET}`, `coupling${PAIR}`);

const curves: TableKind = {
  caution: "V is diabatic: adiabatic energies and derivative couplings go to the fields energies and couplings instead",
  mistakenFor: {
    required: [[ENERGY, { ...DERIVATIVE, patterns: DERIVATIVE.patterns.slice(0, 1) }]],
    example: [],
    cause:
      "these columns look like adiabatic energies or derivative couplings, but potential is a diabatic matrix. Do not rename them V.i.j: name the file in the fields energies and couplings, with columns E.i and d.i.j",
  },
  required: [[POTENTIAL]],
  hasElements: true,
  example: ["position (bohr)", "V.0.0 (eV)", "V.0.1 (eV)", "V.1.1 (eV)"],
  rowAt: ([, , row]) => row,
  read(sheet) {
    const elements = readColumns(sheet, elementSources(sheet, POTENTIAL));
    const numbers = elements.flatMap(({ captures }) => captures.map(Number));
    // Every state has a diagonal column, so V11, V12, V22 cannot be taken for three states.
    const first = numbers.includes(0) ? 0 : 1;
    const states = Math.min(numbers.reduce((a, b) => Math.max(a, b)) + 1 - first, LIMITS.states);
    const matrix = arrange(sheet, elements, states, first);
    const bare = matrix.findIndex((row, i) => !row[i]);
    if (bare >= 0) throw missingColumn(sheet, `V.${bare + first}.${bare + first}`);
    if (states > 1 && elements.length === states)
      throw missingColumn(
        sheet,
        `V.${first}.${first + 1}, so nothing couples the states (give zeros if that is meant)`,
      );
    return { data: matrix.map((row) => row.map((entry) => entry?.values ?? 0)), columns: elements };
  },
};

/** States count from 1 unless a column names state 0. */
function firstState({ headings }: Sheet): number {
  const named = [ENERGY, DERIVATIVE].flatMap((wanted) => findColumns(headings, wanted));
  return named.some(({ captures }) => captures.map(Number).includes(0)) ? 0 : 1;
}

function allOf(sheet: Sheet, wanted: Wanted): Column[] {
  const found = findColumns(sheet.headings, wanted);
  if (found.length === 0) throw missingColumn(sheet, wanted.name);
  return readColumns(
    sheet,
    found.map((match) => ({ ...match, wanted })),
  );
}

const energies: TableKind = {
  required: [[ENERGY]],
  hasElements: true,
  example: ["position (bohr)", "E.0 (eV)", "E.1 (eV)", "d.0.1 (1/bohr)"],
  rowAt: ([, row]) => row,
  read(sheet) {
    const columns = allOf(sheet, ENERGY).sort((a, b) => Number(a.captures[0]) - Number(b.captures[0]));
    const first = firstState(sheet);
    for (const [place, { captures, heading }] of columns.entries()) {
      if (Number(captures[0]) > first + place) throw missingColumn(sheet, `E.${first + place}`);
      if (Number(captures[0]) < first + place)
        throw new FileError(`column ${quote(heading)} gives the same state as an earlier one`, sheet.headerLine);
    }
    return { data: columns.map(({ values }) => values), columns };
  },
};

/** The column's values for an element above the diagonal, or below it: d_ji = −d_ij. */
function oriented({ captures: [i, j], values, numbers }: Column, isAbove: boolean): Quantity[] {
  if (j === undefined || Number(i) < Number(j) === isAbove) return values;
  return values.map((value, row) =>
    typeof value === "number" ? 0 - value : value.replace(/^\S+/, String(-numbers[row])),
  );
}

function couplings(states: number): TableKind {
  return {
    ...energies,
    required: [[DERIVATIVE]],
    rowAt: ([, , row]) => row,
    read(sheet) {
      const columns = allOf(sheet, DERIVATIVE);
      const diagonal = columns.find(
        ({ captures: [i, j], numbers }) => Number(i) === Number(j) && numbers.some(Boolean),
      );
      if (diagonal)
        throw new FileError(
          `column ${quote(diagonal.heading)} couples a state to itself, so it must be zero`,
          sheet.headerLine,
        );
      const first = firstState(sheet);
      const data = arrange(sheet, columns, states, first).map((row, i) =>
        row.map((entry, j) => (entry && i !== j ? oriented(entry, i < j) : 0)),
      );
      const isUnclear =
        first === 1 &&
        findColumns(sheet.headings, ENERGY).length === 0 &&
        columns.every(({ captures }) => !captures.map(Number).includes(states));
      const cause = `no column names state 0, so ${quote(columns[0].heading)} counts the states from 1. Add a column of zeros for the first or the last state to settle it.`;
      return { data, columns, warnings: isUnclear ? [{ cause, line: sheet.headerLine }] : [] };
    },
  };
}

/** One element in a file of its own, with its positions. */
function oneCurve(wanted: Wanted, unit: string, valuesOf = ({ values }: Column): Quantity[] => values): TableKind {
  return {
    required: [[POSITION], [wanted]],
    example: ["position (bohr)", `${wanted.name} (${unit})`],
    rowAt: ([, row]) => row,
    read(sheet) {
      const columns = readColumns(sheet, [pick(sheet, POSITION), pick(sheet, wanted)]);
      return { data: { positions: columns[0].values, values: valuesOf(columns[1]) }, columns };
    },
  };
}

const OF_POSITION = String.raw`(?: ?\([rxq]\))?`;
const ONE_ENERGY = column("E", "energy", String.raw`(?:energy|potential|value|[evuh])(?:[ ._]?\d+){0,2}${OF_POSITION}`);
const ONE_DERIVATIVE = column("d", "inverseLength", `(?:nacme|nac|coupling|value|tau|τ|d)(?:${PAIR})?${OF_POSITION}`);

const MOMENTUM = column("momentum", "momentum", "momentum|momenta", "p|k");
const WIDTH = column("width", "length", "widths?", "sigma|σ");
const START = [POSITION, MOMENTUM, WIDTH].map((wanted) => ({ ...wanted, patterns: wanted.patterns.slice(0, 1) }));

const TABLES = {
  modes: displacedModes,
  density,
  curves,
  energies,
  oneCurve: oneCurve(ONE_ENERGY, "eV"),
  position: list(POSITION, "bohr"),
  momentum: list(MOMENTUM, "au"),
  startPosition: { ...list(POSITION, "bohr"), siblings: START },
  startMomentum: { ...list(MOMENTUM, "au"), siblings: START },
  width: { ...list(WIDTH, "bohr"), siblings: START },
  temperature: list(column("temperature", "temperature", "temp(?:eratures?)?", "t"), "K"),
  energyGap: list(column("energyGap", "energy", "(?:energy[ _-]?)?gaps?", "(?:delta|δ)[ _]?[eg]"), "eV"),
  photonEnergy: list(column("energy", "energy", "(?:photon[ _-]?)?energ(?:y|ies)|wavenumbers?", "e"), "eV"),
} satisfies Record<string, TableKind>;

export type TableName = keyof typeof TABLES | "couplings" | "oneCoupling";

/** The schema refuses a missing or overlarge list of states before it looks at a table that needs their number. */
function forStates(states: unknown, kind: (count: number) => TableKind): TableKind {
  const count = Array.isArray(states) ? states.length : 0;
  return count > 0 && count <= LIMITS.states ? kind(count) : { ...kind(0), read: () => ({ data: [], columns: [] }) };
}

export function tableKind(name: TableName, model: Record<string, unknown>, path: Path = []): TableKind {
  if (name === "density") {
    const bath = path.slice(1, -1).reduce((holder, key) => holder[key] as typeof model, model);
    if (bath.density === "discrete") return bathModes;
  }
  if (name === "couplings") return forStates(model.energies, couplings);
  if (name === "oneCoupling") return oneCurve(ONE_DERIVATIVE, "1/bohr", (found) => oriented(found, path[2] < path[3]));
  return name === "modes" && model.name === "vibronic" ? forStates(model.hamiltonian, coupledModes) : TABLES[name];
}
