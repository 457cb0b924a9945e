import * as Plot from "@observablehq/plot";
import { LETTER_WIDTH, linearAxis, logAxis, padded, tickWidth } from "./axes.js";
import type { Curve, CurvePanel } from "./panels.js";
import { type Point, pointsOf, rangeOf, TINY, thinned } from "./points.js";
import { extent } from "./selection.js";
import { type Canvas, MARGINS, plotGroup } from "./svg.js";

/** Up to this many points are marked, so that the lines between them are not taken for data. */
const MOST_MARKED = 16;
/** In pixels, between curves that are one point each. */
const DODGE = 12;
/** In pixels: the vertical axis's label and the gaps around it. */
const BESIDE_TICKS = 32;

/** Points that no line reaches. */
function isolated(points: Point[]): Point[] {
  const isGap = (index: number): boolean => Number.isNaN(points[index]?.y ?? NaN);
  return points.filter((_, index) => !isGap(index) && isGap(index - 1) && isGap(index + 1));
}

/** Each bin as a level line from edge to edge. */
function inSteps(points: Point[]): Point[] {
  const half = (points[1].x - points[0].x) / 2;
  return points.flatMap((point) => [-half, half].map((shift) => ({ ...point, x: point.x + shift })));
}

/** A curve's band, which lies beneath all lines, and the rest of it. */
function marksOf(
  { ink, name }: Curve,
  points: Point[],
  isMarked: boolean,
  dx: number,
  clip: boolean,
): Plot.Markish[][] {
  const { colour, dash, symbol, width } = ink;
  if (ink.marks === "sticks")
    return [[], [Plot.ruleX(points, { x: "x", y1: 0, y2: "y", stroke: colour, strokeWidth: width, clip })]];
  const isJoined = points.length > 1 && !ink.marks;
  const alone = ink.marks ? points : isolated(points);
  const dots = isMarked ? points : alone;
  const bars = alone.filter(({ low, high }) => high > low);
  const [band, common] = [
    { x: "x", y1: "low", y2: "high" },
    { dx, clip },
  ];
  const line = { x: "x", y: "y", stroke: colour, strokeWidth: width, strokeDasharray: dash, ariaDescription: name };
  const radius = (points.length === 1 ? 2.5 : isJoined ? 0.75 : 1.25) + width;
  return [
    [
      isJoined && points.some(({ low, high }) => high > low)
        ? Plot.areaY(points, { ...band, fill: colour, fillOpacity: 0.2, clip })
        : null,
    ],
    [
      isJoined ? Plot.line(points, { ...line, strokeLinecap: "butt", clip }) : null,
      bars.length > 0
        ? Plot.ruleX(bars, { ...band, ...common, stroke: colour, strokeWidth: 1.5, marker: "tick" })
        : null,
      dots.length > 0 ? Plot.dot(dots, { x: "x", y: "y", ...common, fill: colour, symbol, r: radius }) : null,
    ],
  ];
}

/** One curve's noise shades the panel. Where methods differ in it, each has a rule in its own colour. */
function noiseMarks(curves: Curve[], [start, end]: [number, number], width: number): Plot.Markish[] {
  const noisy = curves.filter(({ noiseFrom }) => noiseFrom !== undefined && noiseFrom <= end);
  if (noisy.length === 0) return [];
  const isCommon = curves.every(({ noiseFrom }) => noiseFrom === curves[0].noiseFrom);
  const marked = isCommon ? [{ ...curves[0], name: "", ink: { colour: "currentColor" } }] : noisy;
  return marked.flatMap(({ noiseFrom, name, ink: { colour } }, row) => {
    const x = Math.max(noiseFrom as number, start);
    const text = name ? `${name.slice(0, 16)}: noise →` : "noise →";
    const fits = (width * (end - x)) / (end - start) > (text.length + 1) * LETTER_WIDTH;
    const side = fits ? ({ textAnchor: "start", dx: 4 } as const) : ({ textAnchor: "end", dx: -4 } as const);
    return [
      isCommon ? Plot.rectX([x], { x1: x, x2: end, fill: colour, fillOpacity: 0.07 }) : null,
      Plot.ruleX([x], { stroke: colour, strokeDasharray: "2 3", ariaDescription: "noise from here on" }),
      Plot.text([x], { x, text: [text], frameAnchor: "top", dy: 4 + 13 * row, fontSize: 11, ...side }),
    ];
  });
}

export function drawCurves(panel: CurvePanel, canvas: Canvas): SVGElement {
  const { curves, scale } = panel;
  const inner = canvas.width - MARGINS.marginLeft - MARGINS.marginRight;
  const stretches = Math.min(400, Math.round(inner / 2));
  const isStepped = ({ length }: Point[]): boolean => scale === "bins" && length > 1 && length <= stretches;
  const whole = curves.map((curve) => pointsOf(curve, scale === "log"));
  const points = whole.map((own) => (isStepped(own) ? inSteps(own) : thinned(own, stretches)));
  const { domain, isCut } = rangeOf(panel, points);
  const [start, end] = panel.xRange ?? extent(points.flat().map(({ x }) => x));
  const isSingle = !(end - start > TINY);
  const room = Math.abs(start) > TINY ? Math.abs(start) / 2 : 1;
  const xDomain: [number, number] = isSingle ? [start - room, start + room] : [start, end];
  // Far outside the frame, coordinates grow long, and browsers draw them wrongly.
  const far = 20 * (domain[1] - domain[0]);
  const bound = (value: number): number =>
    Math.min(Math.max(value, scale === "log" ? domain[0] : domain[0] - far), domain[1] + far);
  const drawn = curves.map((curve, index) =>
    marksOf(
      curve,
      points[index].map(({ x, y, low, high }) => ({ x, y: bound(y), low: bound(low), high: bound(high) })),
      whole[index].length <= MOST_MARKED && !isStepped(whole[index]),
      isSingle ? Math.min(DODGE, inner / (curves.length + 1)) * (index - (curves.length - 1) / 2) : 0,
      isCut,
    ),
  );
  // In a comparison the exact answer comes first, and then the best method: they belong on top.
  const marks = panel.legend.length === 0 ? drawn.reverse() : drawn;
  const yAxis =
    scale === "log"
      ? logAxis(panel.y, domain, canvas.height)
      : linearAxis(panel.y, padded(domain, 0.035), canvas.height);
  const marginLeft = Math.max(MARGINS.marginLeft, scale === "log" ? 0 : Math.ceil(BESIDE_TICKS + tickWidth(domain)));
  return plotGroup({
    ...canvas,
    marginLeft,
    x: {
      ...(panel.logX ? logAxis(panel.x, xDomain, inner) : linearAxis(panel.x, padded(xDomain, 0.015), inner)),
      tickSpacing: 70,
      labelOffset: 36,
      ...(isSingle && { ticks: [start] }),
    },
    y: { ...yAxis, tickSpacing: 40, grid: true, labelOffset: marginLeft - 6 },
    marks: [
      marks.map(([bands]) => bands),
      marks.map(([, lines]) => lines),
      noiseMarks(curves, xDomain, inner),
      Plot.frame({ strokeOpacity: 0.6 }),
    ],
  });
}
