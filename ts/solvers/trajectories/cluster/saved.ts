// Single trajectories of a cluster, as tables and as extended XYZ.

import { SQUARED_WEIGHT } from "../../../engine/series.js";
import { seriesFromRows } from "../../../job/result.js";
import { atomic } from "../../../job/units.js";
import { ANGSTROM, SITES, type Site } from "../../../models/cluster/force-field.js";
import { onAxis, type Point, siteAt } from "../../../models/cluster/geometry.js";
import type { Cluster } from "../../../models/model.js";
import { type Estimates, selected } from "../../../problem/estimates.js";
import { ofKind } from "../../../problem/observable.js";
import type { Problem, ProductStart, Times } from "../../../problem/problem.js";
import type { Context } from "../../../workers/context.js";
import type { Ensemble } from "../chunks.js";
import type { Layout } from "../layout.js";
import { replay } from "../replay.js";
import { nuclearSeries } from "../saved.js";
import { type Frame, framesOf } from "./frames.js";
import { CLUSTER_SERIES, type ClusterAnalysis, clusterSeriesFirst, clusterValues, meaningful } from "./tally.js";

const AMU = atomic("1 amu");
/** ASE keeps `polarization` for a crystal's vector. */
const XYZ_KEYS = CLUSTER_SERIES.map((name) => (name === "polarization" ? "solvent_polarization" : name));

/** The sites in their order, and then the proton. Lengths are in angstrom, masses in amu, and `time` in femtoseconds. */
function xyzFrame({ potential, proton }: Cluster, frame: Frame, time: number): string {
  const atom = (
    { element, label, mass }: Pick<Site, "element" | "label" | "mass">,
    place: Point,
    molecule: number,
  ): string => {
    const columns = place.map((value) => (value / ANGSTROM).toFixed(6).padStart(12));
    return [element.padEnd(2), ...columns, label.padEnd(3), molecule, (mass / AMU).toFixed(6).padStart(10)].join(" ");
  };
  const atoms = [
    ...potential.kinds.map((kind, site) => atom(SITES[kind], siteAt(frame.positions, site), site >> 1)),
    atom({ element: "H", label: "H", mass: proton.mass }, onAxis(frame.positions, frame.proton), 0),
  ];
  const facts = clusterValues(frame).map((value, index) => `${XYZ_KEYS[index]}=${Number(value.toPrecision(7))}`);
  const properties = 'Properties=species:S:1:pos:R:3:site:S:1:molecule:I:1:masses:R:1 pbc="F F F"';
  return `${[atoms.length, `${properties} time=${Number(time.toPrecision(12))} ${facts.join(" ")}`, ...atoms].join("\n")}\n`;
}

/** A trajectory's table ends where it evaporates. */
export async function savedClusters(
  ensemble: Ensemble,
  layout: Layout,
  problem: Problem<ProductStart, Times>,
  context: Context,
): Promise<Estimates["tables"]> {
  const { system, schedule, observables } = problem;
  const [analysis, asked] = [ensemble.cluster as ClusterAnalysis, ofKind(observables, "trajectory")];
  const femtoseconds = schedule.end / (schedule.points - 1) / atomic("1 fs");
  const replays = await replay(
    ensemble,
    asked.map(({ number }) => number),
    context,
  );
  const tables = replays.map(({ batch, index }, order) => {
    const frames = framesOf(analysis, layout, batch, index);
    const rows = frames.map((frame) => ({
      mean: [...frame.series, ...clusterValues(frame), frame.mappingProton / ANGSTROM],
    }));
    const all = clusterSeriesFirst(seriesFromRows([...layout.series, ...CLUSTER_SERIES, "mappingProton"], rows));
    const { [SQUARED_WEIGHT]: _, mappingProton, ...own } = all;
    const mapped = ensemble.sampler.electrons.draw.form === "pbme" && { mappingProton };
    const nuclear = nuclearSeries(system, (kind, c) =>
      frames.map(({ positions, momenta }) => (kind === "position" ? positions : momenta)[c]),
    );
    const xyz = frames
      .map((frame, output) => xyzFrame(system.cluster as Cluster, frame, output * femtoseconds))
      .join("");
    return [
      asked[order].name,
      { series: { ...selected(problem, meaningful(analysis, own)), ...nuclear, ...mapped }, xyz },
    ];
  });
  return Object.fromEntries(tables);
}
