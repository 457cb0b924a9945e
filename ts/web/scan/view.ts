// The job at many values of one number or two, by its own method or as the errors of several.
import { toJson } from "../../formats/result.js";
import { onceEach, scanCsv, scanWarnings } from "../../formats/scan.js";
import { JobError } from "../../job/errors.js";
import { drawFigure } from "../../plot/draw-figure.js";
import { scanFigure } from "../../plot/scan-figure.js";
import { isOfMethods, type ScanChoice } from "../../plot/scan-grid.js";
import type { MethodChoice } from "../../studies/candidates.js";
import type { AnyScan, Scan } from "../../studies/scan.js";
import { fill, h, Menu, warningList } from "../dom.js";
import { downloadButton } from "../download.js";
import { Figure } from "../figure.js";
import type { Reading } from "../inspect/read.js";
import type { Content } from "../views/lazy.js";
import { methodLink } from "../views/method-link.js";
import { chooseSeries } from "../views/series-menu.js";
import type { Work } from "../views/view.js";
import { fieldsOf } from "./fields.js";
import { RangePicker } from "./range-picker.js";

const MAIN = "main";
const HINT = "Scan runs the job at each value of one field or two. Tick methods to map where each can be trusted.";

/** A fault of a scan lies in its ranges, so the editor must not mark it in the job. */
function unplaced(error: unknown): never {
  if (!(error instanceof JobError)) throw error;
  const [first, field] = error.path;
  throw new Error(first === "over" ? `${field ?? "it"}${field ? ":" : ""} ${error.reason}` : error.message);
}

export class ScanView implements Content {
  private readonly pickers: RangePicker[] = [new RangePicker("Scan over", 7, false), new RangePicker("and", 4, true)];
  private readonly methods: HTMLElement = h("div", { class: "methods" });
  private readonly summary: HTMLElement = h("summary");
  private readonly limit: HTMLInputElement = h("input", { type: "number", min: 1, value: 60 });
  private readonly table: Menu = new Menu("Table", () => this.draw());
  private readonly series: Menu = new Menu("Show", () => this.draw());
  private readonly at: HTMLInputElement = h("input", { type: "text", size: 8, placeholder: "any point" });
  private readonly atName: HTMLElement = h("span");
  private readonly atLabel: HTMLElement = h("label", {}, this.atName, this.at);
  private readonly figure: Figure = new Figure();
  private readonly notes: HTMLElement = h("div");
  private readonly hint: HTMLElement = h("p", { class: "hint" }, HINT);
  private readonly choice: HTMLElement;
  private readonly output: HTMLElement;
  private scan?: AnyScan;
  private name = "";
  private offered = { model: "", methods: "" };

  constructor(element: HTMLElement) {
    const shown = (): AnyScan => this.scan as AnyScan;
    const stem = (): string => `${this.name}-scan`;
    const downloads = [
      downloadButton(stem, "csv", () => scanCsv(shown(), this.chosenTable)),
      downloadButton(stem, "json", () => toJson(shown())),
      downloadButton(stem, "svg", () => this.figure.toFile()),
    ];
    const menus = [this.table.element, this.series.element, this.atLabel];
    const controls = h("div", { class: "controls" }, ...menus, h("div", { class: "group" }, ...downloads));
    this.output = h("div", { class: "output", hidden: true }, controls, this.figure.element, this.notes);
    const legend = h("legend", {}, "Methods to hold against the exact answer at each point");
    const limit = h("label", {}, "Seconds for each", this.limit);
    this.choice = h("details", { hidden: true }, this.summary, h("fieldset", {}, legend, this.methods, limit));
    this.methods.addEventListener("change", () => this.count());
    this.at.addEventListener("change", () => this.draw());
    fill(element, ...this.pickers.map((picker) => picker.element), this.choice, this.output, this.hint);
  }

  private get ticked(): string[] {
    return Array.from(this.methods.querySelectorAll<HTMLInputElement>(":checked"), ({ value }) => value);
  }

  private get chosenTable(): string | undefined {
    return this.table.value === MAIN ? undefined : this.table.value;
  }

  private count(): void {
    this.summary.textContent = `Map the errors of methods: ${this.ticked.join(", ") || "none"}`;
  }

  understood(reading: Reading): void {
    const { task, model, methods, about } = reading;
    const offered = { model: `${task} ${model}`, methods: `${task} ${model} ${methods}` };
    const fields = fieldsOf(reading);
    for (const picker of this.pickers) picker.offer(fields, offered.model !== this.offered.model);
    this.hint.textContent = fields.length > 0 ? HINT : "This job has no number to scan.";
    if (offered.methods !== this.offered.methods) {
      const row = (name: string): HTMLElement =>
        h("div", {}, h("label", {}, h("input", { type: "checkbox", value: name }), name), methodLink(about[name]));
      fill(this.methods, ...methods.map(row));
      this.choice.hidden = methods.length === 0;
      this.count();
    }
    this.offered = offered;
  }

  clear(): void {
    this.scan = undefined;
    this.output.hidden = true;
    this.figure.show();
  }

  async start({ library, job: read, control }: Work): Promise<void> {
    const { job, files, name } = await read();
    const entries = this.pickers.flatMap((picker) => picker.entries());
    const over = Object.fromEntries(entries);
    if (entries.length === 0) throw new Error("this job has no number to scan");
    if (entries.length > Object.keys(over).length) throw new Error("choose two different fields");
    const [methods, timeLimit] = [this.ticked as MethodChoice[], this.limit.valueAsNumber];
    if (methods.length > 0 && !(timeLimit > 0))
      throw new Error("the seconds for each method must be a positive number");
    const options = { ...control, files, ...(methods.length > 0 && { methods, timeLimit }) };
    const scan = await library.scanInBrowser(job, over, options).catch(unplaced);
    if (name !== this.name) this.at.value = "";
    this.scan = scan;
    this.name = name;
    this.output.hidden = false;
    const failures = onceEach(scan, ({ error, result }) => {
      if (error) return [`failed: ${error.message}`];
      return "skipped" in result ? result.skipped.map(({ method, reason }) => `${method} was skipped: ${reason}`) : [];
    });
    fill(this.notes, warningList([...failures, ...scanWarnings(scan)]));
    this.draw();
  }

  /** Offers what the results hold. The errors of methods leave nothing to choose. */
  private choose(scan: AnyScan): ScanChoice {
    const result = isOfMethods(scan) ? undefined : (scan as Scan).runs.find((run) => run.result)?.result;
    this.table.offer([MAIN, ...Object.keys(result?.tables ?? {})]);
    const table = result?.tables?.[this.chosenTable ?? ""] ?? result;
    this.atLabel.hidden = !table || table.axis.values.length < 2;
    this.series.element.hidden = true;
    if (!table) return {};
    this.atName.textContent = `At ${table.axis.name}`;
    const at = (!this.atLabel.hidden && this.at.value.trim()) || undefined;
    return { table: this.chosenTable, series: chooseSeries(this.series, table), at };
  }

  private draw(): void {
    const { scan } = this;
    if (!scan) return;
    const choice = this.choose(scan);
    this.figure.show((width) => drawFigure(scanFigure(scan, choice), document, width));
  }
}
