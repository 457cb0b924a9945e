import { defineConfig } from "vitest/config";

// Tests start workers of their own, and a busy machine must not turn a slow test into a failed one.
export default defineConfig({
  test: { include: ["tests/**/*.test.ts"], maxWorkers: "100%", testTimeout: 180_000, hookTimeout: 300_000 },
});
