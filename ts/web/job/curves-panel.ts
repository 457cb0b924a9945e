import { drawFigure } from "../../plot/draw-figure.js";
import { h, Menu } from "../dom.js";
import { downloadButton } from "../download.js";
import { Figure } from "../figure.js";
import type { Curves } from "../inspect/sketch.js";

/** The potential curves of the job in the editor. */
export class CurvesPanel {
  private readonly figure: Figure = new Figure();
  private readonly remark: HTMLElement = h("p", { class: "remark" });
  private readonly quantity: Menu = new Menu("Show", () => this.draw());
  private readonly save: HTMLElement;
  private curves?: Curves;
  readonly along: Menu;

  constructor(
    private readonly element: HTMLElement,
    onTurn: () => void,
  ) {
    this.along = new Menu("Along", onTurn);
    const write = (): string => this.figure.toFile();
    this.save = downloadButton(() => "potential", "svg", write);
    const heading = h("h2", { id: "curves-heading" }, "Potential");
    element.append(
      h("div", { class: "bar" }, heading, this.quantity.element, this.save),
      h("div", { class: "body" }, this.along.element, this.figure.element, this.remark),
    );
  }

  get isEmpty(): boolean {
    return !this.curves;
  }

  /** The old curves stay, faded, while a job is being typed. */
  fade(): void {
    this.element.classList.add("outdated");
  }

  /** A string says why there are none. */
  show(curves: Curves | string): void {
    this.element.classList.remove("outdated");
    this.curves = typeof curves === "string" ? undefined : curves;
    this.remark.textContent = typeof curves === "string" ? curves : curves.remark;
    this.along.offer(this.curves?.choices ?? [], this.curves?.along);
    this.quantity.offer([...(this.curves?.figures.keys() ?? [])]);
    this.save.hidden = !this.curves;
    this.draw();
  }

  private draw(): void {
    const chosen = this.curves?.figures.get(this.quantity.value);
    this.figure.show(chosen && ((width) => drawFigure(chosen, document, width)));
  }
}
