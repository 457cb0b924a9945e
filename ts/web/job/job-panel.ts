// The job as it stands: its text and tables, and what checking them has found.
import { JobError } from "../../job/errors.js";
import type { Source } from "../address.js";
import { byId, messageOf } from "../dom.js";
import { Inspector, Superseded } from "../inspect/inspector.js";
import type { Proposal } from "../inspect/job-for-files.js";
import type { Fault, Reading } from "../inspect/read.js";
import type { Edit } from "../inspect/rewrite.js";
import type { Sketch } from "../inspect/sketch.js";
import { CurvesPanel } from "./curves-panel.js";
import { Editor } from "./editor.js";
import { SliderPanel } from "./slider-panel.js";
import { LoadedTables } from "./tables.js";

const TYPING_PAUSE = 300;
const SECONDS = { reading: 30, sketch: 20 };

/** One state of the job. A string in place of the sketch says why there is none. */
export interface Inspection {
  name: string;
  text: string;
  reading: Promise<Reading | Fault>;
  sketch: Promise<Sketch | string>;
}

export interface JobListener {
  /** The text or a table is no longer what it was. */
  edited(): void;
  understood(reading: Reading, sketch?: Sketch | string): void;
}

export class JobPanel {
  readonly editor: Editor = new Editor(byId("editor"), () => this.edited());
  readonly tables: LoadedTables = new LoadedTables(
    byId("tables"),
    (text) => this.editor.insert(text),
    () => this.edited(),
  );
  readonly sliders: SliderPanel = new SliderPanel(byId("sliders"), () => this.onSlide?.());
  private readonly curves: CurvesPanel = new CurvesPanel(byId("curves"), () => this.inspectAnew());
  private readonly reader: Inspector = new Inspector(SECONDS.reading);
  private readonly sketcher: Inspector = new Inspector(SECONDS.sketch);
  private readonly clerk: Inspector = new Inspector(SECONDS.reading);
  private origin: Omit<Source, "text"> = { name: "job" };
  /** Loaded files that have made no job so far. */
  private waiting: string[] = [];
  private latest?: Inspection;
  private timer?: ReturnType<typeof setTimeout>;
  listener?: JobListener;
  onSlide?: () => void;

  get source(): Source {
    return { ...this.origin, text: this.editor.text };
  }

  open({ text, ...origin }: Source): void {
    this.origin = origin;
    byId("job-name").textContent = origin.name;
    this.sliders.clear();
    this.editor.mark();
    this.editor.replace(text);
    this.curves.show("Drawing…");
    this.inspectAnew();
  }

  private edited(): void {
    this.latest = undefined;
    this.curves.fade();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.inspect(), TYPING_PAUSE);
    this.listener?.edited();
  }

  private inspectAnew(): void {
    this.latest = undefined;
    this.inspect();
  }

  inspect(): Inspection {
    if (this.latest) return this.latest;
    const { name, text } = this.source;
    const tables = this.tables.all;
    this.sketcher.withdraw();
    this.tell("Checking…");
    const reading = this.reader
      .ask<Reading | Fault>((remote) => remote.readJob(text, tables))
      .catch((error): Fault => ({ fault: `the job could not be read: ${causeOf(error)}` }));
    const sketch = reading.then(async (read): Promise<Sketch | string> => {
      if (this.latest !== inspection) return "The job has changed.";
      this.report(read);
      if ("fault" in read) return read.fault;
      this.sliders.show(read.sliders);
      this.listener?.understood(read);
      const drawn = await this.sketcher
        .ask<Sketch | Fault>((remote) => remote.sketchJob(text, tables, this.curves.along.value))
        .catch((error) => `The preview was stopped: ${causeOf(error)}. The job can still be run.`);
      const outcome = typeof drawn !== "string" && "fault" in drawn ? drawn.fault : drawn;
      if (this.latest !== inspection) return outcome;
      if (typeof drawn !== "string" && "fault" in drawn) this.report(drawn);
      else this.curves.show(typeof drawn === "string" ? drawn : drawn.curves);
      if (typeof outcome !== "string") this.sliders.showUnits(outcome.plainUnits);
      this.listener?.understood(read, outcome);
      return outcome;
    });
    const inspection: Inspection = { name, text, reading, sketch };
    this.latest = inspection;
    return inspection;
  }

  /** Marks the field that a run has refused, unless the text has moved on. */
  async explainFault(error: unknown, inspection: Inspection): Promise<void> {
    if (!(error instanceof JobError)) return;
    const { path, reason, message } = error;
    const place = await this.clerk.ask((remote) => remote.locate(inspection.text, path, reason)).catch(() => undefined);
    if (this.latest === inspection) this.report({ fault: message, place });
  }

  async raise(count: keyof Reading["raises"]): Promise<void> {
    const inspection = this.inspect();
    const reading = await inspection.reading;
    const raise = "fault" in reading ? undefined : reading.raises[count];
    if (raise && this.latest === inspection) await this.change([raise]);
  }

  async change(edits: Edit[]): Promise<void> {
    const before = this.editor.text;
    const text = await this.clerk.ask((remote) => remote.rewrite(before, ...edits));
    if (this.editor.text !== before) throw new Error("it was edited meanwhile");
    this.editor.amend(text);
  }

  /** A job for files that have just been loaded, unless the present one reads them. */
  async propose(names: string[]): Promise<Proposal> {
    const tables = this.tables.all;
    const waiting = this.waiting.filter((name) => tables.has(name) && !names.includes(name));
    const proposal = await this.clerk.ask((remote) => remote.proposeJob(this.editor.text, tables, names, waiting));
    this.waiting = proposal.fault ? names : [];
    return proposal;
  }

  /** The text with its tables written in. */
  standalone(): Promise<string> {
    return this.clerk.ask((remote) => remote.standalone(this.editor.text, this.tables.all));
  }

  private report(found: Reading | Fault): void {
    if ("fault" in found) {
      this.editor.mark(found);
      if (this.curves.isEmpty) this.curves.show("The curves appear once the job has no fault.");
      this.tell(found.place ? `Line ${found.place.line}: ${found.fault}` : found.fault, "fault");
    } else {
      this.editor.mark();
      const { task, model, method, warning } = found;
      this.tell(`${task} of ${model}${method ? ` by ${method}` : ""}${warning ? `; ${warning}` : ""}`, "sound");
    }
  }

  private tell(message: string, tone = ""): void {
    Object.assign(byId("verdict"), { textContent: messageOf(message), className: tone });
  }
}

function causeOf(error: unknown): string {
  return error instanceof Superseded ? "it has changed" : messageOf(error);
}
