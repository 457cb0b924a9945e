// Each trajectory's own spectrum. Its values at different times are correlated, so only these give true error bars.
import { HEALTH, type Records } from "../../engine/engine.js";
import type { SeriesSet } from "../../problem/estimates.js";
import type { Tally } from "../../workers/tally.js";
import { rowsOf, type Transform, transformer } from "../spectrum.js";
import { binsOf, type Layout } from "./layout.js";

/** Its result replaces the series among a kernel's records by the spectrum. */
export function recordingSpectra(transform: Transform, layout: Layout): (records: Records, count: number) => Records {
  const [add, rows] = [transformer(transform), rowsOf(transform)];
  const places = new Map(layout.series.map((name, place) => [name, place]));
  return ({ values, stride }, count) => {
    const spectra = new Float64Array((rows + HEALTH.length) * stride);
    const read = (series: string, point: number): Float64Array =>
      values.subarray((point * places.size + (places.get(series) as number)) * stride);
    add(read, count, spectra, stride);
    spectra.set(values.subarray(-HEALTH.length * stride), rows * stride);
    return { values: spectra, stride };
  };
}

export function spectrumSeries({ energies }: Transform, tally: Tally): SeriesSet {
  const next = binsOf(tally, 0);
  // No row counts outcomes of a fixed size.
  return { spectrum: next(energies.length, 0), "spectrum.area": next(1, 0) };
}
