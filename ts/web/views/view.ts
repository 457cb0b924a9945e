import type { Progress } from "../../run.js";
import type { Reading } from "../inspect/read.js";
import type { Sketch } from "../inspect/sketch.js";
import type { Inspection } from "../job/job-panel.js";
import type { Library } from "../library.js";

/** What a view gets for one piece of work. */
export interface Work {
  library: Library;
  control: { signal: AbortSignal; onProgress(progress: Progress): void };
  /** Whether to show a partial result now. A short run from a slider leaves the last picture up until it ends. */
  showsPartial(): boolean;
  /** The job as it stood at the start. It rejects if the job has a fault. */
  job(): Promise<Reading & Pick<Inspection, "name" | "sketch">>;
}

/** The content of one tab. */
export interface View {
  title: string;
  /** What messages call its work. */
  noun: string;
  /** The label of the button that starts it. */
  verb: string;
  element: HTMLElement;
  start(work: Work): Promise<void>;
  /** Hears that its tab is chosen. */
  opened?(): void;
  /** Drops what it shows. A view that has nothing to do with the job leaves it out. */
  clear?(): void;
  /** Hears of each sound job, and again when its sketch is ready. */
  understood?(reading: Reading, sketch?: Sketch | string): void;
}
