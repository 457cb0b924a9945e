// The pictures of a scan of the surfaces.

import type { Table } from "../../job/result.js";
import type { LabelledTable } from "../../plot/labelled.js";
import type { Ink } from "../../plot/palette.js";
import { type CurvePanel, type Figure, type Panel, panelsOf } from "../../plot/panels.js";
import { extent, groupByQuantity } from "../../plot/selection.js";

/** In spans of the energies that matter: a curve that rises past the first is cut off at the second. */
const [STEEP, CEILING] = [8, 3];
/** A wall stands within this share of either end, and rises past twice the span of all that lies between. */
const RIM = 0.1;
const BACKDROP: Ink = { colour: "#7b8791", dash: "4 3", symbol: "circle", width: 1 };

/** A repulsive wall would flatten all else. What matters is the lowest surface, and the bottom of each other. */
function ceilingOf(curves: number[][]): number {
  const [floor, highest] = extent(curves.flat());
  const [, top] = extent([...curves[0], ...curves.map((curve) => extent(curve)[0])]);
  const rim = Math.floor(RIM * curves[0].length);
  const [, inner] = extent(curves.flatMap((curve) => curve.slice(rim, curve.length - rim)));
  const cutOff = (span: number, steep: number, ceiling: number): number =>
    span > 0 && highest > floor + steep * span ? floor + ceiling * span : Number.POSITIVE_INFINITY;
  return Math.min(cutOff(top - floor, STEEP, CEILING), cutOff(inner - floor, 2, 1.5));
}

function withoutWalls({ axis, series }: Table, energies: string[]): Table {
  const ceiling = ceilingOf(energies.map((name) => series[name].mean));
  const cut = energies.map((name) => {
    const mean = series[name].mean.map((energy) => (energy > ceiling ? Number.NaN : energy));
    return [name, { ...series[name], mean }];
  });
  return { axis, series: { ...series, ...Object.fromEntries(cut) } };
}

/** By the quantity that each shows. Diabats mostly lie on the surfaces, so beside those they are a grey backdrop. */
export function potentialFigures(title: string, scan: LabelledTable): Map<string, Figure> {
  const [energies, ...couplings] = groupByQuantity(scan, Object.keys(scan.series));
  const names = energies.map(({ name }) => name);
  const table = { ...scan, ...withoutWalls(scan, names) };
  const panelOf = (series: string[]): CurvePanel => panelsOf(table, series)[0] as CurvePanel;
  const surfaces = panelOf(names.filter((name) => name.startsWith("energy.")));
  const panels = new Map<string, Panel>([["energy", surfaces]]);
  if (surfaces.curves.length < names.length) {
    const diabats = panelOf(names.slice(surfaces.curves.length));
    const backdrop = diabats.curves.map((curve) => ({ ...curve, label: "diabatic", ink: BACKDROP }));
    panels.set("energy", {
      ...surfaces,
      curves: [...backdrop, ...surfaces.curves],
      legend: [...surfaces.legend, backdrop[0]],
    });
    panels.set("diabatic energy", diabats);
  }
  for (const group of couplings) panels.set(group[0].quantity, panelOf(group.map(({ name }) => name)));
  return new Map([...panels].map(([quantity, panel]) => [quantity, { title, legend: [], panels: [panel], notes: [] }]));
}
