// Bonella et al. 2009: three spin-boson sets by the Liouville methods and Ehrenfest, beside path-sum reference values.
// Usage: node bonella2009-spin-boson.mjs [TRAJECTORIES]. tbsh and ildm warn of noise at late times, as they should.
import { readFileSync } from "node:fs";
import { errorAgainst, printRows, printSideBySide, runVariants, trajectoryCount } from "./compare.mjs";

const trajectories = trajectoryCount(20_000);
const { sets } = JSON.parse(readFileSync(new URL("spin-boson-reference.json", import.meta.url), "utf8"));

const POPULATION = ["population.diabatic.0"];
const COHERENCE = ["coherence.0.1.re", "coherence.0.1.im"];
const METHODS = {
  ehrenfest: { method: "ehrenfest" },
  tbsh: { method: { name: "tbsh", filter: 500 } },
  ildm: { method: { name: "ildm", segment: 0.5 } },
  pbme: { method: "pbme" },
  fbts: { method: "fbts" },
  jfbts: { method: { name: "jfbts", jumps: 2 } },
};

/**
 * The outputs, one a time unit, up to `end`.
 * @param {import("liouville").Table} table
 * @param {number} end
 */
function upTo({ axis, series }, end) {
  const cut = (values) => values.slice(0, end + 1);
  const entries = Object.entries(series).map(([name, { mean, stderr }]) => [
    name,
    { mean: cut(mean), stderr: cut(stderr) },
  ]);
  return { axis: { ...axis, values: cut(axis.values) }, series: Object.fromEntries(entries) };
}

for (const [set, { bias, tunneling, kondo, beta, reference }] of Object.entries(sets)) {
  console.log(`Set ${set}: bias ${bias}, tunneling ${tunneling}, kondo ${kondo}, beta ${beta}\n`);
  const results = await runVariants(
    {
      model: { name: "spin-boson", bias, tunneling, bath: { kondo } },
      initial: { nuclei: { kind: "wigner", beta } },
      time: { end: 10, points: 11, step: 0.05 },
      trajectories,
    },
    METHODS,
  );
  const series = Object.fromEntries(Object.entries(reference).map(([name, mean]) => [name, { mean }]));
  const exact = { axis: results.ehrenfest.axis, series };
  for (const name of [...POPULATION, ...COHERENCE]) printSideBySide(name, { exact, ...results }, [name]);
  printRows(
    "Largest errors, and the largest standard error",
    ["method", ...[4, 10].flatMap((end) => [`population to ${end}`, "coherence", "noise"]), "noise from"],
    Object.entries(results).map(([label, result]) => [
      label,
      ...[4, 10].flatMap((end) => {
        const errors = [POPULATION, COHERENCE].map((names) => errorAgainst(upTo(result, end), exact, names));
        return [...errors.map(({ largest }) => largest), Math.max(...errors.map(({ noise }) => noise))];
      }),
      String(result.diagnostics.noiseFrom ?? "-"),
    ]),
  );
}
