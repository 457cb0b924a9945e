// One run in a number basis, as a chain of short operations.
import type { NumberBasisSpec } from "../../engine/number-basis.js";
import type { Stretched } from "../../workers/operation.js";

/** The multiplications of one operation: a few seconds. */
const WORK_AT_ONCE = 5e9;
/** What the adiabatic populations count as, for each basis state. */
const WORK_OF_OUTPUT = 500;

/** A run so far. */
export interface Run {
  steps: number;
  /** The kernel's series at each output. */
  rows: Float64Array[];
  size: number;
  levels: number[];
  work: number;
  /** The wavefunction, while the run goes on. */
  saved?: Float64Array;
  /** It stopped at the limit on the basis or on the work. */
  outgrown?: boolean;
}

export interface Leg {
  spec: NumberBasisSpec;
  step: number;
  stepsPerOutput: number;
  outputs: number;
  maxWork: number;
}

export const propagateNumberBasis: Stretched<Leg, Run> = {
  name: "number-basis",
  stateOf: ({ saved }) => saved,
  run({ spec, step, stepsPerOutput, outputs, maxWork, last }, { engine }, report) {
    const before = last ?? { steps: 0, rows: [], size: 0, levels: [], work: 0 };
    const kernel = engine.numberBasis(spec, before.saved);
    if (!kernel) return { ...before, outgrown: true };
    try {
      const [rows, total] = [last ? [...last.rows] : [kernel.observe()], stepsPerOutput * (outputs - 1)];
      let [{ steps }, outgrown, measuring] = [before, false, 0];
      while (steps < total && !outgrown && kernel.work() + measuring < WORK_AT_ONCE) {
        outgrown = !kernel.advance(step) || before.work + kernel.work() > maxWork;
        if (++steps % stepsPerOutput === 0 && !outgrown) {
          rows.push(kernel.observe());
          measuring += WORK_OF_OUTPUT * kernel.size();
        }
        report(steps / total);
      }
      const run = { steps, rows, size: kernel.size(), levels: [...kernel.levels()], work: before.work + kernel.work() };
      if (outgrown) return { ...run, outgrown };
      return steps < total ? { ...run, saved: kernel.save() } : run;
    } finally {
      kernel.free();
    }
  },
};
