// Making elements. A string always becomes text, never markup.

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

function present(children: Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== undefined);
}

export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) node.setAttribute(name, value === true ? "" : String(value));
  }
  node.append(...present(children));
  return node;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...present(children));
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function button(label: string, act: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const node = h("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", act);
  return node;
}

/** A labelled menu, which hides while there is nothing to choose between. */
export class Menu {
  private readonly select: HTMLSelectElement = h("select");
  private offered = "";
  readonly element: HTMLLabelElement;

  constructor(label: string, onChange: () => void = () => {}) {
    this.element = h("label", { hidden: true }, label, this.select);
    this.select.addEventListener("change", onChange);
  }

  get value(): string {
    return this.select.value;
  }

  /** The same offer again changes nothing, so that a running job does not close the menu. */
  offer(options: string[], chosen: string = options.includes(this.value) ? this.value : options[0]): void {
    const offered = JSON.stringify(options);
    if (offered !== this.offered) fill(this.select, ...options.map((option) => h("option", { value: option }, option)));
    this.offered = offered;
    if (this.value !== chosen) this.select.value = chosen;
    this.element.hidden = options.length < 2;
  }
}

/** The first cell of each row is its heading. Each other carries its column's name, for screens too narrow for columns. */
export function dataTable(caption: string, head: string[], rows: Child[][]): HTMLElement {
  const cell = (content: Child, index: number): HTMLElement => h("td", { "data-column": head[index + 1] }, content);
  const line = ([first, ...rest]: Child[]): HTMLElement =>
    h("tr", {}, h("th", { scope: "row" }, first), ...rest.map(cell));
  const heading = h("tr", {}, ...head.map((name) => h("th", { scope: "col" }, name)));
  const parts = [h("caption", {}, caption), h("thead", {}, heading), h("tbody", {}, ...rows.map(line))];
  return h("div", { class: "data" }, h("table", {}, ...parts));
}

export function warningList(warnings: string[]): Child {
  return warnings.length > 0 && h("ul", { class: "warnings" }, ...warnings.map((warning) => h("li", {}, warning)));
}

/** A message can quote a job, and so be of any length. */
export function messageOf(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  return text.length > 1000 ? `${text.slice(0, 1000)}…` : text;
}
