import { deflateSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseJobText } from "../../ts/files/job-text.js";
import { LIMITS } from "../../ts/job/limits.js";
import { planOf } from "../../ts/web/animation/plan.js";
import { groupByTopic, TOPICS } from "../../ts/web/gallery/catalogue.js";
import { EXAMPLE_TABLES, EXAMPLES } from "../../ts/web/gallery/examples.js";
import { reachOf } from "../../ts/web/inspect/reach.js";
import { rewrite } from "../../ts/web/inspect/rewrite.js";
import { sketchJob } from "../../ts/web/inspect/sketch.js";
import { packJob, unpackJob } from "../../ts/web/link.js";

describe("links", () => {
  const codeOf = (content) => deflateSync(content).toString("base64url");

  test("hold any text, in the format that zlib reads and writes", () =>
    fc.assert(
      fc.asyncProperty(fc.string({ unit: "grapheme", maxLength: 2000, size: "max" }), async (text) => {
        const code = await packJob(text);
        expect(code).toMatch(/^[\w-]+$/);
        expect(inflateSync(Buffer.from(code, "base64url")).toString()).toBe(text);
        expect(await unpackJob(codeOf(text))).toBe(text);
      }),
      { seed: 1, numRuns: 20 },
    ));

  test("end at the limit on a job's size", async () => {
    const largest = "#".repeat(LIMITS.yamlBytes);
    expect(await unpackJob(await packJob(largest))).toHaveLength(LIMITS.yamlBytes);
    await expect(packJob(`${largest}#`)).rejects.toThrow("larger than the limit");
    await expect(unpackJob(codeOf(`${largest}#`))).rejects.toThrow("larger than the limit");
  });

  test("are refused when damaged", async () => {
    const code = codeOf("model: tully-1\nmethod: fssh");
    const flipped = code.slice(0, 12) + (code[12] === "A" ? "B" : "A") + code.slice(13);
    for (const bad of ["", "%", code.slice(0, -4), flipped, codeOf(Buffer.from([0xff]))])
      await expect(unpackJob(bad)).rejects.toThrow("damaged");
  });
});

test("the gallery lists each example once, and has no empty topic for a paper", () => {
  const names = [...EXAMPLES.keys()];
  expect(
    groupByTopic(names)
      .flatMap(({ examples }) => examples)
      .sort(),
  ).toEqual(names.sort());
  expect(TOPICS.filter(({ examples }) => examples.length === 0)).toEqual([]);
});

