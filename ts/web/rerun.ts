// Runs the job again as sliders move. Stopping a run ends its warm workers, so a short one is left to finish.

/** Milliseconds after which a run gives way to a newer value, and shows its partial results. */
export const PATIENCE = 2000;

export interface Rerunnable {
  /** Whether a value waits that the job does not have. */
  isBehind(): boolean;
  /** Writes the latest values into the job. */
  catchUp(): Promise<void>;
  /** In place of any run that is under way. It never rejects. */
  run(): Promise<unknown>;
}

/** Gives the function to call at each move. */
export function rerunner(job: Rerunnable): () => Promise<void> {
  let isBusy = false;
  return async () => {
    if (isBusy) return;
    isBusy = true;
    try {
      while (job.isBehind()) {
        await job.catchUp();
        await Promise.race([job.run(), new Promise((resolve) => setTimeout(resolve, PATIENCE))]);
      }
    } finally {
      isBusy = false;
    }
  };
}
