// Figures 1b and 2b of Hsieh and Kapral 2013: C_LL(t) of both quartic sets. The paper plots twice these values.
import { printRows, runVariants, trajectoryCount } from "./compare.mjs";

const trajectories = trajectoryCount(100_000);

const SETS = {
  "First set": { model: {}, end: 20 },
  "Second set": { model: { quartic: 0.8, barrierFrequency: 0.6, coupling: 0.3, tunneling: 0.1 }, end: 40 },
};
const METHODS = {
  fbts: { method: "fbts" },
  tbsh: { method: "tbsh" },
  "tbsh, filter 3": { method: { name: "tbsh", filter: 3 } },
};

for (const [title, { model, end }] of Object.entries(SETS)) {
  const time = { end, step: 0.05, points: 21 };
  const job = { task: "correlation", model: { name: "quartic-oscillator", ...model }, time, trajectories };
  const results = Object.values(await runVariants(job, METHODS));
  const cell = ({ axis, series, diagnostics }, point) => {
    const { mean, stderr } = series["correlation.re"];
    return axis.values[point] >= diagnostics.noiseFrom
      ? "noise"
      : `${mean[point].toFixed(3)} ± ${stderr[point].toFixed(3)}`;
  };
  const rows = results[0].axis.values.map((at, point) => [String(at), ...results.map((result) => cell(result, point))]);
  printRows(`${title}: the real part of C_LL`, ["time", ...Object.keys(METHODS)], rows);
}
