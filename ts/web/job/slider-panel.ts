import { fill, h } from "../dom.js";
import type { Edit } from "../inspect/rewrite.js";
import type { Slider } from "../inspect/sliders.js";

class SliderRow {
  readonly element: HTMLElement;
  private readonly input: HTMLInputElement = h("input", { type: "range" });
  private readonly readout: HTMLElement = h("span", { "aria-hidden": "true" });
  /** What it stood at or was moved to, since its range was set. */
  private readonly visited: Set<number> = new Set();

  constructor(
    private slider: Slider,
    onMove: (edits: Edit[]) => void,
  ) {
    const words = slider.label.split(/(?<=\.)/).flatMap((word) => [word, h("wbr")]);
    this.element = h("label", {}, h("span", {}, ...words), this.input, this.readout);
    this.input.ariaLabel = slider.label;
    this.input.addEventListener("input", () => {
      const number = Number(this.input.valueAsNumber.toPrecision(12));
      const { paths, suffix } = this.slider;
      this.show(number);
      onMove(paths.map((path) => ({ path, value: suffix ? `${number} ${suffix}` : number })));
    });
    this.update(slider);
  }

  /** Only a value that came from elsewhere sets a new range, so that the scale holds still under the hand. */
  update(slider: Slider): void {
    if (!this.visited.has(slider.value) || slider.unit !== this.slider.unit) {
      this.visited.clear();
      this.slider = slider;
      Object.assign(this.input, { min: slider.min, max: slider.max, step: slider.step });
    }
    this.input.valueAsNumber = slider.value;
    this.show(slider.value);
  }

  private show(number: number): void {
    this.visited.add(number);
    const text = [Number(number.toPrecision(6)), this.slider.unit].join(" ").trim();
    this.readout.textContent = text;
    this.input.ariaValueText = text;
  }
}

/** Sliders for the numbers of the job in the editor. */
export class SliderPanel {
  private readonly list: HTMLElement = h("div", { class: "sliders" });
  private readonly units: HTMLElement = h("span", { class: "remark" });
  private rows: Map<string, SliderRow> = new Map();
  /** The latest value of each field that the job does not have yet. */
  private readonly waiting: Map<string, Edit> = new Map();

  constructor(
    private readonly element: HTMLElement,
    private readonly onMove: () => void,
  ) {
    element.append(h("summary", {}, "Sliders ", this.units), this.list);
  }

  get hasMoved(): boolean {
    return this.waiting.size > 0;
  }

  takeEdits(): Edit[] {
    const edits = [...this.waiting.values()];
    this.waiting.clear();
    return edits;
  }

  clear(): void {
    this.waiting.clear();
    this.show([]);
  }

  /** The same fields keep their elements, and with them the focus and the pointer. */
  show(sliders: Slider[]): void {
    const moved = (edits: Edit[]): void => {
      for (const edit of edits) this.waiting.set(edit.path.join(), edit);
      this.onMove();
    };
    const before = this.rows;
    this.rows = new Map();
    for (const slider of sliders) {
      const key = slider.paths[0].join();
      if (!this.waiting.has(key)) before.get(key)?.update(slider);
      this.rows.set(key, before.get(key) ?? new SliderRow(slider, moved));
    }
    if ([...before.keys()].join() !== [...this.rows.keys()].join())
      fill(this.list, ...[...this.rows.values()].map(({ element }) => element));
    this.element.hidden = sliders.length === 0;
  }

  showUnits(units: string): void {
    this.units.textContent = `plain numbers in ${units}`;
  }
}
