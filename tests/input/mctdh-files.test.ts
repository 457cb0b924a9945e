import fc from "fast-check";
import { expect, test } from "vitest";
import { run } from "../../ts/index.js";
import { root } from "../support/cli.js";
import { expectSameNumbers, modelsOf, range, readModel, termsOf } from "../support/molecule-files.js";

const EV = 1 / 27.211386245988;
const UNITS = { "": 1, ", au": 1, " , ev": EV, ",meV": EV / 1000, ", CM-1": 1 / 219474.6313632, " mH": 1e-3 };
const KINETIC = { KE: 1, "dq^2": -0.5, "dq*dq": -0.5, "p^2": 0.5 };

function write(model, { form, unit, kinetic, place, mirrored, perState, length, lineEnd }) {
  const count = model.modes.length;
  const columns = range(count).map((mode) => `v${mode}`);
  if (form !== "short") columns.splice(place % (count + 1), 0, "el");
  const [parameters, lines] = [[], []];
  const add = (value, states, factors) => {
    const name = `c_${parameters.length}`;
    parameters.push(`${name} = ${(value / UNITS[unit]).toExponential().replace("e", "d")}${unit} # remark`);
    const cells = columns.map((column) => (column === "el" ? states : factors[column]));
    const used = cells.flatMap((cell, column) => (cell ? [[column + 1, cell]] : []));
    if (form === "tableau") lines.push([name, ...cells.map((cell) => cell ?? "1")].join(" | "));
    else if (form === "numbered") lines.push(`${name} ${used.map(([n, cell]) => `|${n} ${cell}`).join("\t")}`);
    else if (used.some(([, cell]) => cell in KINETIC)) lines.push(`${name} |${used[0].join(" ")} ${states ?? ""}`);
    else lines.push([name, ...used.map(([n, cell]) => `${n}^${cell === "q" ? 1 : 2}`), states ?? ""].join(" "));
  };
  for (const [mode, { frequency }] of model.modes.entries()) {
    // With q = length x.
    for (const states of perState ? model.hamiltonian.map((_, i) => `S${i + 1}&${i + 1}`) : [undefined])
      add(frequency * length ** 2 * KINETIC[kinetic], states, { [`v${mode}`]: kinetic });
    add(frequency / 2 / length ** 2, undefined, { [`v${mode}`]: "q^2" });
  }
  for (const { modes, i, j, value } of termsOf(model)) {
    const factors = Object.fromEntries(modes.map((mode) => [`v${mode}`, modes[0] === modes[1] ? "q*q" : "q"]));
    const spellings = mirrored && i !== j ? [`Z${i + 1}&${j + 1}`, `Z${j + 1}&${i + 1}`] : [`S${j + 1}&${i + 1}`];
    for (const states of spellings) add(value / length ** modes.length, states, factors);
  }
  const heads = columns.map((column) => ` modes | ${column} |`);
  return [
    "Parameter-Section",
    ...parameters,
    "end-parameter-section",
    "-----",
    "HAMILTONIAN-SECTION",
    ...heads,
    ...lines,
    "END-HAMILTONIAN-SECTION",
    "end-operator",
  ].join(lineEnd);
}

