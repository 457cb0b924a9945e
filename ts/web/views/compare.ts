// The job by several methods, over the exact answer and ranked against it.
import { comparisonCsv, conclusionOf, rankingHeading, rankingRows, warningsOf } from "../../formats/comparison.js";
import { toJson } from "../../formats/result.js";
import { drawFigure } from "../../plot/draw-figure.js";
import { comparisonFigure, nameOf } from "../../plot/figures.js";
import type { Comparison } from "../../studies/compare.js";
import { button, type Child, dataTable, fill, h, Menu, warningList } from "../dom.js";
import { downloadButton } from "../download.js";
import { Figure } from "../figure.js";
import type { Reading } from "../inspect/read.js";
import { methodLink } from "./method-link.js";
import { chooseSeries } from "./series-menu.js";
import type { View, Work } from "./view.js";

/** Ticked at first, beside the job's own: quick ones that suit the task. */
const USUAL: Record<string, string[]> = {
  dynamics: ["ehrenfest", "fssh", "mash"],
  scattering: ["ehrenfest", "fssh", "mash"],
  correlation: ["ehrenfest", "pbme", "fbts"],
  absorption: ["ehrenfest", "fbts", "spin-pldm"],
  "pump-probe": ["ehrenfest", "pbme", "fbts"],
  rate: ["ehrenfest", "marcus"],
};

/** Milliseconds between pictures of a comparison under way, since drawing takes a core from the work. */
const REDRAW_PAUSE = 150;
const UNFINISHED = "The comparison has not finished: methods or trajectories are missing.";

function skippedList({ skipped }: Comparison): Child {
  const entries = skipped.map(({ method, reason }) => h("li", {}, h("strong", {}, method), ` was skipped: ${reason}`));
  return entries.length > 0 && h("ul", { class: "remark" }, ...entries);
}

export class CompareView implements View {
  readonly title: string = "Comparison";
  readonly noun: string = "comparison";
  readonly verb: string = "Compare";
  readonly element: HTMLElement;
  private readonly methods: HTMLElement = h("div", { class: "methods" });
  private readonly summary: HTMLElement = h("summary", {}, "Methods");
  private readonly limit: HTMLInputElement = h("input", { type: "number", min: 1, value: 60 });
  private readonly series: Menu = new Menu("Show", () => this.draw());
  private readonly figure: Figure = new Figure();
  private readonly ranking: HTMLElement = h("div", { class: "ranking" });
  private readonly notes: HTMLElement = h("div");
  private readonly output: HTMLElement;
  private comparison?: Comparison;
  private isPartial = false;
  private timer?: ReturnType<typeof setTimeout>;
  private drawnAt = 0;
  /** The methods in the order in which they first appeared, so that each keeps its colour as ranks change. */
  private readonly order: Set<string> = new Set();
  private about: Reading["about"] = {};
  private offered = "";
  private name = "";

  constructor() {
    const shown = (): Comparison => this.comparison as Comparison;
    const stem = (): string => `${this.name}-comparison`;
    const downloads = [
      downloadButton(stem, "csv", () => comparisonCsv(shown())),
      downloadButton(stem, "json", () => toJson(shown())),
      downloadButton(stem, "svg", () => this.figure.toFile()),
    ];
    const controls = h("div", { class: "controls" }, this.series.element, h("div", { class: "group" }, ...downloads));
    this.output = h("div", { class: "output", hidden: true }, this.figure.element, this.ranking, this.notes, controls);
    const tick = (checked: boolean) => (): void => {
      for (const box of this.boxes) box.checked = checked;
      this.count();
    };
    const limit = h("label", {}, "Seconds for each", this.limit);
    const settings = h("div", { class: "group" }, button("All", tick(true)), button("None", tick(false)), limit);
    const choice = h(
      "fieldset",
      {},
      h("legend", {}, "Methods to hold against the exact answer"),
      this.methods,
      settings,
    );
    choice.addEventListener("change", () => this.count());
    const hint = "Compare runs the exact answer and each ticked method, and ranks the methods by their error.";
    this.element = h(
      "div",
      { class: "body" },
      h("details", {}, this.summary, choice),
      this.output,
      h("p", { class: "hint" }, hint),
    );
  }

