// Defaults that the rest of the job has outgrown, and one that it loses.
import { elementOf } from "../engine/potential.js";
import { brief, formatPath } from "../job/errors.js";
import type { Initial, Nuclei } from "../job/initial.js";
import { hasLabUnit } from "../job/quantities.js";
import { atomic } from "../job/units.js";
import { energyOf, hasRealSizes, isComputedInHartree, type Subject, valueAt, writtenOf } from "./subject.js";
import { asEnergy, asKelvin, asTime, keyOf, nameOf, numberOf } from "./wording.js";

/** A pulse that is off resonance by so many inverse durations excites a hundredth of what it would. */
const FAR_DETUNED = 5;
/** No thermal motion climbs so far. */
const OUT_OF_REACH = atomic("1 eV");

export function reducedDefaults(subject: Subject): string[] {
  if (!(subject.model.reducedUnits && hasRealSizes(subject))) return [];
  const real = writtenOf(subject, "energy", "temperature", "inverseEnergy", "time").filter(hasLabUnit);
  const fastest = real.reduce((most, quantity) => Math.max(most, energyOf(quantity)), 0);
  return subject.quantities.flatMap((quantity) => {
    const { kind, value, written, unit, path } = quantity;
    if (
      written ||
      unit ||
      value === 0 ||
      !["model", "initial", "time", "beta", "temperature"].includes(String(path[0]))
    )
      return [];
    const reading = {
      energy: asEnergy(value),
      temperature: asKelvin(value),
      inverseEnergy: `a temperature of ${asKelvin(1 / value)}`,
      // An end that follows from the job's own energies is long enough.
      time: value * fastest < 1 && asTime(value),
    }[kind as string];
    if (!reading) return [];
    const field = kind === "inverseEnergy" ? formatPath([...path.slice(0, -1), "temperature"]) : "it";
    return `${nameOf(quantity)} keeps its default of ${brief(numberOf(quantity))}, which is meant for reduced units. In this job with units it is ${reading}. Give ${field} with a unit.`;
  });
}

/** A model's default carrier suits the model's default energies. */
export function detunedDefaults(subject: Subject): string[] {
  const { model, quantities, scales, problem } = subject;
  const carrier = quantities.find(
    (entry) => !entry.written && keyOf(entry) === "frequency" && ["pulses", "pump"].includes(String(entry.path[0])),
  );
  if (!(carrier && problem?.laser)) return [];
  const potential = model.potential();
  if (potential.kind !== "vibronic" || !writtenOf(subject, "energy").some(({ path }) => path[0] === "model")) return [];
  const levels = new Map(
    potential.constant.filter(({ row, column }) => row === column).map(({ row, value }) => [row, value]),
  );
  const lines = (model.dipole ?? []).map(({ row, column }) =>
    Math.abs((levels.get(row) ?? 0) - (levels.get(column) ?? 0)),
  );
  const nearest = lines.reduce(
    (best, line) => (Math.abs(line - carrier.value) < Math.abs(best - carrier.value) ? line : best),
    Infinity,
  );
  const { duration } = problem.laser.pulses[Number(carrier.path[1]) || 0];
  if (!(Math.abs(nearest - carrier.value) > FAR_DETUNED / duration + scales.reorganization)) return [];
  return [
    `${nameOf(carrier)} keeps its default of ${carrier.given}, but this model's nearest transition lies at ${brief(nearest / atomic("1 cm-1"))} cm-1, so the pulse excites next to nothing. Give the frequency.`,
  ];
}

/** `{ kind: wigner }` alone means the ground state, even in a model that has a temperature. */
export function droppedTemperature({ job, model, problem }: Subject): string[] {
  if (problem?.start.kind !== "product" || valueAt(job, ["task"]) === "rate") return [];
  return [
    ["initial", "nuclei"],
    ["initial", "nuclei", "bath"],
  ].flatMap((path) => {
    const [own, usual] = [job, model.defaults].map((holder) => (valueAt(holder, path) ?? {}) as Nuclei);
    const field = usual.beta === undefined ? "temperature" : "beta";
    if (own.kind !== "wigner" || (own.beta ?? own.temperature) !== undefined || usual[field] === undefined) return [];
    return `${formatPath(path)} names its kind and no temperature, so the nuclei start at 0 K, and not at the model's ${field} of ${usual[field]}. Add ${field}: ${usual[field]} to keep that, or temperature: 0 for the ground state.`;
  });
}

/** A molecule's file usually lists its ground state first, where a job starts unless it says otherwise. */
export function idleStart(subject: Subject): string[] {
  const { job, written, model, problem, scales } = subject;
  if (valueAt(job, ["task"]) !== "dynamics" || valueAt(job, ["model", "name"]) !== "vibronic" || problem?.laser)
    return [];
  const { state, amplitudes, nuclei = {} } = (valueAt(written, ["initial"]) ?? {}) as Initial;
  if ((state ?? amplitudes ?? nuclei.position ?? nuclei.momentum ?? nuclei.center) !== undefined) return [];
  const potential = model.potential();
  if (potential.kind !== "vibronic" || !(hasRealSizes(subject) || isComputedInHartree(subject))) return [];
  const levels = Array.from({ length: potential.states }, (_, row) => elementOf(potential.constant, row, row));
  const gap = Math.min(...levels.slice(model.groups?.[0] ?? 1)) - levels[0];
  if (!(gap < Infinity && gap > OUT_OF_REACH + scales.reorganization + 10 * scales.coupling)) return [];
  return [
    `initial.state keeps its default of 0, which lies ${asEnergy(gap)} below every other state, so next to nothing will happen. Name the excited state, as in initial: { state: 1 }, or add pulses.`,
  ];
}