test.each([
  "seed: 1\ntrajectories: 20 # few\n",
  "# trajectories: 5, trajectories: 6\nseed: 1",
  '{\n  "seed": 1,\n  "trajectories": 2e1\n}',
  '{ "seed": 1 }',
  '{\n// a remark\n"seed": 1, "trajectories": 2 }',
])("setting trajectories in %j keeps the rest", (job) => {
  const edited = rewrite(job, { path: ["trajectories"], value: 200 });
  expect(parseJobText(edited).job).toEqual({ seed: 1, trajectories: 200 });
  expect(edited.match(/#.*/)?.[0]).toBe(job.match(/#.*/)?.[0]);
});

describe("potential curves", () => {
  const launch = { position: 0, width: 0, mass: 1, state: 0, duration: Infinity, boundary: Infinity };
  const curvesOf = async (job) => (await sketchJob(job, EXAMPLE_TABLES)).curves.figures.get("energy").panels[0].curves;

  test.each([0.1, 3, 500])("end at an oscillator's turning points, at %f", (turn) => {
    const [from, to] = reachOf((x) => [x ** 2 / 2], { ...launch, kineticEnergy: turn ** 2 / 2 });
    expect(from).toBe(-to);
    expect(Math.abs(to / turn - 1)).toBeLessThan(0.04);
  });

  test("leave out flat tails", () => {
    const [from, to] = reachOf((x) => [Math.exp(-(x ** 2))], { ...launch, position: -6, width: 0.5, kineticEnergy: 2 });
    expect(from).toBe(-8);
    expect(to).toBeGreaterThan(2.5);
    expect(to).toBeLessThan(5);
  });

  test("are cut off at a repulsive wall", async () => {
    const [lower, upper] = (await curvesOf("model: single-crossing\nmethod: fssh")).slice(-2);
    const highest = ({ mean }) => Math.max(...mean.filter(Number.isFinite));
    expect(lower.mean.every(Number.isFinite)).toBe(true);
    expect(highest(upper)).toBeLessThan(4 * highest(lower));
  });

  // Sodium iodide: the ionic curve has its minimum at 2.7 Å, and crosses the covalent one at 7 Å.
  test.each([
    [1, "1 ps"],
    [1, "100 ps"],
    [0, "1 ps"],
  ])(
    "show an ionic well and its crossing, between a wall and a long tail, from state %d for %s",
    async (state, end) => {
      const job = `
model:
  name: custom
  units: { length: angstrom, energy: eV, mass: amu }
  coordinates: { R: { mass: 19.46 } }
  constants: { V: 0.055 * exp(-0.69 * (R - 6.93)^2) }
  potential:
    - ["2760 * exp(-R / 0.349) - 14.4 / R - 49 / R^4 + 2.075", V]
    - [V, "0.813 * exp(-4.08 * (R - 2.67))"]
method: fssh
initial:
  state: ${state}
  basis: diabatic
  nuclei: { kind: wavepacket, position: ${state ? 2.7 : 12} angstrom, momentum: 0, width: 0.06 angstrom }
time: { end: ${end} }`;
      const curves = await curvesOf(job);
      const [from, to] = [0, -1].map((index) => curves[0].x.at(index) * 0.529177);
      expect(from).toBeGreaterThan(1.5);
      expect(from).toBeLessThan(2.3);
      expect(to).toBeGreaterThan(9);
      expect(to).toBeLessThan(20);
      const energies = curves.flatMap(({ mean }) => mean.filter(Number.isFinite));
      const [floor, ceiling] = [Math.min(...energies), Math.max(...energies)];
      expect(floor * 27.2114).toBeCloseTo(-3, 1);
      expect(-floor / (ceiling - floor)).toBeGreaterThan(0.4);
    },
  );

  test("of many modes are Marcus's parabolas", async () => {
    const modes = [0.25, 0.5, 1.25].map((reorganization, k) => ({ frequency: 1 + k, reorganization }));
    const model = { name: "donor-acceptor", coupling: 0.1, energyGap: -0.7, modes };
    const curves = await curvesOf(JSON.stringify({ model, method: "ehrenfest" }));
    const [donor, acceptor] = ["diabatic.0.0", "diabatic.1.1"].map((name) => curves.find((own) => own.name === name));
    expect(donor.mean).toEqual(donor.x.map((s) => expect.closeTo(2 * s ** 2, 10)));
    expect(acceptor.mean).toEqual(donor.x.map((s) => expect.closeTo(2 * (s - 1) ** 2 - 0.7, 10)));
  });

  // pcet takes seconds to build, and double-proton is of its kind.
  test.each([...EXAMPLES.keys()].filter((name) => name !== "pcet"))("are drawn for the example %s", async (name) => {
    const curves = await curvesOf(EXAMPLES.get(name));
    const { mean } = curves.find(({ label }) => label !== "diabatic");
    const finite = mean.filter(Number.isFinite);
    expect(Math.max(...finite)).toBeGreaterThan(Math.min(...finite));
  });
});

test.each([20, -20])(
  "a scattering job at momentum %d is animated until a free packet has crossed",
  async (momentum) => {
    const nuclei = { kind: "point", position: -0.6 * momentum };
    const job = { task: "scattering", model: "tully-1", method: "branching", momenta: [momentum], initial: { nuclei } };
    const plan = planOf((await sketchJob(JSON.stringify(job), EXAMPLE_TABLES)).scene, "fssh", momentum);
    expect(plan.end).toBeCloseTo((2000 * 24) / 20);
    expect(plan.job.initial.nuclei).toEqual({ ...nuclei, kind: "wavepacket", momentum, width: 0.5 });
  },
);