test("a model reads back from every spelling", async () => {
  const models = fc
    .tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 3 }))
    .chain(([states, modes]) => modelsOf(Array(states).fill(1), modes));
  const spellings = fc.record({
    form: fc.constantFrom("tableau", "numbered", "short"),
    unit: fc.constantFrom(...Object.keys(UNITS)),
    kinetic: fc.constantFrom(...Object.keys(KINETIC)),
    place: fc.nat(3),
    mirrored: fc.boolean(),
    perState: fc.boolean(),
    length: fc.constantFrom(1, 0.2, 13),
    lineEnd: fc.constantFrom("\n", "\r\n", "\n\n"),
  });
  const property = fc.asyncProperty(models, spellings, async (model, spelling) =>
    expectSameNumbers((await readModel({ "m.op": write(model, spelling) })).data, model),
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

/** The further parameters start on line 3, and with one line of them the further terms start on line 10. */
function file(terms, parameters = "", after = "") {
  return `PARAMETER-SECTION\nw = 0.01\n${parameters}\nend-parameter-section\nHAMILTONIAN-SECTION\nmodes | el | v\nw |2 KE\n0.5*w |2 q^2\n0.1 |1 S2&2\n${terms}\nend-hamiltonian-section\n${after}\nend-operator\n`;
}
const read = (text, beside?) => readModel({ "m.op": text }, beside);

test.each([
  ["-w^2", "", -1e-4],
  ["2.d0 * w + 1.", "", 1.02],
  ["a", "a = EXP[-w]*Cos[PI]", -Math.exp(-0.01)],
  ["6a.1*e1", "6a.1 = 3\ne1 = 1D-1", 0.3],
  ["constructor+__proto__", "constructor = 1\n__proto__ = 2", 3],
  ["a", "a = 2, ev /* as in C */\na = 2, eV", 2 * EV],
])("the coefficient %s", async (coefficient, parameters, value) => {
  expect((await read(file(`${coefficient} |1 S1&2`, parameters))).data.hamiltonian[0][1]).toBeCloseTo(value, 14);
});

test.each([
  "w |1 S1&2 &&&\n|2 q",
  "w |1 S1&2\n&&& |2 q",
  "w | 1 S1&2 | 2 q",
  "w |2 Q^1 |1 s1&2 |",
  "w |1 S1&2 | q",
  "usediag\nw|S1&2|q",
])("%j is a linear coupling", async (term) => {
  expect((await read(file(term))).data.modes[0].coupling.flat()).toEqual([0, 0.01, 0.01, 0]);
});

test("a row of the tableau may stop after the states", async () => {
  expect((await read(file("w | S2&2"))).data).toEqual((await read(file("w | S2&2 | 1"))).data);
});

test("the column of the states may have any name", async () => {
  expect((await read(file("").replace("| el", "| states"))).data).toEqual((await read(file(""))).data);
});

test("without a shared q^2, the first state's sets the scale unless q is dimensionless", async () => {
  const own = async (k) => (await read(file(`${k} |1 S1&1 |2 q^2`).replace("0.5*w |2 q^2", ""))).data;
  expectSameNumbers((await own(0.006)).quadratic[0].coupling.flat(), [0.001, 0, 0, -0.005]);
  expectSameNumbers((await own(0.08)).modes[0].frequency, 0.04);
});

test("short terms without a kinetic energy are dimensionless, with a warning", async () => {
  const terms = "0.005 1^2 S1&1\n0.005 1^2 S2&2\n-0.001 1^2 S1&1";
  const { data, warnings } = await read(
    `HAMILTONIAN-SECTION\nmodes | v\n${terms}\nend-hamiltonian-section\nend-operator`,
  );
  expectSameNumbers([data.modes[0].frequency, data.quadratic[0].coupling.flat()], [0.01, [-0.001, 0, 0, 0]]);
  expect(warnings).toEqual([{ line: 3, cause: expect.stringContaining("no kinetic energy") }]);
});

test("the summary and the warnings tell what was left out", async () => {
  const { summary, warnings } = await read(
    file("0 |2 q^4\n0.0*I |1 Z1&2", "", "HAMILTONIAN-SECTION_mu\n1 |2 cos\nend-hamiltonian-section\nw |2 q"),
  );
  expect(summary.join(" ")).toMatch(/2 states, 1 mode and 0 quadratic.*2 terms with the coefficient 0.*SECTION_mu/);
  expect(warnings).toEqual([{ line: 16, cause: expect.stringContaining("outside every section") }]);
});

test.each(
  [
    [file("w |2 q^3"), /:10: the operator "q\^3"/],
    [file("w |2 q^2*q"), /:10: .*order 3/],
    [file("w |2 dq"), /:10: the operator "dq"/],
    [file("w |2 S1&2"), /:10: the operator "S1&2" acts on the mode/],
    [file("w |1 q"), /:10: .*column of the states/],
    [file("w |1&2 V"), /:10: .*several modes/],
    [file("w |3 q"), /:10: there is no column 3/],
    [file("w |0 q"), /:10: there is no column 0/],
    [file("w | q"), /:10: .*1 cell for 2 columns/],
    [file("w |2 q | S1&2"), /:10: .*number of its column/],
    [file(`w${"-section_".repeat(9000)} b`), /:10: .*is not a term/],
    [file("w"), /:10: .*not a term/],
    [file("w |1 S0&1"), /:10: .*count from 1/],
    [file("w |1 S1&99999999999"), /:10: .*limit of 200/],
    [file("w |1 S1&1 |2 KE"), /:10: .*differs between states/],
    [file("w |1 S1&2 |2 KE"), /:10: .*couples two states/],
    [file("w |2 KE |2 q"), /:10: .*multiplies a coordinate/],
    [file("-2*w |2 KE"), /:7: .*not positive/],
    [file("-w |2 q^2"), /:8: .*no oscillator/],
    [file("modes | u"), /:10: .*"u" is missing/],
    [file("modes | Time"), /:10: a Time column/],
    [file("w |1 Z1&2\n2*w |1 Z2&1"), /:10: .*not Hermitian/],
    [file("I*w |1 Z1&2"), /:10: .*imaginary unit/],
    [file("W |1 S1&2"), /:10: unknown parameter "W"/],
    [file("w/0 |1 S1&2"), /:10: .*not a finite number/],
    [file("1e308 |1 S1&2\n1e308 |1 S1&2"), /:11: .*too large/],
    [file("", "a = 1, furlong"), /:3: unknown unit "furlong"/],
    [file("", "a = 0,12, ev"), /:3: .*decimal point/],
    [file("", "a = b"), /:3: unknown parameter "b"/],
    [file("", "a = process.exit(1)"), /:3: /],
    [file("", "w = 0.02"), /:3: "w" has another value on line 2/],
    [file("", "mass_v = 0"), /:7: .*mass/],
    [file("", '#include "more.inc"'), /:3: #include/],
    [file("", "", "DISSIPATION-SECTION\nw |2 q\nend-dissipation-section"), /:12: "DISSIPATION-SECTION"/],
    [file("", "", "HAMILTONIAN-SECTION\nend-hamiltonian-section"), /:12: .*line 5 already/],
    [
      file(
        range(60)
          .map((i) => `modes | u${i}\nw |${i + 3} KE\nw |${i + 3} q^2\nw |1 S200&1 |${i + 3} q`)
          .join("\n"),
      ),
      /:\d+: .*limit of 2000000 values/,
    ],
    ["a,b\n1,2\n", /none of the formats.*MCTDH.*SHARC/],
  ].map(([text, message]) => [message, text]),
)("refuses with %s", async (message, text) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("a file that is cut anywhere is refused", async () => {
  const text = file("w |1 S1&2 |2 q").trim();
  for (const length of range(text.length)) await expect(read(text.slice(0, length))).rejects.toThrow(/m\.op/);
});

test("fields beside the file are kept unless they clash", async () => {
  expect((await read(file(""), { labels: ["a", "b"] })).model.labels).toEqual(["a", "b"]);
  await expect(read(file(""), { hamiltonian: [[0]] })).rejects.toThrow(/model.hamiltonian: comes from the file/);
  await expect(read(file(""), { name: "fmo" })).rejects.toThrow(/model.name: must be vibronic/);
  await expect(run({ model: { name: "vibronic", modes: [] }, method: "ehrenfest" })).rejects.toThrow(
    "model.hamiltonian: is missing",
  );
});

test("the example butatriene.op moves as the built-in butatriene does", async () => {
  const job = { method: "ehrenfest", initial: { state: 1 }, time: { end: "20 fs", points: 5, step: 5 } };
  const upperState = async (model) =>
    (await run({ ...job, model, trajectories: 8, sampling: "random" }, { directory: root, workers: 1 })).series[
      "population.diabatic.1"
    ].mean;
  const builtIn = await upperState("butatriene");
  expect(builtIn.at(-1)).toBeLessThan(0.9);
  expect(await upperState({ name: "vibronic", file: "examples/butatriene.op" })).toEqual(
    builtIn.map((value) => expect.closeTo(value, 8)),
  );
});
