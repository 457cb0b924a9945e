import { expect, test } from "vitest";
import { JobError, markovianRates } from "../../ts/index.js";
import { integrate } from "../support/physics.js";

const transition = { gap: 0.002, coupling: 0.001, momentumJump: 4, mass: 2000, temperature: 0.001 };

test.each([
  [0.002, 4, 0.001],
  [0.01, 7, 0.003],
  [0, 1, 0.0005],
])("a gap of %s, a jump of %s and kT = %s obey detailed balance", (gap, momentumJump, temperature) => {
  const { upward, downward } = markovianRates({ ...transition, gap, momentumJump, temperature });
  expect(upward / downward / Math.exp(-gap / temperature)).toBeCloseTo(1, 12);
});

test("the rates are the integral of Eq. 48", () => {
  const [gap, coupling, momentumJump, mass, width] = [0.003, -0.0004, 5, 1500, 0.4];
  const rates = markovianRates({ gap, coupling, momentumJump, mass, width });
  const overlap = (lag) => Math.exp(-(((momentumJump * lag) / mass) ** 2) / (4 * width ** 2));
  const rate = (released) =>
    2 *
    coupling ** 2 *
    integrate((lag) => Math.cos((released - momentumJump ** 2 / (2 * mass)) * lag) * overlap(lag), 0, 2000);
  expect(rates.upward / rate(-gap)).toBeCloseTo(1, 8);
  expect(rates.downward / rate(gap)).toBeCloseTo(1, 8);
  expect(overlap(rates.decoherenceTime)).toBeCloseTo(1 / Math.E, 12);
});

test("quantities take units, and timeUnit is that of the answer", () => {
  const plain = markovianRates(transition);
  const given = { ...transition, gap: "54.42277 meV", mass: "1.0971598 amu", temperature: "315.77502 K" };
  const { upward, decoherenceTime } = markovianRates({ ...given, timeUnit: "fs" });
  expect(upward / plain.upward).toBeCloseTo(41.34137, 3);
  expect(plain.decoherenceTime / decoherenceTime).toBeCloseTo(41.34137, 3);
});

test.each([
  [{ gap: -1 }, /^gap: must not be negative/],
  [{ coupling: "1 fs" }, /^coupling: .* not an energy/],
  [{ momentumJump: 0 }, /^momentumJump: must be positive/],
  [{ mass: undefined }, /^mass: is missing/],
  [{ mass: Number.NaN }, /^mass: must be a finite number/],
  [{ temperature: undefined }, /^temperature: is missing/],
  [{ width: 1 }, /^width: give temperature or width, not both/],
  [{ timeUnit: "eV" }, /^timeUnit: .* not a time/],
  [{ gpa: 1 }, /^gpa: .*Did you mean "gap"/],
  [{ coupling: 1e200 }, /beyond the range of numbers/],
])("%j is refused", (change, message) => {
  const call = () => markovianRates({ ...transition, ...change });
  expect(call).toThrow(JobError);
  expect(call).toThrow(message);
});
