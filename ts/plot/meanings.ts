// What the name of a series means: its quantity, and so the panel that it belongs in.

import type { Axis, Table } from "../job/result.js";
import type { LabelledTable } from "./labelled.js";

export interface Meaning {
  /** Series of one quantity and unit share a panel. */
  quantity: string;
  unit?: string;
  /** Gives it a panel of its own, under this title. */
  title?: string;
  /** In the legend. */
  label: string;
  /** Series of one hue, such as the parts of a complex number, share a colour and differ in `pattern`. */
  hue?: string;
  pattern?: number;
  /** `share` always shows zero; so does `bins`, which is drawn in steps. */
  scale?: "log" | "share" | "bins";
  /** It tells of the run more than of the system, and is drawn only on request. */
  minor?: boolean;
  /** The state that it belongs to, where many of its kind can form a map. */
  state?: number;
}

export function raised(exponent: number | string): string {
  return [...String(exponent)].map((sign) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(sign)] ?? "⁻").join("");
}

/** As a journal would print it; nothing for a pure number. */
function unitSign({ name, unit }: Pick<Axis, "name" | "unit">): string | undefined {
  if (unit === "1") return undefined;
  // A cluster's solvent polarization is a potential, which jobs write without the charge.
  return (name === "polarization" ? unit.replace(/^1\//, "e/") : unit)
    .replace(/\bangstroms?\b/gi, "Å")
    .replace(/^1\/(\p{L}+)(?:\^(\d))?$/u, (_, base, power = 1) => `${base}^-${power}`)
    .replace(/(?:\^|(?<=\bcm))(-?\d+)/g, (_, power) => raised(power));
}

const AXIS_NAMES: ReadonlyMap<string, string> = new Map([
  ["energyGap", "energy gap"],
  ["proton", "proton position"],
  ["mappingProton", "mapped proton position"],
  ["polarization", "solvent polarization"],
]);

export function describeAxis(axis: Pick<Axis, "name" | "unit">): { quantity: string; unit?: string } {
  return { quantity: AXIS_NAMES.get(axis.name) ?? axis.name, unit: unitSign(axis) };
}

function densityUnit({ axis, secondAxis }: Table): string | undefined {
  const units = [axis, secondAxis].flatMap((each) => (each && unitSign(each)) || []);
  if (units.length === 0) return undefined;
  if (units.every((unit) => unit === "a.u.")) return "a.u.";
  return units[0] === units[1] ? `per ${units[0]}²` : `per ${units.join(" per ")}`;
}

const part = (name: string): string => (name === "re" ? "Re" : "Im");
const onState = (state: string, label = `state ${state}`): Pick<Meaning, "label" | "hue" | "state"> => ({
  label,
  hue: state,
  state: Number(state),
});

/** The job's label for a state, which only diabatic ones have. */
type LabelOf = (state: string, basis?: string) => string | undefined;
type Rule = [RegExp, (parts: string[], labelOf: LabelOf) => Partial<Meaning>];

const RULES: Rule[] = [
  [/^observable\.(.*)$/s, ([name]) => ({ quantity: "observable", title: name, label: name })],
  [
    /^population\.(\w+)\.(\d+)$/,
    ([basis, i], labelOf) => ({ quantity: `${basis} population`, ...onState(i, labelOf(i, basis)), scale: "share" }),
  ],
  [
    /^amplitude\.(\w+)\.(\d+)$/,
    ([basis, i], labelOf) => ({
      quantity: `${basis} population`,
      label: `mean |c|², ${onState(i, labelOf(i, basis)).label}`,
      hue: i,
      pattern: 1,
      scale: "share",
      minor: true,
    }),
  ],
  [
    /^inconsistency\.(\w+)\.(\d+)$/,
    ([basis, i], labelOf) => ({ quantity: "mean |c|² less population", ...onState(i, labelOf(i, basis)), minor: true }),
  ],
  [
    /^coherence\.(adiabatic\.)?(\d+)\.(\d+)\.(re|im)$/,
    ([adiabatic, i, j, which], labelOf) => ({
      quantity: adiabatic ? "adiabatic coherence" : "diabatic coherence",
      label: `${part(which)} ρ(${[i, j].map((state) => labelOf(state, adiabatic) ?? state)})`,
      hue: `${i}.${j}`,
      pattern: Number(which === "im"),
    }),
  ],
  [
    /^(transmission|reflection)\.(\d+)$/,
    ([channel, i]) => ({
      quantity: "probability",
      label: `${channel}, state ${i}`,
      hue: i,
      pattern: Number(channel === "reflection"),
      scale: "share",
    }),
  ],
  [/^energy$/, () => ({ quantity: "total energy", minor: true })],
  [/^potential$/, () => ({ quantity: "energy" })],
  [/^energy\.diagonal$/, () => ({ quantity: "total energy", label: "without kinetic coupling", pattern: 1 })],
  [/^energy\.(\d+)$/, ([i]) => ({ quantity: "energy", label: `adiabatic ${i}` })],
  [
    /^diabatic\.(\d+)\.\1$/,
    ([i], labelOf) => ({ quantity: "energy", label: `diabatic ${labelOf(i) ?? i}`, pattern: 1 }),
  ],
  [
    /^diabatic\.(\d+)\.(\d+)$/,
    ([i, j], labelOf) => ({ quantity: "diabatic coupling", label: `states ${labelOf(i) ?? i}, ${labelOf(j) ?? j}` }),
  ],
  [
    /^coupling\.(\d+)\.(\d+)$/,
    ([i, j]) => ({ quantity: "|derivative coupling|", label: `states ${i}, ${j}`, scale: "share" }),
  ],
  [/^correlation\.(re|im)$/, ([which]) => ({ quantity: "correlation", label: `${part(which)} C(t)` })],
  [/^polarization\.(re|im)$/, ([which]) => ({ quantity: "polarization", label: `${part(which)} P(t)` })],
  [/^rate(?:\.(.+))?$/, ([kind = "rate"]) => ({ quantity: "rate", label: kind, scale: "log" })],
  [
    /^fit\.(\w+)\.(\d+)$/,
    ([basis, i]) => ({ quantity: `${basis} population`, label: "fit", hue: i, pattern: 1, scale: "share" }),
  ],
  [/^integrand$/, () => ({ label: "all modes" })],
  [/^integrand\.(low|high)$/, ([band]) => ({ quantity: "integrand", label: `${band} frequencies` })],
  [/^envelope$/, () => ({ quantity: "integrand", pattern: 1 })],
  [/^signal$/, () => ({ quantity: "transient absorption signal" })],
  [/^absorption$/, () => ({ scale: "share" })],
  [/^freeEnergy$/, () => ({ quantity: "free energy" })],
  [/^density$/, () => ({ quantity: "probability density", scale: "bins" })],
  [/^visits$/, () => ({ quantity: "probability density", scale: "bins", minor: true })],
  [
    /^density\.(\w+)\.(\d+)$/,
    ([basis, i], labelOf) => ({ quantity: `${basis} density`, ...onState(i, labelOf(i, basis)), scale: "share" }),
  ],
  [
    /^fraction\.(\w+)\.(\d+)$/,
    ([basis, i], labelOf) => ({ quantity: "share of trajectories", ...onState(i, labelOf(i, basis)), scale: "bins" }),
  ],
  [/^(position|momentum)\.(.+)$/s, ([quantity, name]) => ({ quantity, label: name })],
  [/^polarization$/, () => ({ quantity: "solvent polarization" })],
  [/^proton$/, () => ({ quantity: "proton position" })],
  [/^mappingProton$/, () => ({ quantity: "mapped proton position", minor: true })],
  [/^effectiveSamples$/, () => ({ quantity: "effective samples", scale: "log", minor: true })],
  [/^squaredWeight$/, () => ({ quantity: "squared weight", scale: "log", minor: true })],
  [/^lostWeight$/, () => ({ quantity: "lost weight", scale: "share", minor: true })],
  [/^branches$/, () => ({ quantity: "branches per trajectory", scale: "share", minor: true })],
  [/^(hops|frustratedHops)$/, () => ({ quantity: "hops per trajectory", scale: "share", minor: true })],
  [
    /^(filtered|virtualPackets|evaporated)$/,
    () => ({ quantity: "share of trajectories", scale: "share", minor: true }),
  ],
];

const IMPLIED_UNITS: [RegExp, string][] = [
  [/^(energy|diabatic)\b/, "hartree"],
  [/^(coupling|correlation|polarization|position|momentum)\./, "a.u."],
  [/^(distance|proton)$/, "Å"],
  [/^polarization$/, "e/Å"],
  [/^rate$/, "s⁻¹"],
  [/^freeEnergy$/, "kT"],
  [/^temperature$/, "K"],
];

/** Results saved before series had a `unit` hold them in these. */
function impliedUnit(name: string, table: Table): string | undefined {
  if (/^(density|visits)\b/.test(name) || (table.secondAxis && name.startsWith("coherence.")))
    return densityUnit(table);
  return IMPLIED_UNITS.find(([pattern]) => pattern.test(name))?.[1];
}

/** A series that no rule knows gets a panel of its own, under its name. */
export function meaningOf(name: string, table: LabelledTable): Meaning {
  const given = table.series[name].unit;
  const unit = given === undefined ? impliedUnit(name, table) : unitSign({ name, unit: given });
  const labelOf: LabelOf = (state, basis = "diabatic") =>
    basis === "diabatic" ? table.labels?.[Number(state)] : undefined;
  for (const [pattern, read] of RULES) {
    const match = pattern.exec(name);
    if (match) return { quantity: name, unit, label: name, ...read(match.slice(1), labelOf) };
  }
  return { quantity: name, unit, label: name };
}
