// One figure of a paper, computed as `liouville reproduce` does.
import { drawFigure, figureCsv, paperFigure, runFigures, runsOf, toSvgText, warningsOf } from "../../papers/index.js";
import type { Run, Size } from "../../papers/jobs.js";
import type { Figure as Drawing } from "../../plot/panels.js";
import type { Result } from "../../run.js";
import type { Source } from "../address.js";
import { button, fill, h, Menu, messageOf, warningList } from "../dom.js";
import { downloadButton } from "../download.js";
import { Figure } from "../figure.js";
import { loadLibrary } from "../library.js";
import { jobText } from "./job-text.js";
import type { ChosenFigure } from "./shelf.js";

const SIZES: Record<string, Size> = {
  usual: {},
  "at most 100, for a quick look": { trajectories: 100 },
  "as published; may take hours": { full: true },
};

export interface Exits {
  /** To the gallery. */
  back(): void;
  edit(source: Source): void;
}

/** The finished jobs of the latest paper, whose figures share many. A stopped figure also goes on from them. */
let kept = { paper: "", done: new Map<string, Result>() };

function pointsOf({ axis }: Run): string[] {
  const unit = axis?.unit === "1" ? "" : ` ${axis?.unit}`;
  return axis?.values.map((value) => `${axis.name} = ${Number(value.toPrecision(10))}${unit}`) ?? [""];
}

export class FigureDialog {
  private readonly dialog: HTMLDialogElement = h("dialog", { class: "paper", "aria-labelledby": "paper-heading" });
  private readonly toggle: HTMLElement = button("Stop", () => (this.running ? this.stop() : this.compute()), {
    class: "primary",
    autofocus: true,
  });
  private readonly size: Menu = new Menu("Trajectories", () => this.resize());
  private readonly progress: HTMLProgressElement = h("progress", { value: 0, "aria-label": "Progress" });
  private readonly status: HTMLElement = h("p", { class: "remark", role: "status" });
  private readonly picture: Figure = new Figure();
  private readonly notes: HTMLElement = h("div");
  private readonly run: Menu = new Menu("Job", () => this.offerPoints());
  private readonly point: Menu = new Menu("At");
  private readonly downloads: HTMLElement;
  private runs: Run[] = [];
  private drawing?: Drawing;
  private running?: AbortController;

  constructor(
    private readonly chosen: ChosenFigure,
    exits: Exits,
  ) {
    const { paper, figure } = chosen;
    const stem = (): string => `${paper.name}-${figure.id}`;
    this.downloads = h(
      "div",
      { class: "group" },
      downloadButton(stem, "csv", () => figureCsv(this.drawing as Drawing)),
      downloadButton(stem, "svg", () => toSvgText(drawFigure(this.drawing as Drawing, document))),
    );
    const leave = (next?: () => void) => (): void => {
      this.running?.abort();
      this.dialog.close();
      next?.();
    };
    const heading = h("h2", { id: "paper-heading" }, `${paper.authors}, Fig. ${figure.id}`);
    const edit = button(
      "Open in the editor",
      leave(() => exits.edit({ name: stem(), text: this.chosenJob() })),
    );
    const page = h(
      "a",
      { href: `manual/papers/${paper.name}.html`, target: "_blank" },
      "How far we agree with the paper",
    );
    this.dialog.append(
      h(
        "div",
        { class: "bar" },
        heading,
        h("div", { class: "group" }, button("All figures", leave(exits.back)), button("Close", leave())),
      ),
      this.progress,
      h(
        "div",
        { class: "body" },
        h("p", { class: "caption" }, `${figure.caption}.`),
        h("div", { class: "controls" }, this.toggle, this.size.element, this.downloads),
        this.status,
        this.picture.element,
        this.notes,
        h("p", {}, paper.citation, " ", page),
        h("div", { class: "controls" }, this.run.element, this.point.element, edit),
      ),
    );
    this.dialog.addEventListener("cancel", (event) => {
      // As on the page, Escape first stops the work.
      if (this.running && event.cancelable) event.preventDefault();
      this.stop();
    });
    this.dialog.addEventListener("close", () => {
      this.running?.abort();
      this.dialog.remove();
    });
    this.size.offer(Object.keys(SIZES));
  }

  open(): void {
    document.body.append(this.dialog);
    this.dialog.showModal();
    this.resize();
  }

  private resize(): void {
    this.runs = runsOf(this.chosen.figure, SIZES[this.size.value]);
    this.run.offer(this.runs.map(({ name }) => name));
    this.offerPoints();
    this.compute();
  }

  private get chosenRun(): Run {
    return this.runs.find(({ name }) => name === this.run.value) as Run;
  }

  private offerPoints(): void {
    this.point.offer(pointsOf(this.chosenRun));
  }

  private chosenJob(): string {
    const [{ paper, figure }, run] = [this.chosen, this.chosenRun];
    const which = [this.runs.length > 1 && run.name, this.point.value].filter(Boolean).join(", ");
    const comment = `After ${paper.authors}, Fig. ${figure.id}: ${figure.caption}${which && ` (${which})`}`;
    return jobText(run.jobs[pointsOf(run).indexOf(this.point.value)], comment);
  }

  private tell(message: string, state: "busy" | "done" | "cancelled" | "fault"): void {
    Object.assign(this.status, { textContent: message, className: `remark ${state}` });
    this.toggle.textContent = state === "busy" ? "Stop" : "Compute";
    this.downloads.hidden = state !== "done";
    this.progress.value = 0;
    if (state !== "busy") this.running = undefined;
  }

  private stop(): void {
    if (!this.running) return;
    this.running.abort();
    this.tell("Stopped. The jobs that have finished are kept.", "cancelled");
  }

  private async compute(): Promise<void> {
    this.running?.abort();
    this.running = new AbortController();
    const [{ signal }, { paper, figure }, began] = [this.running, this.chosen, performance.now()];
    if (kept.paper !== paper.name) kept = { paper: paper.name, done: new Map() };
    const count = this.runs.flatMap(({ jobs }) => jobs).length;
    this.tell(`Computing ${count} ${count > 1 ? "jobs" : "job"} in this browser…`, "busy");
    this.picture.show();
    fill(this.notes);
    try {
      const library = await loadLibrary();
      const finished = runFigures([figure], {
        ...SIZES[this.size.value],
        done: kept.done,
        run: (job, options) => library.runInBrowser(job, { ...options, signal }),
        onProgress: ({ fraction }) => {
          if (!signal.aborted) this.progress.value = fraction;
        },
      });
      for await (const { runs } of finished) {
        signal.throwIfAborted();
        const drawing = paperFigure(paper, figure, runs);
        this.drawing = drawing;
        this.picture.show((width) => drawFigure(drawing, document, width));
        fill(this.notes, warningList(warningsOf(runs)));
      }
      this.tell(`The figure took ${((performance.now() - began) / 1000).toFixed(1)} s.`, "done");
    } catch (error) {
      if (!signal.aborted) this.tell(`The figure failed: ${messageOf(error)}`, "fault");
    }
  }
}
