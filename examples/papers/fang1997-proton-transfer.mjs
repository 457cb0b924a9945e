// Fang and Hammes-Schiffer 1997, Figs. 2-4 and 6: surface hopping in two models of proton transfer, beside the exact answer.
// Usage: node fang1997-proton-transfer.mjs [TRAJECTORIES]
import { errorAgainst, mean, printRows, printSideBySide, runVariants, trajectoryCount } from "./compare.mjs";

const trajectories = trajectoryCount(10_000);
const perState = (prefix, states = 4) => Array.from({ length: states }, (_, state) => `${prefix}.adiabatic.${state}`);

// The paper reverses the momentum at a forbidden hop.
const METHODS = {
  exact: { method: "exact" },
  reverse: { method: { name: "fssh", frustrated: "reverse" } },
  keep: { method: { name: "fssh", frustrated: "keep" } },
};
const doubleProton = (momentum) => ({
  model: "double-proton",
  initial: { nuclei: { momentum } },
  time: { end: 10_000, points: 41, step: 4 },
});
const FIGURES = {
  "Fig. 2, double-proton at momentum 40": {
    ...doubleProton(40),
    densities: { times: [3000], positions: { from: -0.3, to: 0.6, points: 37 } },
  },
  "Fig. 3, double-proton at momentum 30": doubleProton(30),
  "Fig. 6, pcet": { model: "pcet", time: { end: 5000, points: 41, step: 2 } },
};

/** The weight, centre and width of one state's density. */
function shapeOf({ axis: { values }, series }, name) {
  const moment = (power) => mean(series[name].mean.map((density, bin) => density * values[bin] ** power));
  const center = moment(1) / moment(0);
  const weight = moment(0) * values.length * (values[1] - values[0]);
  return [weight, center, Math.sqrt(moment(2) / moment(0) - center ** 2)];
}

function printDensities(tables) {
  const names = perState("density", 3);
  printSideBySide("Fig. 4: density on each state at time 3000, per bohr", tables, names);
  printRows(
    "Fig. 4: the shapes, in bohr",
    ["state", "method", "weight", "centre", "width"],
    names.flatMap((name, state) =>
      Object.entries(tables).map(([label, table]) => [String(state), label, ...shapeOf(table, name)]),
    ),
  );
}

const errors = [];
for (const [figure, job] of Object.entries(FIGURES)) {
  const { exact, ...variants } = await runVariants({ ...job, trajectories }, METHODS);
  const { reverse } = variants;
  printSideBySide(`${figure}: population of each state`, { exact, fssh: reverse }, perState("population"), 2);
  if (job.densities) printDensities({ exact: exact.tables["density.0"], fssh: reverse.tables["density.0"] });
  for (const [label, result] of Object.entries(variants)) {
    const { largest, last, noise } = errorAgainst(result, exact, perState("population"));
    const amplitudes = errorAgainst(result, exact, perState("amplitude"), perState("population"));
    errors.push([figure, label, largest, last, noise, amplitudes.largest]);
  }
}
printRows(
  "Largest errors against exact, over the four states",
  ["run", "frustrated", "at any time", "at the end", "noise", "of squared amplitudes"],
  errors,
);
