// The job by several methods, over the exact answer and ranked against it.
import { comparisonCsv, conclusionOf, rankingHeading, rankingRows, warningsOf } from "../../formats/comparison.js";
import { toJson } from "../../formats/result.js";
import { plotComparison } from "../../plot/index.js";
import type { Comparison } from "../../studies/compare.js";
import { button, type Child, dataTable, fill, h, Menu, warningList } from "../dom.js";
import { downloadButton } from "../download.js";
import { Figure } from "../figure.js";
import type { Reading } from "../inspect/read.js";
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

function skippedList({ skipped }: Comparison): Child {
  const entries = skipped.map(({ method, reason }) => h("li", {}, h("strong", {}, method), ` was skipped: ${reason}`));
  return entries.length > 0 && h("ul", { class: "remark" }, ...entries);
}

export class CompareView implements View {
  readonly title: string = "Comparison";
  readonly noun: string = "comparison";
  readonly verb: string = "Compare";
  readonly element: HTMLElement;
  private readonly methods: HTMLElement = h("div", { class: "chips" });
  private readonly limit: HTMLInputElement = h("input", { type: "number", min: 1, value: 60 });
  private readonly series: Menu = new Menu("Show", () => this.draw());
  private readonly figure: Figure = new Figure();
  private readonly ranking: HTMLElement = h("div", { class: "ranking" });
  private readonly notes: HTMLElement = h("div");
  private readonly output: HTMLElement;
  private comparison?: Comparison;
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
    this.output = h("div", { class: "output", hidden: true }, this.ranking, controls, this.figure.element, this.notes);
    const tick = (checked: boolean) => (): void => {
      for (const box of this.boxes) box.checked = checked;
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
    const hint = "Compare runs each ticked method and then the exact answer, and ranks the methods by their error.";
    this.element = h("div", { class: "body" }, choice, this.output, h("p", { class: "hint" }, hint));
  }

  private get boxes(): HTMLInputElement[] {
    return Array.from(this.methods.querySelectorAll("input"));
  }

  understood({ task, method, methods }: Reading): void {
    if (this.offered === `${task} ${method}`) return;
    this.offered = `${task} ${method}`;
    const chip = (name: string): HTMLElement => {
      const checked = name === method || USUAL[task]?.includes(name);
      return h("label", {}, h("input", { type: "checkbox", value: name, checked }), name);
    };
    fill(this.methods, ...methods.map(chip), methods.length === 0 && `The task ${task} has no methods to compare.`);
  }

  clear(): void {
    this.comparison = undefined;
    this.output.hidden = true;
    this.figure.show();
  }

  async start({ library, job: read, control }: Work): Promise<void> {
    const { job, files, name } = await read();
    const methods = this.boxes.filter(({ checked }) => checked).map(({ value }) => value);
    const timeLimit = this.limit.valueAsNumber;
    if (methods.length === 0)
      throw new Error(this.boxes.length > 0 ? "tick at least one method" : "this task has no methods");
    if (!(timeLimit > 0)) throw new Error("the seconds for each method must be a positive number");
    const comparison = await library.compareInBrowser(job, methods, { ...control, files, timeLimit });
    this.name = name;
    this.comparison = comparison;
    this.output.hidden = false;

    fill(this.ranking, comparison.ranking.length > 0 && dataTable(rankingHeading(comparison), rankingRows(comparison)));
    const conclusion = conclusionOf(comparison).join(" ");
    fill(
      this.notes,
      conclusion && h("p", {}, conclusion),
      warningList(warningsOf(comparison)),
      skippedList(comparison),
    );
    this.draw();
  }

  private draw(): void {
    const { comparison } = this;
    const first = comparison?.reference ?? comparison?.ranking[0];
    const series = first && chooseSeries(this.series, first.result);
    this.figure.show(comparison && ((width) => plotComparison(comparison, { document, width, series })));
  }
}
