// Fang and Hammes-Schiffer 1999, Figs. 2-4: six variants of surface hopping in pyrazine, beside the exact answer.
// Usage: node fang1999-pyrazine.mjs [TRAJECTORIES]. The exact run takes about a minute.
import { errorAgainst, mean, printRows, printSideBySide, runVariants, trajectoryCount } from "./compare.mjs";

const END = 300;
const UPPER = "population.adiabatic.1";
const S2 = "population.diabatic.1";

const hopping = (options) => ({
  method: { name: "fssh", ...options },
  initial: { nuclei: { kind: "action-angle" } },
  amplitudeHistogram: { times: ["67.7 fs"], bins: 10 },
});
const reset = (threshold) => ({ name: "reset", threshold });

// The letters are the panels of Fig. 2. The last two variants show how much the threshold matters.
const results = await runVariants(
  { model: "pyrazine", time: { end: `${END} fs`, points: 121, step: "0.05 fs" }, trajectories: trajectoryCount(5000) },
  {
    exact: { method: "exact" },
    a: hopping({ frustrated: "reverse" }),
    b: hopping({ frustrated: "keep" }),
    c: hopping({ modifiedVelocity: "geometric" }),
    d: hopping({ modifiedVelocity: "gated" }),
    e: hopping({ decoherence: reset(0.1) }),
    f: hopping({ modifiedVelocity: "gated", decoherence: reset(0.1) }),
    "e, 0.12": hopping({ decoherence: reset(0.12) }),
    "f, 0.12": hopping({ modifiedVelocity: "gated", decoherence: reset(0.12) }),
  },
);
const { exact, ...variants } = results;

printSideBySide("Fig. 2: population of the upper adiabatic state", results, [UPPER], 4);
printSideBySide("Fig. 2: its mean squared amplitude", variants, ["amplitude.adiabatic.1"], 4);
printSideBySide("Fig. 3: forbidden hops so far, per trajectory", variants, ["frustratedHops"], 12);
printSideBySide(
  "Fig. 4: share of trajectories by their squared upper amplitude at 67.7 fs",
  { d: variants.d.tables["amplitudes.0"] },
  ["fraction.adiabatic.1"],
);
printRows(
  `Errors against exact (itself within ${exact.diagnostics.errorEstimate.toExponential(0)}), and the inconsistency after 100 fs`,
  ["variant", "upper rms", "largest", "S2 rms", "largest", "noise", "inconsistency", "forbidden hops / fs"],
  Object.entries(variants).map(([label, result]) => {
    const [upper, diabatic] = [UPPER, S2].map((name) => errorAgainst(result, exact, [name]));
    const late = result.series["inconsistency.adiabatic.1"].mean.filter((_, point) => result.axis.values[point] > 100);
    const errors = [upper.rms, upper.largest, diabatic.rms, diabatic.largest, Math.max(upper.noise, diabatic.noise)];
    return [label, ...errors, mean(late), result.series.frustratedHops.mean.at(-1) / END];
  }),
);
