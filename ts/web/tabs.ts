// The tabs, and the one piece of work that runs at a time.
import { button, byId, messageOf } from "./dom.js";
import type { Reading } from "./inspect/read.js";
import type { Sketch } from "./inspect/sketch.js";
import type { JobPanel } from "./job/job-panel.js";
import { loadLibrary } from "./library.js";
import { PATIENCE } from "./rerun.js";
import type { View, Work } from "./views/view.js";

/** The library's advice when its kernel does not load, which a visitor cannot follow. */
const FOR_PROGRAMMERS = / The option engine: .*/;

export class Tabs {
  private readonly buttons: HTMLButtonElement[];
  private readonly progress: HTMLProgressElement = byId("progress");
  private readonly cancelButton: HTMLButtonElement = byId("cancel");
  private current = 0;
  /** The tab that the visitor chose last. */
  private chosen = 0;
  private running?: AbortController;
  /** The views that show something of a job. */
  private readonly filled: Set<View> = new Set();

  constructor(
    private readonly views: View[],
    private readonly panel: JobPanel,
  ) {
    this.buttons = views.map(({ title, element }, index) => {
      Object.assign(element, { id: `view-${index}`, role: "tabpanel", ariaLabel: title });
      return button(title, () => this.choose(index), { role: "tab", "aria-controls": element.id });
    });
    byId("tabs").append(...this.buttons);
    byId("tabs").addEventListener("keydown", (event) => {
      const index = { ArrowLeft: this.current - 1, ArrowRight: this.current + 1, Home: 0, End: -1 }[event.key];
      if (index === undefined) return;
      event.preventDefault();
      this.choose((index + views.length) % views.length);
      this.buttons[this.current].focus();
    });
    byId("results").append(...views.map(({ element }) => element));
    byId("start").addEventListener("click", () => this.start());
    this.cancelButton.addEventListener("click", () => this.cancel());
    this.select(0);
  }

  private choose(index: number): void {
    this.chosen = index;
    this.select(index);
  }

  /** Opens a tab for this job alone, and starts its work. */
  present(view: View): void {
    this.select(this.views.indexOf(view));
    this.start();
  }

  private select(chosen: number): void {
    this.current = chosen;
    for (const [index, tab] of this.buttons.entries()) {
      Object.assign(tab, { ariaSelected: String(index === chosen), tabIndex: index === chosen ? 0 : -1 });
      this.views[index].element.hidden = index !== chosen;
    }
    this.views[chosen].opened?.();
    byId("start").textContent = this.views[chosen].verb;
    byId("results").classList.toggle("of-job", this.views[chosen].clear !== undefined);
  }

  private tell(message: string, state: "idle" | "busy" | "done" | "cancelled" | "fault"): void {
    Object.assign(byId("status"), { textContent: message, className: state });
    this.progress.value = 0;
    byId("results").classList.remove("rerunning");
    if (state !== "busy" && document.activeElement === this.cancelButton) byId("start").focus();
    this.cancelButton.disabled = state !== "busy";
  }

  /** Starts the work of the open tab, in place of any that is running. A rerun leaves the old result up meanwhile. */
  async start(isRerun = false): Promise<void> {
    this.running?.abort();
    const own = new AbortController();
    const { signal } = own;
    this.running = own;
    const view = this.views[this.current];
    const inspection = this.panel.inspect();
    const keepsOld = isRerun && this.filled.has(view);
    const renew = (): void => {
      view.element.classList.toggle("outdated", this.filled.has(view) && this.panel.editor.text !== inspection.text);
    };
    const job: Work["job"] = async () => {
      const reading = await inspection.reading;
      signal.throwIfAborted();
      if ("fault" in reading) {
        if (!isRerun) this.panel.editor.goToFault();
        throw new Error(reading.fault);
      }
      if (!keepsOld) {
        view.clear?.();
        renew();
      }
      this.filled.add(view);
      return { ...reading, name: inspection.name, sketch: inspection.sketch };
    };
    const onProgress: Work["control"]["onProgress"] = ({ fraction }) => {
      if (!signal.aborted) this.progress.value = fraction;
    };
    this.tell(`The ${view.noun} is under way…`, "busy");
    byId("results").classList.toggle("rerunning", isRerun);
    const began = performance.now();
    const showsPartial = (): boolean => {
      if (keepsOld && performance.now() - began < PATIENCE) return false;
      if (keepsOld) renew();
      return true;
    };
    try {
      const library = await loadLibrary();
      signal.throwIfAborted();
      // The job is being read meanwhile.
      library.warmUp();
      await view.start({ library, job, control: { signal, onProgress }, showsPartial });
      signal.throwIfAborted();
      if (keepsOld) renew();
      this.tell(`The ${view.noun} took ${((performance.now() - began) / 1000).toFixed(1)} s.`, "done");
    } catch (error) {
      if (signal.aborted) return;
      this.tell(`The ${view.noun} failed: ${messageOf(error).replace(FOR_PROGRAMMERS, "")}`, "fault");
      this.panel.explainFault(error, inspection);
    } finally {
      if (this.running === own) this.running = undefined;
    }
  }

  cancel(): void {
    if (!this.running) return;
    this.running.abort();
    this.running = undefined;
    this.tell("Cancelled.", "cancelled");
  }

  /** For another job altogether. */
  reset(): void {
    this.cancel();
    for (const view of this.filled) {
      view.clear?.();
      view.element.classList.remove("outdated");
    }
    this.filled.clear();
    this.select(this.chosen);
    this.tell("Ready.", "idle");
  }

  edited(): void {
    for (const { element } of this.filled) element.classList.add("outdated");
  }

  understood(reading: Reading, sketch?: Sketch | string): void {
    for (const view of this.views) view.understood?.(reading, sketch);
  }
}
