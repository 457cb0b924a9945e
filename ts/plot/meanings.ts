// What the name of a series means: its quantity and unit, and so the panel that it belongs in.
import type { Axis, Table } from "../job/result.js";

export interface Meaning {
  /** Series of one quantity and unit share a panel. */
  quantity: string;
  unit?: string;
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

const UNIT_SIGNS: [RegExp, string][] = [
  [/\bangstroms?\b/gi, "Å"],
  [/\bcm\^?-1\b/g, "cm⁻¹"],
  [/^1\/Å$/, "Å⁻¹"],
];

function unitSign(unit: string): string {
  return UNIT_SIGNS.reduce((text, [written, sign]) => text.replace(written, sign), unit);
}

/** A cluster's solvent polarization is a potential, which jobs write without the charge. */
function axisUnit({ name, unit }: Axis): string | undefined {
  if (unit === "1") return undefined;
  return unitSign(name === "polarization" ? unit.replace(/^1\//, "e/") : unit);
}

const AXIS_NAMES: ReadonlyMap<string, string> = new Map([
  ["energyGap", "energy gap"],
  ["proton", "proton position"],
  ["polarization", "solvent polarization"],
]);

export function describeAxis(axis: Axis): { quantity: string; unit?: string } {
  return { quantity: AXIS_NAMES.get(axis.name) ?? axis.name, unit: axisUnit(axis) };
}

function densityUnit({ axis, secondAxis }: Table): string | undefined {
  const units = [axis, secondAxis].flatMap((each) => (each && axisUnit(each)) || []);
  if (units.length === 0) return undefined;
  if (units.every((unit) => unit === "a.u.")) return "a.u.";
  return units[0] === units[1] ? `per ${units[0]}²` : `per ${units.join(" per ")}`;
}

const part = (name: string): string => (name === "re" ? "Re" : "Im");
const onState = (state: string): Pick<Meaning, "label" | "hue" | "state"> => ({
  label: `state ${state}`,
  hue: state,
  state: Number(state),
});

type Rule = [RegExp, (parts: string[], table: Table) => Partial<Meaning>];

const RULES: Rule[] = [
  [/^population\.(\w+)\.(\d+)$/, ([basis, i]) => ({ quantity: `${basis} population`, ...onState(i), scale: "share" })],
  [
    /^amplitude\.(\w+)\.(\d+)$/,
    ([basis, i]) => ({
      quantity: `${basis} population`,
      label: `mean |c|², state ${i}`,
      hue: i,
      pattern: 1,
      scale: "share",
      minor: true,
    }),
  ],
  [/^inconsistency\.\w+\.(\d+)$/, ([i]) => ({ quantity: "mean |c|² less population", ...onState(i), minor: true })],
  [
    /^coherence\.(adiabatic\.)?(\d+)\.(\d+)\.(re|im)$/,
    ([adiabatic, i, j, which], table) => ({
      quantity: adiabatic ? "adiabatic coherence" : "diabatic coherence",
      unit: table.secondAxis && densityUnit(table),
      label: `${part(which)} ρ(${i},${j})`,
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
  [/^energy$/, () => ({ quantity: "total energy", unit: "hartree", minor: true })],
  [/^energy\.(\d+)$/, ([i]) => ({ quantity: "energy", unit: "hartree", label: `adiabatic ${i}` })],
  [/^diabatic\.(\d+)\.\1$/, ([i]) => ({ quantity: "energy", unit: "hartree", label: `diabatic ${i}`, pattern: 1 })],
  [
    /^diabatic\.(\d+)\.(\d+)$/,
    ([i, j]) => ({ quantity: "diabatic coupling", unit: "hartree", label: `states ${i}, ${j}` }),
  ],
  [
    /^coupling\.(\d+)\.(\d+)$/,
    ([i, j]) => ({ quantity: "|derivative coupling|", unit: "a.u.", label: `states ${i}, ${j}`, scale: "share" }),
  ],
  [/^correlation\.(re|im)$/, ([which]) => ({ quantity: "correlation", unit: "a.u.", label: `${part(which)} C(t)` })],
  [/^polarization\.(re|im)$/, ([which]) => ({ quantity: "polarization", unit: "a.u.", label: `${part(which)} P(t)` })],
  [/^rate$/, () => ({ unit: "s⁻¹", scale: "log" })],
  [/^integrand$/, () => ({ label: "all modes" })],
  [/^integrand\.(low|high)$/, ([band]) => ({ quantity: "integrand", label: `${band} frequencies` })],
  [/^envelope$/, () => ({ quantity: "integrand", pattern: 1 })],
  [/^signal$/, () => ({ quantity: "transient absorption signal" })],
  [/^freeEnergy$/, () => ({ quantity: "free energy", unit: "kT" })],
  [/^density$/, (_, table) => ({ quantity: "probability density", unit: densityUnit(table), scale: "bins" })],
  [
    /^visits$/,
    (_, table) => ({ quantity: "probability density", unit: densityUnit(table), scale: "bins", minor: true }),
  ],
  [
    /^density\.(\w+)\.(\d+)$/,
    ([basis, i], table) => ({ quantity: `${basis} density`, unit: densityUnit(table), ...onState(i), scale: "share" }),
  ],
  [/^fraction\.\w+\.(\d+)$/, ([i]) => ({ quantity: "share of trajectories", ...onState(i), scale: "bins" })],
  [/^(position|momentum)\.(.+)$/s, ([quantity, name]) => ({ quantity, unit: "a.u.", label: name })],
  [/^polarization$/, () => ({ quantity: "solvent polarization", unit: "e/Å" })],
  [/^distance$/, () => ({ unit: "Å" })],
  [/^proton$/, () => ({ quantity: "proton position", unit: "Å" })],
  [/^temperature$/, () => ({ unit: "K" })],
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

/** A series that no rule knows gets a panel of its own, under its name. */
export function meaningOf(name: string, table: Table): Meaning {
  for (const [pattern, read] of RULES) {
    const match = pattern.exec(name);
    if (match) return { quantity: name, label: name, ...read(match.slice(1), table) };
  }
  return { quantity: name, label: name };
}
