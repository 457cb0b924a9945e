import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Vitest starts the largest files first, but these small ones run longest and would finish alone. */
const LONGEST = /\/(cases|install|examples|every-pair)\.test\.ts$/;

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (LONGEST.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((one, other) => rank(one) - rank(other));
  }
}

// Tests start workers of their own, and a busy machine must not turn a slow test into a failed one.
export default defineConfig(({ mode }) => ({
  test: {
    // tests/slurm needs the cluster that `npm run test:slurm` starts.
    include: [mode === "slurm" ? "tests/slurm/*.test.ts" : "tests/{*,!(slurm)/**/*}.test.ts"],
    // Files share their process, and with it the loaded sources, the compiled kernel and tests/support/run.ts's workers.
    isolate: false,
    maxWorkers: "100%",
    sequence: { sequencer: LongestFirst },
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
}));
