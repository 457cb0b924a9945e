import { quote } from "./errors.js";
import { LIMITS } from "./limits.js";
import { unknown } from "./suggest.js";

/** A plain number in atomic units, or a string with its unit, such as `"50 cm-1"`. */
export type Quantity = number | string;

/** Exponents of energy, length, time, temperature and amount of substance. */
type Dimension = readonly number[];

const KINDS = {
  number: { dimension: [0, 0, 0, 0, 0], noun: "a pure number", examples: "no unit" },
  energy: { dimension: [1, 0, 0, 0, 0], noun: "an energy", examples: "hartree, eV, meV, cm-1, kcal/mol or kJ/mol" },
  length: { dimension: [0, 1, 0, 0, 0], noun: "a length", examples: "bohr, angstrom, pm or nm" },
  time: { dimension: [0, 0, 1, 0, 0], noun: "a time", examples: "fs, ps or ns" },
  temperature: { dimension: [0, 0, 0, 1, 0], noun: "a temperature", examples: "K" },
  mass: { dimension: [1, -2, 2, 0, 0], noun: "a mass", examples: "amu or me" },
  momentum: { dimension: [1, -1, 1, 0, 0], noun: "a momentum", examples: "au or amu angstrom/fs" },
  inverseEnergy: { dimension: [-1, 0, 0, 0, 0], noun: "an inverse energy", examples: "1/eV or 1/hartree" },
  inverseLength: { dimension: [0, -1, 0, 0, 0], noun: "an inverse length", examples: "1/bohr or 1/angstrom" },
  stiffness: {
    dimension: [1, -2, 0, 0, 0],
    noun: "an energy over an area",
    examples: "hartree/bohr^2 or kcal/mol/angstrom^2",
  },
  quarticStiffness: {
    dimension: [1, -4, 0, 0, 0],
    noun: "an energy over a length to the fourth",
    examples: "hartree/bohr^4 or kcal/mol/angstrom^4",
  },
  inverseArea: { dimension: [0, -2, 0, 0, 0], noun: "an inverse area", examples: "1/bohr^2 or 1/angstrom^2" },
  energyLength: {
    dimension: [1, 1, 0, 0, 0],
    noun: "an energy times a length",
    examples: "hartree bohr or eV angstrom",
  },
} as const;

/** `any` takes every unit: a formula's constants have whatever dimension the formula gives them. */
export type Kind = keyof typeof KINDS | "any";

interface Unit {
  /** In atomic units. */
  size: number;
  dimension: Dimension;
}

// CODATA 2018.
const ELECTRONVOLT = 1 / 27.211386245988;
const WAVENUMBER = 1 / 219474.6313632;
const ANGSTROM = 1 / 0.529177210903;
const FEMTOSECOND = 1 / 2.4188843265857e-2;
const KILOJOULE_PER_MOLE = 1 / 2625.4996394799;

function units(dimension: Dimension, sizes: Record<string, number>): [string, Unit][] {
  return Object.entries(sizes).flatMap(([names, size]) =>
    names.split(" ").map((name): [string, Unit] => [name, { size, dimension }]),
  );
}

const UNITS: ReadonlyMap<string, Unit> = new Map([
  ...units(KINDS.energy.dimension, {
    "hartree hartrees Eh Ha": 1,
    eV: ELECTRONVOLT,
    meV: ELECTRONVOLT / 1000,
    THz: (2 * Math.PI) / (1000 * FEMTOSECOND),
  }),
  // Chemists use the centimetre only in wavenumbers, so it counts as an inverse energy.
  ...units(KINDS.inverseEnergy.dimension, { cm: 1 / WAVENUMBER }),
  ...units([1, 0, 0, 0, 1], { kJ: KILOJOULE_PER_MOLE, kcal: 4.184 * KILOJOULE_PER_MOLE }),
  ...units([0, 0, 0, 0, 1], { mol: 1 }),
  ...units(KINDS.length.dimension, {
    "bohr bohrs": 1,
    "angstrom angstroms ångström Å": ANGSTROM,
    nm: 10 * ANGSTROM,
    pm: ANGSTROM / 100,
  }),
  ...units(KINDS.time.dimension, {
    as: FEMTOSECOND / 1000,
    fs: FEMTOSECOND,
    ps: 1e3 * FEMTOSECOND,
    ns: 1e6 * FEMTOSECOND,
  }),
  ...units(KINDS.temperature.dimension, { "K kelvin": 3.1668115634556e-6 }),
  ...units(KINDS.mass.dimension, { "amu Da u": 1822.888486209, me: 1 }),
]);

/** A capital M would turn these into other units, so their case matters. */
const CASE_SENSITIVE = ["meV", "me"];
const BY_LOWER_CASE: ReadonlyMap<string, Unit> = new Map(
  [...UNITS].filter(([name]) => !CASE_SENSITIVE.includes(name)).map(([name, unit]) => [name.toLowerCase(), unit]),
);

export const ATOMIC_UNIT = "a.u.";

/** What is wrong with a quantity; the caller knows where it stands. */
export class UnitError extends Error {}

