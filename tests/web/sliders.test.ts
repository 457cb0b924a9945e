import { describe, expect, onTestFinished, test, vi } from "vitest";
import { EXAMPLE_TABLES, EXAMPLES } from "../../ts/web/gallery/examples.js";
import { readJob } from "../../ts/web/inspect/read.js";
import { rewrite } from "../../ts/web/inspect/rewrite.js";
import { PATIENCE, rerunner } from "../../ts/web/rerun.js";

async function slidersOf(text) {
  const { sliders, fault } = await readJob(text, EXAMPLE_TABLES);
  expect(fault).toBeUndefined();
  return Object.fromEntries(sliders.map((slider) => [slider.label, slider]));
}

const moved = (text, { paths, suffix }, number) =>
  rewrite(text, ...paths.map((path) => ({ path, value: suffix ? `${number} ${suffix}` : number })));

describe("sliders", () => {
  test("serve written numbers and defaults, in their units and within their signs", async () => {
    const sliders = await slidersOf("model: { name: spin-boson, bias: 0, tunneling: 50 cm-1 }\nmethod: fssh");
    expect(sliders.tunneling).toMatchObject({ value: 50, unit: "cm-1", min: -100, max: 100, step: 1 });
    expect(sliders.bias).toMatchObject({ value: 0, min: -sliders.bias.max });
    expect(sliders["bath.kondo"]).toMatchObject({ value: 0.13, unit: undefined, min: 0, max: 0.26 });
    expect(sliders["bath.cutoff"]).toMatchObject({ min: 0.2, max: 2 });
  });

  test.each([
    ["model: tully-1 # Tully\nmethod: fssh\n", "C", "model: { name: tully-1, C: 2 } # Tully\nmethod: fssh\n"],
    ["model: {name: tully-1,  C: 1 eV} # c\nmethod: fssh", "C", "model: {name: tully-1,  C: 2 eV} # c\nmethod: fssh"],
    [
      '{"model":{"name":"tully-1","C":"1 eV"},"method":"fssh"}',
      "C",
      '{"model":{"name":"tully-1","C":"2 eV"},"method":"fssh"}',
    ],
  ])("rewrite %j", async (text, label, expected) => {
    expect(moved(text, (await slidersOf(text))[label], 2)).toBe(expected);
  });

  test("keep a matrix symmetric, and leave plain numbers in the model's units", async () => {
    const potential = [
      ["x", 0.1],
      [0.1, "-x"],
    ];
    const model = { name: "custom", units: { energy: "eV" }, coordinates: { x: { mass: 2000 } }, potential };
    const text = JSON.stringify({ task: "surfaces", model, positions: [0, 1] });
    const sliders = await slidersOf(text);
    expect(Object.keys(sliders)).toEqual(["x.mass", "potential[0][1]"]);
    expect(sliders["potential[0][1]"].unit).toBe("eV");
    expect(moved(text, sliders["potential[0][1]"], 0.2)).toBe(text.replaceAll("0.1", "0.2"));
  });

  test("of every example leave a sound job at their low ends", { tags: ["slow"] }, async () => {
    for (const [name, text] of EXAMPLES) {
      const sliders = Object.values(await slidersOf(text));
      if (sliders.length === 0) continue;
      const edited = sliders.reduce((sofar, slider) => moved(sofar, slider, slider.min), text);
      const after = Object.values(await slidersOf(edited));
      expect(
        after.map(({ label, value }) => [label, value]),
        name,
      ).toEqual(sliders.map(({ label, min }) => [label, min]));
    }
  });
});

test.each([
  ["a short run finishes before the latest value runs", 300, 300],
  ["a long run gives way to the latest value", 60_000, PATIENCE],
])("%s", async (_, duration, wait) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  let [wanted, written] = [0, 0];
  const started = [];
  const move = rerunner({
    isBehind: () => wanted !== written,
    catchUp: async () => {
      written = wanted;
    },
    run: () => new Promise((resolve) => started.push(written) && setTimeout(resolve, duration)),
  });
  for (wanted of [1, 2, 3]) move();
  await vi.advanceTimersByTimeAsync(wait - 1);
  expect(started).toEqual([1]);
  await vi.advanceTimersByTimeAsync(1);
  expect(started).toEqual([1, 3]);
  await vi.runAllTimersAsync();
  expect(started).toEqual([1, 3]);
});