  private get boxes(): HTMLInputElement[] {
    return Array.from(this.methods.querySelectorAll("input"));
  }

  private get ticked(): string[] {
    return this.boxes.filter(({ checked }) => checked).map(({ value }) => value);
  }

  private count(): void {
    this.summary.textContent = `Methods: ${this.ticked.join(", ") || "none"}`;
  }

  understood({ task, method, methods, about }: Reading): void {
    if (this.offered === `${task} ${method}`) return;
    this.offered = `${task} ${method}`;
    const chip = (name: string): HTMLElement => {
      const checked = name === method || USUAL[task]?.includes(name);
      const box = h("label", {}, h("input", { type: "checkbox", value: name, checked }), name);
      return h("div", {}, box, methodLink(about[name]));
    };
    fill(this.methods, ...methods.map(chip), methods.length === 0 && `The task ${task} has no methods to compare.`);
    this.count();
  }

  clear(): void {
    this.comparison = undefined;
    this.order.clear();
    this.output.hidden = true;
    this.figure.show();
  }

  async start({ library, job: read, control, showsPartial }: Work): Promise<void> {
    const { job, files, name, about } = await read();
    const methods = this.ticked;
    const timeLimit = this.limit.valueAsNumber;
    if (methods.length === 0)
      throw new Error(this.boxes.length > 0 ? "tick at least one method" : "this task has no methods");
    if (!(timeLimit > 0)) throw new Error("the seconds for each method must be a positive number");
    this.name = name;
    this.about = about;
    const onPartial = (partial: Comparison): void => {
      if (showsPartial()) this.show({ ...partial, warnings: [UNFINISHED] }, true);
    };
    this.show(await library.compareInBrowser(job, methods, { ...control, files, timeLimit, onPartial }), false);
  }

  private show(comparison: Comparison, isPartial: boolean): void {
    this.comparison = comparison;
    this.isPartial = isPartial;
    for (const { method } of comparison.ranking) this.order.add(method);
    clearTimeout(this.timer);
    if (isPartial) this.timer = setTimeout(() => this.render(), this.drawnAt + REDRAW_PAUSE - performance.now());
    else this.render();
  }

  private render(): void {
    const { comparison, isPartial } = this;
    if (!comparison) return;
    this.output.hidden = false;
    // Until a slow reference has had its turn, there is nothing to rank by.
    const isRanked = comparison.ranking.length > 0 && (comparison.reference !== undefined || !isPartial);
    fill(this.ranking, isRanked && this.table(comparison));
    const closing = !isPartial && conclusionOf(comparison).join(" ");
    // The warnings of a few trajectories would come and go.
    const warnings = isPartial ? comparison.warnings : warningsOf(comparison);
    fill(this.notes, closing && h("p", {}, closing), warningList(warnings), skippedList(comparison));
    this.draw();
    this.drawnAt = performance.now();
  }

  private table(comparison: Comparison): HTMLElement {
    const [head, ...rows] = rankingRows(comparison);
    const named = rows.map((row, index) => {
      const { method, result } = comparison.ranking[index];
      const about = this.about[nameOf("method" in result.job && result.job.method) ?? ""];
      const cell = h("span", { class: "method" }, h("strong", {}, method), " ", about && methodLink(about));
      return row.map((text, column) => (column === row.indexOf(method) ? cell : text));
    });
    return dataTable(rankingHeading(comparison), head, named);
  }

  private draw(): void {
    const { comparison, isPartial } = this;
    const first = comparison?.reference ?? comparison?.ranking[0];
    const series = first && chooseSeries(this.series, first.result);
    const draw = (width: number): SVGSVGElement => {
      const figure = comparisonFigure(comparison as Comparison, { series }, [...this.order]);
      return drawFigure(isPartial && !comparison?.reference ? { ...figure, notes: [] } : figure, document, width);
    };
    this.figure.show(comparison && draw);
  }
}
