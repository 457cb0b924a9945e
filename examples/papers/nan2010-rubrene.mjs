// Nan, Zheng, Shi and Shuai 2010, Fig. 2a: the rate of hole transfer in rubrene against temperature, by three methods.
import { printRows, runVariants } from "./compare.mjs";

const temperatures = [5, 10, 20, 50, 100, 150, 200, 250, 300];
const methods = ["golden-rule", "ehrenfest", "marcus"];
const results = await runVariants(
  { task: "rate", model: "rubrene", temperatures: temperatures.map((kelvin) => `${kelvin} K`) },
  Object.fromEntries(methods.map((name) => [name, { method: { name, broadening: "20 cm-1" } }])),
);
const rows = temperatures.map((kelvin, point) => {
  const rates = methods.map((name) => results[name].series.rate.mean[point]);
  return [String(kelvin), ...rates.map((rate) => rate.toExponential(3)), rates[1] / rates[0]];
});
printRows("Rates in 1/s", ["temperature (K)", ...methods, "ehrenfest / golden-rule"], rows);
