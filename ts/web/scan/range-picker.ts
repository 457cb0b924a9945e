import type { Over } from "../../studies/scan-points.js";
import { h, Menu } from "../dom.js";
import type { Field } from "./fields.js";

const NONE = "none";

function endInput(): HTMLInputElement {
  return h("input", { type: "text", size: 10, autocapitalize: "off", autocomplete: "off", spellcheck: "false" });
}

/** One field of a scan, and its values. */
export class RangePicker {
  readonly element: HTMLElement;
  private readonly menu: Menu = new Menu("Field", () => this.suggest());
  private readonly from: HTMLInputElement = endInput();
  private readonly to: HTMLInputElement = endInput();
  private readonly points: HTMLInputElement;
  private readonly range: HTMLElement;
  private fields: Field[] = [];
  /** Whether the visitor has written an end, which then outlives edits of the job. */
  private isWritten = false;

  constructor(
    legend: string,
    points: number,
    private readonly isOptional: boolean,
  ) {
    this.points = h("input", { type: "number", min: 2, value: points });
    const labelled = Object.entries({ From: this.from, To: this.to, Points: this.points });
    this.range = h("div", { class: "range" }, ...labelled.map(([label, input]) => h("label", {}, label, input)));
    this.element = h("fieldset", {}, h("legend", {}, legend), this.menu.element, this.range);
    for (const end of [this.from, this.to]) end.addEventListener("input", () => (this.isWritten = true));
  }

  offer(fields: Field[], isOtherModel: boolean): void {
    const before = this.menu.value;
    const names = [...(this.isOptional ? [NONE] : []), ...fields.map(({ name }) => name)];
    this.fields = fields;
    this.menu.offer(names, isOtherModel ? names[0] : undefined);
    this.menu.element.hidden = false;
    this.element.hidden = fields.length === 0;
    if (isOtherModel || !this.isWritten || this.menu.value !== before) this.suggest();
  }

  private get field(): Field | undefined {
    return this.fields.find(({ name }) => name === this.menu.value);
  }

  private suggest(): void {
    this.isWritten = false;
    this.range.hidden = !this.field;
    this.from.value = this.field?.from ?? "";
    this.to.value = this.field?.to ?? "";
  }

  /** Empty if no field is chosen. */
  entries(): [string, Over[string]][] {
    if (!this.field) return [];
    const { name } = this.field;
    const texts = [this.from, this.to].map(({ value }) => value.trim());
    const points = this.points.valueAsNumber;
    if (texts.includes("")) throw new Error(`give both ends of ${name}`);
    if (!Number.isInteger(points) || points < 2) throw new Error(`${name} needs a whole number of points, 2 or more`);
    const [from, to] = texts.map((text) => (Number.isFinite(Number(text)) ? Number(text) : text));
    if (from === to) throw new Error(`the ends of ${name} must differ`);
    return [[name, { from, to, points }]];
  }
}