function unknownUnit(name: string, kind: Kind): UnitError {
  const advice = kind === "any" ? undefined : `For ${KINDS[kind].noun}, use ${KINDS[kind].examples}.`;
  // The nearest name to "°C" or "sec" is a unit of something else.
  const known =
    kind === "temperature" || kind === "time"
      ? [...UNITS].filter(([, unit]) => unit.dimension === KINDS[kind].dimension)
      : [...UNITS];
  return new UnitError(
    unknown(
      "unit",
      name,
      known.map(([unit]) => unit),
      advice,
    ),
  );
}

/** The product of the units that `text` names, or else the first name that is none. */
function multiplyUnits(text: string): Unit | string {
  let size = 1;
  const dimension = [0, 0, 0, 0, 0];
  for (const [index, part] of text.replaceAll("**", "^").split("/").entries()) {
    if (index === 0 && /^1?$/.test(part.trim())) continue;
    for (const factor of part.trim().split(/[\s*·]+/)) {
      const [, name = factor, exponent = "1"] = factor.match(/^(\p{L}+)(?:\^?([+-]?\d))?$/u) ?? [];
      const unit = UNITS.get(name) ?? BY_LOWER_CASE.get(name.toLowerCase());
      if (!unit) return name;
      const power = Number(exponent) * (index === 0 ? 1 : -1);
      size *= unit.size ** power;
      for (const [base, count] of unit.dimension.entries()) dimension[base] += count * power;
    }
  }
  return { size, dimension };
}

function parseUnit(text: string, kind: Kind): Unit {
  const unit = multiplyUnits(text);
  if (typeof unit === "string") throw unknownUnit(unit, kind);
  if (unit.dimension[4] !== 0)
    throw new UnitError(`${quote(text)} is no energy of one molecule; write kcal/mol or kJ/mol`);
  return unit;
}

const NO_UNIT = /^(a\.?u\.?)?$/i;

/** Whether `measure` takes this plain text after a number. Unlike a refusal, it costs little enough to ask of every word. */
export function namesUnit(text: string): boolean {
  if (NO_UNIT.test(text)) return true;
  const unit = multiplyUnits(text);
  return typeof unit !== "string" && unit.dimension[4] === 0;
}

export interface Measure {
  /** As written, in `unit`. */
  number: number;
  unit: string;
  /** One `unit` in atomic units. */
  size: number;
}

/** Reads a quantity, and checks that its unit fits `kind`. */
export function measure(quantity: Quantity, kind: Kind = "any"): Measure {
  if (typeof quantity === "number") return { number: quantity, unit: ATOMIC_UNIT, size: 1 };
  if (quantity.length > LIMITS.quantityLength)
    throw new UnitError(`${quote(quantity)} is longer than the limit of ${LIMITS.quantityLength} characters`);
  // NFKC would turn 10³ into 103.
  if (/\d[⁺⁻]?[⁰¹²³⁴-⁹]/.test(quantity))
    throw new UnitError(`${quote(quantity)} has a raised power; write numbers as in 1.5e-3`);
  // NFKC turns superscripts and no-break spaces into plain characters.
  const text = quantity
    .normalize("NFKC")
    .replace(/[−–]/g, "-")
    .replace(/^[“‘](.*)[”’]$/, "$1")
    .trim();
  const digits = text.match(/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?/i)?.[0];
  if (!digits)
    throw new UnitError(`${quote(quantity)} is neither a number nor a number with a unit, such as "50 cm-1"`);
  const number = Number(digits.replace(/d/i, "e"));
  const unit = text.slice(digits.length).trim().replace(/\s+/g, " ");
  if (/^,\d/.test(unit)) throw new UnitError(`${quote(quantity)} has a comma; write numbers with a decimal point only`);
  const parsed = NO_UNIT.test(unit) ? undefined : parseUnit(unit, kind);
  if (!Number.isFinite(number * (parsed?.size ?? 1))) throw new UnitError(`${quote(quantity)} is too large`);
  if (parsed?.size === 0) throw new UnitError(`${quote(quantity)} has too small a unit`);
  if (!parsed) return { number, unit: ATOMIC_UNIT, size: 1 };
  if (kind !== "any" && parsed.dimension.join() !== KINDS[kind].dimension.join()) {
    const found = Object.values(KINDS).find(({ dimension }) => dimension.join() === parsed.dimension.join());
    const mismatch = found ? `is ${found.noun}, not` : "is not";
    throw new UnitError(`${quote(quantity)} ${mismatch} ${KINDS[kind].noun}; use ${KINDS[kind].examples}`);
  }
  return { number, unit, size: parsed.size };
}

/** The value in atomic units. A temperature becomes kT. */
export function atomic(quantity: Quantity): number {
  const { number, size } = measure(quantity);
  return number * size;
}

/** Whether they measure the same thing, as atomic units may any. */
export function areAlike(one: Measure, other: Measure): boolean {
  const [first, second] = [one, other].flatMap(({ unit }) => (unit === ATOMIC_UNIT ? [] : parseUnit(unit, "any")));
  return !second || first.dimension.join() === second.dimension.join();
}

/** The powers of energy and of length in a unit. With ħ = k = 1, a time is an inverse energy and a temperature an energy. */
export function powersOf(unit: string): { energy: number; length: number } {
  const [energy, length, time, temperature] = parseUnit(unit, "any").dimension;
  return { energy: energy - time + temperature, length };
}
