// @module-tag slow
import { expect, test } from "vitest";
import { run } from "../support/run.js";

test("a slow packet, for which the second order is unstable, still gets a fair error estimate", async () => {
  const nuclei = { kind: "wavepacket", position: -10, width: 1 };
  const job = { task: "scattering", model: "tully-2", momenta: [16], boundary: 14, initial: { nuclei } };
  const { diagnostics } = await run({ ...job, method: "gaussian-packets" });
  expect(diagnostics.warnings).toEqual([]);
  expect(diagnostics.errorEstimate).toBeLessThan(0.02);
});
