// Making SVG elements, and writing them out.
import { type PlotOptions, plot } from "@observablehq/plot";

const NAMESPACE = "http://www.w3.org/2000/svg";
const [ELEMENT_NODE, TEXT_NODE] = [1, 3];

/** Where a panel is drawn. */
export interface Canvas {
  document: Document;
  width: number;
  height: number;
}

/** Around a panel's frame, for its ticks and labels. */
export const MARGINS = { marginTop: 6, marginRight: 20, marginBottom: 46, marginLeft: 74 } as const;

type Attributes = Record<string, string | number | undefined>;

/** A string among `children` becomes text, never markup. */
export function element(
  document: Document,
  tag: string,
  attributes: Attributes,
  ...children: (Node | string)[]
): SVGElement {
  const node = document.createElementNS(NAMESPACE, tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) node.setAttribute(name, String(value));
  }
  node.append(...children);
  return node;
}

export function placed(document: Document, x: number, y: number, ...children: Node[]): SVGElement {
  return element(document, "g", { transform: `translate(${Math.round(x)},${Math.round(y)})` }, ...children);
}

/** A plot as a group without a style sheet, so that several share one SVG that any program can open. */
export function plotGroup(options: PlotOptions & Canvas): SVGElement {
  const marks = Array.from(plot({ ...MARGINS, ...options, figure: false }).children).filter(
    ({ localName }) => localName !== "style",
  );
  return element(options.document, "g", { "text-anchor": "middle" }, ...marks);
}

/** XML has no way to write most control characters, nor half of a surrogate pair. */
function escaped(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd").replace(/[&<>"]/g, (sign) => ENTITIES[sign]);
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function forFile(attribute: string, value: string): string {
  if (/^(transform|c?[xy][12]?)$/.test(attribute)) return value.replace(/(\.\d{3})\d+/g, "$1");
  return /^(fill|stroke)$/.test(attribute) && value === "currentColor" ? "#000000" : value;
}

function attributesOf(node: Element): string {
  const shown = Array.from(node.attributes).filter(({ name }) => name !== "xmlns");
  return shown.map(({ name, value }) => ` ${name}="${escaped(forFile(name, value))}"`).join("");
}

/** Node has no `XMLSerializer`, and what linkedom writes is HTML, with attributes unescaped. */
function markupOf(node: Node): string {
  if (node.nodeType === TEXT_NODE) return escaped(node.textContent ?? "");
  if (node.nodeType !== ELEMENT_NODE) return "";
  const { localName } = node as Element;
  const [start, content] = [
    localName + attributesOf(node as Element),
    Array.from(node.childNodes).map(markupOf).join(""),
  ];
  return content ? `<${start}>${content}</${localName}>` : `<${start}/>`;
}

/** A file that stands alone: black on a white ground, whatever the page's theme. */
export function toSvgText(svg: SVGSVGElement): string {
  const content = Array.from(svg.childNodes).map(markupOf);
  const ground = '<rect width="100%" height="100%" fill="#ffffff"/>';
  return [`<svg xmlns="${NAMESPACE}"${attributesOf(svg)}>`, ground, ...content, "</svg>\n"].join("\n");
}
