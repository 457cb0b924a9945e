import { toSvgText } from "../plot/index.js";
import { fill, h, messageOf } from "./dom.js";

/** Beyond this width a picture is enlarged, text and all, so that it reads from the back of a room. */
const NATURAL_WIDTH = 820;
const MOST_ZOOM = 1.7;

type Draw = (width: number) => SVGSVGElement;

/** A picture that fills its place, and is drawn again when that changes its width. */
export class Figure {
  readonly element: HTMLElement = h("div", { class: "figure" });
  private draw?: Draw;
  private width = 0;

  constructor() {
    const resized = (): void => {
      if (this.element.clientWidth > 0 && this.element.clientWidth !== this.width) this.show(this.draw);
    };
    new ResizeObserver(() => requestAnimationFrame(resized)).observe(this.element);
  }

  show(draw?: Draw): void {
    this.draw = draw;
    this.width = this.element.clientWidth;
    const zoom = Math.min(MOST_ZOOM, Math.max(1, this.width / NATURAL_WIDTH));
    try {
      fill(this.element, this.width > 0 && draw?.(Math.floor(this.width / zoom)));
    } catch (error) {
      fill(this.element, h("p", { class: "remark" }, `This cannot be drawn: ${messageOf(error)}`));
    }
  }

  /** At one width, whatever the screen's. */
  toFile(): string {
    if (!this.draw) throw new Error("there is no picture");
    return toSvgText(this.draw(NATURAL_WIDTH));
  }
}
