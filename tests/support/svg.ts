// Reads a picture as a person would: values come from the ticks and labels in the file, not from the code that drew it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DOMParser } from "linkedom";
import { svgOf } from "../../ts/cli/plot-file.js";
import { root } from "./cli.js";

export const savedPath = (name) => join(root, `tests/saved/format-1/results/${name}.json`);
export const saved = (name) => JSON.parse(readFileSync(savedPath(name), "utf8"));

/** A result with the given columns of means, each with the standard error `error`. */
export function madeResult(values, columns, error = 0) {
  const series = Object.entries(columns).map(([name, mean]) => [name, { mean, stderr: mean.map(() => error) }]);
  return {
    format: 1,
    job: { task: "dynamics", model: "made" },
    axis: { name: "time", unit: "fs", values },
    series: Object.fromEntries(series),
    diagnostics: { trajectories: 10 },
  };
}

const labelled = (node, label) => [...node.querySelectorAll(`g[aria-label="${label}"]`)];
const numbersIn = (text) => text.match(/-?[\d.]+(?:e-?\d+)?/g).map(Number);
const pairs = (numbers) => numbers.flatMap((x, index) => (index % 2 ? [] : [[x, numbers[index + 1]]]));
const POWER = /10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)/;

function powerIn(text) {
  const signs = [...(POWER.exec(text)?.[1] ?? "⁰")];
  return 10 ** Number(signs.map((sign) => (sign === "⁻" ? "-" : "⁰¹²³⁴⁵⁶⁷⁸⁹".indexOf(sign))).join(""));
}

function axisOf(panel, name) {
  const label = labelled(panel, `${name}-axis label`)[0]?.textContent;
  const ticks = [...(labelled(panel, `${name}-axis tick label`)[0]?.children ?? [])].map((node) => ({
    text: node.textContent,
    pixel: numbersIn(node.getAttribute("transform"))[name === "x" ? 0 : 1],
    value:
      Number(node.textContent.replace(POWER, "").replace("×", "").replace("−", "-") || 1) *
      powerIn(node.textContent) *
      powerIn(label),
  }));
  const [first, last] = [ticks[0], ticks.at(-1)];
  const share = (pixel) => (pixel - first.pixel) / (last.pixel - first.pixel);
  const linear = (pixel) => first.value + share(pixel) * (last.value - first.value);
  const isLog = ticks.some(({ pixel, value }) => Math.abs(linear(pixel) - value) > 1e-3 * (last.value - first.value));
  const read = isLog ? (pixel) => first.value * (last.value / first.value) ** share(pixel) : linear;
  return { label, ticks: ticks.map(({ text }) => text), isLog, read };
}

function panelOf(node) {
  const [x, y] = [axisOf(node, "x"), axisOf(node, "y")];
  const place = ([across, down]) => [x.read(across), y.read(down)];
  const pathOf = (group) => group.querySelector("path").getAttribute("d");
  const styleOf = (group, name) => group.querySelector("path").parentNode.getAttribute(name);
  const lines = labelled(node, "line").map((group) => ({
    name: group.getAttribute("aria-description"),
    ink: ["stroke", "stroke-dasharray"].map((name) => styleOf(group, name)),
    pieces: pathOf(group).match(/M/g).length,
    points: pairs(numbersIn(pathOf(group))).map(place),
  }));
  const bands = labelled(node, "area").map((group) => ({
    colour: styleOf(group, "fill"),
    points: pairs(numbersIn(pathOf(group))).map(place),
  }));
  const bars = labelled(node, "rule").flatMap((group) =>
    [...group.querySelectorAll("line")].map((line) => ({
      x: x.read(Number(line.getAttribute("x1"))),
      ends: ["y1", "y2"].map((end) => y.read(Number(line.getAttribute(end)))),
    })),
  );
  const cells = [...(labelled(node, "map")[0]?.children ?? [])].flatMap((path) =>
    path
      .getAttribute("d")
      .match(/M[^z]+/g)
      .map(numbersIn)
      .map(([left, bottom, right, top]) => ({
        colour: path.getAttribute("fill"),
        from: place([left, bottom]),
        to: place([right, top]),
      })),
  );
  return { x, y, lines, bands, bars, cells };
}

/** A colour bar has no horizontal axis. */
function colourBarOf(node) {
  const y = axisOf(node, "y");
  const steps = [...labelled(node, "map")[0].children].map((path) => {
    const [, bottom, , top] = numbersIn(path.getAttribute("d"));
    return [path.getAttribute("fill"), [y.read(bottom), y.read(top)]];
  });
  return { label: y.label, rangeOf: new Map(steps) };
}

export function readPicture(text) {
  const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  const plots = labelled(svg, "y-axis label").map(({ parentNode }) => parentNode);
  const isPanel = (node) => labelled(node, "x-axis label").length > 0;
  const legends = labelled(svg, "legend").map(({ children }) =>
    [...children].map(({ children: [title, swatch, label] }) => ({
      name: title.textContent,
      label: label.textContent,
      ink: [swatch.getAttribute("stroke"), swatch.getAttribute("stroke-dasharray")],
    })),
  );
  return {
    svg,
    words: [...svg.querySelectorAll("text")].map(({ textContent }) => textContent).join(" "),
    panels: plots.filter(isPanel).map(panelOf),
    colourBars: plots.filter((node) => !isPanel(node)).map(colourBarOf),
    keys: legends.flat(),
  };
}

export async function pictureOf(subject, choice = {}) {
  return readPicture(await svgOf(subject, choice));
}
