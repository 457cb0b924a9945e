// The trajectories of a cluster through a schedule of times.
import type { Cluster } from "../../../models/model.js";
import { type Estimates, selected } from "../../../problem/estimates.js";
import { type Binning, meansOf, ofKind } from "../../../problem/observable.js";
import type { Problem, ProductStart, Times } from "../../../problem/problem.js";
import type { Context } from "../../../workers/context.js";
import { legsOf } from "../../timeline.js";
import { electronsOf } from "../electronic-start.js";
import { readSeries } from "../layout.js";
import type { TrajectoryMethod } from "../method.js";
import { propagate } from "../propagate.js";
import { withEffectiveSamples } from "../weights.js";
import { readHistograms } from "./histograms.js";
import { withoutWeights } from "./rescaled.js";
import { savedClusters } from "./saved.js";
import { clusterStartOf } from "./stages.js";
import { CLUSTER_SERIES, type ClusterAnalysis, clusterSeriesFirst, type HistogramAxis, meaningful } from "./tally.js";

function withProjectors({ measure, bins }: Binning, { proton }: Cluster): HistogramAxis {
  const edge = (bin: number): number => bins.from + bin * bins.width;
  const projector = (_: unknown, bin: number): number[] => proton.matrix(() => 1, edge(bin), edge(bin + 1));
  return {
    measure,
    bins,
    projectors: measure === "proton" ? Array.from({ length: bins.count }, projector) : undefined,
  };
}

export async function followCluster(
  given: TrajectoryMethod,
  problem: Problem<ProductStart, Times>,
  context: Context,
): Promise<Estimates> {
  const { system, start, schedule, observables } = problem;
  const cluster = system.cluster as Cluster;
  const { potential, evaporationDistance } = cluster;
  const isRescaled = cluster.preparation === "rescaled";
  const method = isRescaled ? withoutWeights(given) : given;
  const { draw } = method;
  const electrons = electronsOf(context.pool.engine, potential, start);
  const histograms = ofKind(observables, "histogram");
  const analysis: ClusterAnalysis = {
    potential,
    points: schedule.points,
    weighted: method.weighted ?? false,
    ...(isRescaled && draw.form === "pbme" && { unitTrace: meansOf(observables) }),
    protonPosition: cluster.proton.matrix((distance) => distance),
    evaporationDistance,
    discarded: histograms[0]?.firstOutput ?? 0,
    histograms: histograms.map(({ axes }) => axes.map((axis) => withProjectors(axis, cluster))),
  };
  const { ensembles, tallies, layout, diagnostics } = await propagate(
    {
      method,
      spec: { potential, observables: meansOf(observables) },
      // That preparation leaves its vector in the diabatic basis.
      electrons: isRescaled && method.spec.name !== "adiabatic" ? { ...electrons, basis: "diabatic" } : electrons,
      source: { cluster: clusterStartOf(problem, method) },
      analysis: { cluster: analysis },
      groups: [{ nuclei: start.phaseSpace, duration: schedule.end }],
      schedule: (bound) => ({
        kind: "dynamics",
        legs: legsOf(schedule, [], bound).map((leg) => ({ ...leg, action: "snapshot" })),
        tracked: [...potential.masses.keys()],
      }),
      step: schedule.step,
      search: "chaotic",
    },
    context,
  );
  const [tally] = tallies;
  const names = [...layout.series, ...CLUSTER_SERIES, ...(analysis.unitTrace ? ["mappingProton"] : [])];
  const all = clusterSeriesFirst(readSeries(tally, names, schedule.points));
  // With its weights, the mean of the mapped position is the proton's expectation value.
  const { mappingProton = all.proton, ...series } = meaningful(analysis, all);
  const mapped = draw.form === "pbme" && !draw.importance && { mappingProton };
  const evaporated = Math.round(series.evaporated.mean[schedule.points - 1] * tally.count);
  if (evaporated > 0) {
    diagnostics.warnings.unshift(
      `${evaporated} of ${tally.count} trajectories evaporated. From then on each keeps its last values, and adds nothing to a histogram.`,
    );
  }
  const { tables, missing } = readHistograms(histograms, tally, schedule.points * names.length, diagnostics.warnings);
  return {
    series: selected(problem, { ...withEffectiveSamples(series, tally.count), ...mapped }),
    tables: { ...tables, ...(await savedClusters(ensembles[0], layout, problem, context)) },
    missing,
    diagnostics: { ...diagnostics, evaporated },
  };
}
