// A curve's points, in order and few enough to draw, and the range of values that a panel shows.
import type { Curve, CurvePanel } from "./panels.js";
import { extent } from "./selection.js";

/** `y` is NaN in a gap. `low` and `high` bound the error band. */
export interface Point {
  x: number;
  y: number;
  low: number;
  high: number;
}

/** A range narrower than this share of its values would only magnify rounding. */
const NARROWEST = 1e-4;
/** A smaller range cannot be divided into ticks. */
export const TINY = 1e-300;

export function pointsOf({ x, mean, stderr }: Curve, isLog: boolean): Point[] {
  return x
    .map((position, index) => {
      const y = Number.isFinite(mean[index]) && (!isLog || mean[index] > 0) ? mean[index] : NaN;
      const error = Number.isFinite(stderr[index]) ? stderr[index] : 0;
      return { x: position, y, low: y - error, high: y + error };
    })
    .sort((a, b) => a.x - b.x);
}

/** Keeps the ends, and of each of `count` stretches the extremes, the widest band and a gap: no peak is lost. */
export function thinned(points: Point[], count: number): Point[] {
  if (points.length <= 2 * count) return points;
  const [first, last] = [points[0], points[points.length - 1]];
  const stretches: Point[][] = Array.from({ length: count + 1 }, () => []);
  for (const point of points)
    stretches[Math.floor((count * (point.x - first.x)) / (last.x - first.x)) || 0].push(point);
  const kept = stretches.flatMap((stretch) => {
    const present = stretch.filter(({ y }) => !Number.isNaN(y));
    if (present.length === 0) return stretch.slice(0, 1);
    const lowest = present.reduce((a, b) => (b.y < a.y ? b : a));
    const highest = present.reduce((a, b) => (b.y > a.y ? b : a));
    const [low, high] = extent(present.flatMap((point) => [point.low, point.high]));
    const hasBand = present.some((point) => point.high > point.low);
    const gap = stretch.find(({ y }) => Number.isNaN(y));
    return stretch
      .filter((point) => point === lowest || point === highest || point === gap)
      .map((point) => (hasBand && point !== gap ? { ...point, low, high } : point));
  });
  return [first, ...kept, last];
}

export interface Range {
  domain: [number, number];
  /** Whether some values lie outside. */
  isCut: boolean;
}

/** Noise may grow without bound, so it widens the range of what is sound by at most a quarter on each side. */
export function rangeOf({ curves, scale, reach = 0, yRange }: CurvePanel, points: Point[][]): Range {
  if (yRange) return { domain: yRange, isCut: true };
  const isLog = scale === "log";
  const span = (some: Point[]): [number, number] =>
    extent(some.flatMap(({ y, low, high }) => [y, high, isLog && low <= 0 ? y : low]));
  const [least, most] = span(points.flat());
  if (least > most) return { domain: [0, 1], isCut: false };
  if (isLog) return { domain: [least, most], isCut: false };
  const sound = points.flatMap((own, index) => own.filter(({ x }) => x < (curves[index].noiseFrom ?? Infinity)));
  const [floor, ceiling] = span(sound);
  const room = Math.max(ceiling - floor, Math.abs(floor), Math.abs(ceiling)) / 4;
  let [low, high] =
    room > 0 && sound.length > 0 && floor <= ceiling
      ? [Math.max(least, floor - room), Math.min(most, ceiling + room)]
      : [least, most];
  const isCut = low > least || high < most;
  if (scale) [low, high] = [Math.min(low, 0), Math.max(high, reach)];
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (size < TINY) return { domain: [scale ? 0 : -1, 1], isCut };
  const lack = Math.max(0, (high === low ? 0.2 : NARROWEST) * size - (high - low)) / 2;
  return { domain: [Math.max(low - lack, -1e307), Math.min(high + lack, 1e307)], isCut };
}
