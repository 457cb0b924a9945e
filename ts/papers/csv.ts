import { labelOf } from "../plot/axes.js";
import { describeAxis } from "../plot/meanings.js";
import type { Figure, Panel } from "../plot/panels.js";

const FIELDS = ["panel", "curve", "x", "y", "z", "stderr", "x is", "y is"];

function rowsOf(panel: Panel): unknown[][] {
  const known = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);
  if (panel.kind === "curves") {
    const axes = [panel.x, panel.y].map((measure) => labelOf(measure));
    return panel.curves.flatMap(({ label, x, mean, stderr }) =>
      x.map((at, point) => [label, at, known(mean[point]), undefined, known(stderr[point]), ...axes]),
    );
  }
  const { x, y, colour, values } = panel;
  const axes = [x, y].map((axis) => labelOf(describeAxis(axis)));
  const places = x.values.flatMap((first) => y.values.map((second) => [first, second]));
  return places.map((place, cell) => [labelOf(colour), ...place, known(values[cell]), undefined, ...axes]);
}

/** A row for each point that is drawn. Only a map has `z`. */
export async function figureCsv({ panels }: Figure): Promise<string> {
  const { default: Papa } = await import("papaparse");
  const data = panels.flatMap((panel, at) => rowsOf(panel).map((row) => [panel.title ?? at + 1, ...row]));
  return `${Papa.unparse({ fields: FIELDS, data }, { newline: "\n", escapeFormulae: true })}\n`;
}
