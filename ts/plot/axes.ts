// Labels and ticks as a journal would print them.
import type { ScaleOptions } from "@observablehq/plot";
import type { Measure } from "./panels.js";

export const FONT_SIZE = 12;
/** A generous mean, since there is no browser to measure text in. */
export const LETTER_WIDTH = 0.55 * FONT_SIZE;

/** On one line, and no wider than about `width` pixels. */
export function fitted(text: string, width: number): string {
  const letters = [...text.slice(0, 1000).replace(/[\p{Cc}\s]+/gu, " ")];
  const most = Math.max(2, Math.floor(width / LETTER_WIDTH));
  return (letters.length > most ? [...letters.slice(0, most - 1), "…"] : letters).join("");
}

function powerOfTen(exponent: number): string {
  return `10${[...String(exponent)].map((sign) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(sign)] ?? "⁻").join("")}`;
}

export function labelOf({ quantity, unit }: Measure, exponent = 0): string {
  const scale = [exponent !== 0 && powerOfTen(exponent), unit].filter(Boolean).join(" ");
  return scale ? `${quantity} (${scale})` : quantity;
}

function plain(value: number): string {
  return String(Number(value.toPrecision(10))).replace("-", "−");
}

const LABEL = { labelAnchor: "center", labelArrow: "none", tickSize: 4 } as const;

/** Very large or small values give their power of ten to the label. `length` is the room for that, in pixels. */
export function linearAxis(measure: Measure, domain: [number, number], length: number): ScaleOptions {
  const magnitude = Math.floor(Math.log10(Math.max(...domain.map(Math.abs)) || 1));
  const exponent = magnitude < -2 || magnitude > 4 ? 3 * Math.floor(magnitude / 3) : 0;
  return {
    ...LABEL,
    type: "linear",
    domain,
    label: fitted(labelOf(measure, exponent), length),
    tickFormat: (value: number) => plain(value / 10 ** exponent),
  };
}

const MANTISSAS = [[1], [1, 2, 5], [1, 2, 3, 4, 5, 6, 7, 8, 9]];
const MOST_DECADES = 7;

export function logAxis(measure: Measure, domain: [number, number], length: number): ScaleOptions {
  const [first, last] = domain.map((end) => Math.floor(Math.log10(end)));
  const stride = Math.ceil((last - first + 1) / MOST_DECADES);
  const decades = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const choices = MANTISSAS.map((mantissas) =>
    decades
      .filter((decade) => decade % stride === 0)
      .flatMap((decade) => mantissas.map((mantissa) => Number(`${mantissa}e${decade}`)))
      .filter((tick) => tick >= domain[0] && tick <= domain[1]),
  );
  const tickFormat = (tick: number): string => {
    if (first >= -2 && last <= 4) return plain(tick);
    const [mantissa, exponent] = tick.toExponential(0).split("e").map(Number);
    return `${mantissa === 1 ? "" : `${mantissa}×`}${powerOfTen(exponent)}`;
  };
  const ticks = choices.find((choice) => choice.length >= 3) ?? choices[2];
  return { ...LABEL, type: "log", domain, label: fitted(labelOf(measure), length), ticks, tickFormat };
}
