/** Okabe and Ito's colour-blind-safe set, without its yellow, which is faint on white, and its black, which is for `exact`. */
export const PALETTE = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"] as const;

/** What tells curves of one colour apart. A symbol does it where a curve is a single point. */
const PATTERNS = [
  { dash: undefined, symbol: "circle" },
  { dash: "7 4", symbol: "square" },
  { dash: "2 3", symbol: "triangle" },
  { dash: "9 3 2 3", symbol: "diamond" },
] as const;

export interface Ink {
  colour: string;
  /** An SVG `stroke-dasharray`. */
  dash?: string;
  symbol: (typeof PATTERNS)[number]["symbol"];
  width: number;
  /** In place of a line through the points. Sticks rise from zero. */
  marks?: "points" | "sticks";
}

/** How many curves can be told apart. */
export const INKS = PALETTE.length * PATTERNS.length;

export const REFERENCE_INK: Ink = { colour: "currentColor", symbol: "circle", width: 2.5 };

/** Runs through the colours, and then through them again with each pattern. */
export function inkOf(index: number, pattern: number = Math.floor(index / PALETTE.length)): Ink {
  return { colour: PALETTE[index % PALETTE.length], ...PATTERNS[pattern % PATTERNS.length], width: 1.75 };
}

/** Stops of viridis, short of its yellow, which is faint on white. */
const RAMP = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [200, 200, 32],
];

/** For curves that follow each other in order; `share` runs from 0 to 1. */
export function rampInk(share: number): Ink {
  const place = share * (RAMP.length - 1);
  const stop = Math.min(Math.floor(place), RAMP.length - 2);
  const channels = RAMP[stop].map((low, channel) => Math.round(low + (place - stop) * (RAMP[stop + 1][channel] - low)));
  return { ...inkOf(0), colour: `rgb(${channels})` };
}
