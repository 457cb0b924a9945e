// @module-tag slow
import { expect, test } from "vitest";
import { computed, largestGap } from "../support/figures.js";
import { run } from "../support/run.js";

const figure = (id, options) => computed("horenko2002", id, options);
const lowest = ({ mean }) => Math.min(...mean);

test.each([
  ["2", "coupling / 4", 3 / 0.4 / 4],
  ["5", "coupling / 6", 2 / 0.4 / 6],
])(
  "Fig. %s: at the crossing the gap is 2 C, and the coupling is the slopes' difference over 4 C",
  async (id, label, peak) => {
    const { curve } = await figure(id);
    const at = (own) => curve(own).mean[curve(own).x.findIndex((x) => Math.abs(x - 1) < 0.006)];
    expect(at("upper") - at("lower")).toBeCloseTo(0.2, 2);
    expect(at("mean")).toBeCloseTo(1, 2);
    expect(at(label)).toBeCloseTo(peak, 1);
  },
);

test("Fig. 3: 64% stay, and a run of 100 packets scatters less than half as far as 100 trajectories", async () => {
  const { curve } = await figure("3");
  const [exact, packets] = [curve("exact"), curve("100 hopping packets")];
  expect(exact.mean.at(-1)).toBeCloseTo(0.647, 2);
  expect(largestGap(packets, exact)).toBeLessThan(0.02);
  expect(Math.sqrt(8) * packets.stderr.at(-1)).toBeLessThan(curve("100 trajectories").stderr.at(-1) / 2);
});

test("Fig. 4: H′ dips and returns, as the packets find, while hops without rescaling stay low", async () => {
  const { curve } = await figure("4", { trajectories: 4000 });
  const [exact, hops] = [curve("exact H′"), curve("trajectories H′")];
  expect(exact.mean[0] - lowest(exact)).toBeGreaterThan(0.06);
  expect(exact.mean.at(-1)).toBeCloseTo(exact.mean[0], 3);
  expect(largestGap(curve("refitted packets H′"), exact)).toBeLessThan(0.003);
  expect(hops.mean[0] - lowest(hops)).toBeGreaterThan(0.06);
  expect(hops.mean[0] - hops.mean.at(-1)).toBeGreaterThan(0.04);
});

test("Fig. 6: trajectories hold at the first crossing only", async () => {
  // tests/cases/packets holds the refitted packets on this job.
  const change = (job) => (job.method === "gaussian-packets" ? { ...job, method: "exact" } : job);
  const { curve } = await figure("6", { change });
  const [exact, hops] = [curve("exact"), curve("trajectories")];
  expect(exact.mean.at(-1)).toBeCloseTo(0.922, 2);
  expect(largestGap(hops, exact, 269)).toBeLessThan(0.02);
  expect(hops.mean.at(-1) - exact.mean.at(-1)).toBeGreaterThan(0.02);
});

test("hopping packets that diverge on the dual crossing stop the run", async () => {
  const job = { model: "dual-crossing", method: { name: "gaussian-packets", scheme: "hopping" } };
  await expect(run(job)).rejects.toThrow(/broke down at time .* Use scheme: refit/);
});
