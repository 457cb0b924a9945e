// What a finished spectrum shows of its own faults.
import { brief } from "../../job/errors.js";
import { ATOMIC_UNIT, atomic } from "../../job/units.js";
import type { Band } from "./band.js";
import { HC, type Photons } from "./photons.js";

/** As shares: of the area, what the energies may miss; of the band's height, the noise, and what lies at its edge. */
const MOST = { missed: 0.5, noise: 0.25, edge: 0.01 };
/** Fewer standard errors may be chance. */
const SIGNIFICANT = 3;

export interface Value {
  mean: number;
  stderr: number;
}

/** That of a Gaussian with the band's area and width. */
function heightOf({ strength, deviation }: Band): number {
  return strength / deviation / Math.sqrt(2 * Math.PI);
}

/** `area` is that of the spectrum between the outermost energies. */
export function windowWarnings({ axis, energies }: Photons, area: Value, band: Band): string[] {
  const { strength, centre, deviation } = band;
  if (energies.length < 2 || area.mean + SIGNIFICANT * area.stderr >= (1 - MOST.missed) * strength) return [];
  const inLengths = axis.name === "wavelength" && centre > 4 * deviation;
  const unit = axis.name === "wavelength" && !inLengths ? "eV" : axis.unit;
  const shown = (energy: number): number =>
    Number(((inLengths ? HC / energy : energy) / atomic(`1 ${unit}`)).toPrecision(4));
  const [from, to] = [centre - 3 * deviation, centre + 3 * deviation].map(shown).sort((a, b) => a - b);
  const share = Math.max(0, Math.round((100 * area.mean) / strength));
  return [
    `The energies cover only ${share}% of the spectrum's area. Most of it lies from ${from} to ${to} ${unit === ATOMIC_UNIT ? "hartree" : unit}.`,
  ];
}

export function noiseWarnings(values: Value[], band: Band): string[] {
  const noise = values.reduce((most, { stderr }) => Math.max(most, stderr), 0) / heightOf(band);
  if (noise <= MOST.noise) return [];
  return [
    `The spectrum is mostly noise: its standard error reaches ${brief(noise)} times the band's height. Run more trajectories, or take a wider broadening.`,
  ];
}

/** The band is estimated where the nuclei start, and they may go on to quite other gaps. */
export function edgeWarnings(edge: Value[], band: Band, points: number): string[] {
  const limit = MOST.edge * heightOf(band);
  if (edge.every(({ mean, stderr }) => Math.abs(mean) - SIGNIFICANT * stderr <= limit)) return [];
  return [
    `The spectrum is wider than was foreseen, so its ends are folded onto it. Set time.points to ${3 * points}, or start the nuclei in equilibrium.`,
  ];
}
