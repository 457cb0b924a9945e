// The job by its own method, drawn again as trajectories come in.
import { twoDigits } from "../../formats/comparison.js";
import { unresolvedNotes } from "../../formats/rare.js";
import { bathNotes, citationNotes, diagnosticFacts, toCsv, toJson, toXyz } from "../../formats/result.js";
import { plotResult } from "../../plot/index.js";
import type { Result } from "../../run.js";
import { button, fill, h, Menu, warningList } from "../dom.js";
import { downloadButton } from "../download.js";
import { Figure } from "../figure.js";
import type { Reading } from "../inspect/read.js";
import { type ErrorPoint, largestError, plotConvergence } from "./convergence.js";
import { methodLink } from "./method-link.js";
import { chooseSeries } from "./series-menu.js";
import type { View, Work } from "./view.js";

const OVERVIEW = "overview";

/** A result promises that its job gives it again, so one from fewer trajectories says that it is not that. */
function markedPartial(result: Result): Result {
  const { diagnostics } = result;
  const warning = `The run has not finished: this is from its first ${diagnostics.trajectories} trajectories.`;
  return { ...result, diagnostics: { ...diagnostics, warnings: [...diagnostics.warnings, warning] } };
}

function readout(label: string, value: string): HTMLElement {
  return h("div", {}, h("dt", {}, label), h("dd", {}, value));
}

export class ResultView implements View {
  readonly title: string = "Result";
  readonly noun: string = "run";
  readonly verb: string = "Run";
  readonly element: HTMLElement;
  private readonly figure: Figure = new Figure();
  private readonly convergence: Figure = new Figure();
  private readonly table: Menu = new Menu("Table", () => this.draw());
  private readonly series: Menu = new Menu("Show", () => this.draw());
  private readonly readouts: HTMLElement = h("dl", { class: "readouts" });
  private readonly method: HTMLElement = h("p", { class: "remark" });
  private readonly notes: HTMLElement = h("div");
  private readonly more: HTMLElement;
  private readonly finer: HTMLElement;
  private readonly xyz: HTMLElement;
  private readonly output: HTMLElement;
  private errorPoints: ErrorPoint[] = [];
  private result?: Result;
  private name = "";

  constructor(runMore: (count: keyof Reading["raises"]) => void) {
    const shown = (): Result => this.result as Result;
    const stem = (): string => (this.chosenTable ? `${this.name}-${this.chosenTable}` : this.name);
    this.more = button("10 × the trajectories", () => runMore("trajectories"));
    this.finer = button("4 × the points", () => runMore("points"));
    this.xyz = downloadButton(
      () => this.name,
      "xyz",
      () => toXyz(shown()),
    );
    const downloads = [
      downloadButton(stem, "csv", () => toCsv(shown().tables?.[this.chosenTable ?? ""] ?? shown())),
      downloadButton(
        () => this.name,
        "json",
        () => toJson(shown()),
      ),
      downloadButton(stem, "svg", () => this.figure.toFile()),
    ];
    this.output = h(
      "div",
      { class: "output", hidden: true },
      h("div", { class: "controls" }, this.readouts, h("div", { class: "group" }, this.more, this.finer)),
      h(
        "div",
        { class: "controls" },
        this.table.element,
        this.series.element,
        h("div", { class: "group" }, ...downloads, this.xyz),
      ),
      this.figure.element,
      this.convergence.element,
      this.method,
      this.notes,
    );
    const hint = "Run the job to see its curves. Their error bands narrow as the trajectories come in.";
    this.element = h("div", { class: "body" }, this.output, h("p", { class: "hint" }, hint));
  }

  private get chosenTable(): string | undefined {
    return this.table.value === OVERVIEW ? undefined : this.table.value;
  }

  clear(): void {
    this.result = undefined;
    this.errorPoints = [];
    this.output.hidden = true;
    this.figure.show();
    this.convergence.show();
  }

  async start({ library, job: read, control, showsPartial }: Work): Promise<void> {
    const { job, files, name, raises, method, about } = await read();
    this.errorPoints = [];
    fill(this.method, ...(method ? [`${method}: `, methodLink(about[method])] : []));
    this.finer.hidden = !raises.points;
    this.name = name;
    const onPartial = (partial: Result): void => {
      if (showsPartial()) this.show(markedPartial(partial));
    };
    this.show(await library.runInBrowser(job, { ...control, files, onPartial }));
  }

  private show(result: Result): void {
    this.result = result;
    this.output.hidden = false;
    const errorPoint = largestError(result);
    const { trajectories, error, quantity } = errorPoint;
    const { errorEstimate, warnings } = result.diagnostics;
    if (error > 0 && trajectories > 0) this.errorPoints.push(errorPoint);
    fill(
      this.readouts,
      trajectories > 0 && readout("trajectories", trajectories.toLocaleString("en-US")),
      error > 0 && readout(`largest standard error of ${quantity}`, twoDigits(error)),
      errorEstimate !== undefined && readout("estimated error", twoDigits(errorEstimate)),
    );
    this.more.hidden = !(error > 0);
    this.xyz.hidden = !Object.values(result.tables ?? {}).some(({ xyz }) => xyz);
    const remarks = [
      ...unresolvedNotes(result),
      ...bathNotes(result),
      diagnosticFacts(result).join(" · "),
      ...citationNotes(result),
    ];
    fill(this.notes, warningList(warnings), ...remarks.map((remark) => h("p", { class: "remark" }, remark)));
    this.draw();
    const { errorPoints } = this;
    this.convergence.show(errorPoints.length > 1 ? (width) => plotConvergence(errorPoints, width) : undefined);
  }

  private draw(): void {
    const { result } = this;
    if (!result) return;
    this.table.offer([OVERVIEW, ...Object.keys(result.tables ?? {})]);
    const table = this.chosenTable;
    const series = chooseSeries(this.series, result.tables?.[table ?? ""] ?? result);
    this.figure.show((width) => plotResult(result, { document, width, table, series, overview: true }));
  }
}
