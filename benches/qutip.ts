// The hierarchy beside QuTiP's HEOM solver, at equal error in the populations.
import type { Job } from "liouville";
import { pythonEnvironment } from "../scripts/python.mjs";
import { PythonScript } from "./python.js";
import { against, figure, heading, row } from "./report.js";
import { onOneCore } from "./timing.js";

interface Timing {
  seconds: number;
  populations: number[][];
}

/** In QuTiP's terms: diagonal operators, each with `J = 2 reorganization cutoff w / (w^2 + cutoff^2)`. */
interface System {
  name: string;
  model: object;
  hamiltonian: number[][];
  operators: number[][];
  reorganization: number;
  cutoff: number;
  temperature: number;
  end: number;
  /** Ours. A tighter one for FMO would keep QuTiP busy for minutes. */
  tolerance: number;
  /** Numbers of Padé poles and depths to try, by rising cost. */
  settings: [poles: number, depth: number][];
}

const POINTS = 41;

/** Adolphs and Renger 2006, in units of 100 cm-1 and from the lowest site. */
// biome-ignore-start lint/suspicious/noApproximativeNumericConstant: these are measured couplings
const SITES = [
  [2, -0.877, 0.055, -0.059, 0.067, -0.137, -0.099],
  [-0.877, 3.2, 0.308, 0.082, 0.007, 0.118, 0.043],
  [0.055, 0.308, 0, -0.535, -0.022, -0.096, 0.06],
  [-0.059, 0.082, -0.535, 1.1, -0.707, -0.17, -0.633],
  [0.067, 0.007, -0.022, -0.707, 2.7, 0.811, -0.013],
  [-0.137, 0.118, -0.096, -0.17, 0.811, 4.2, 0.397],
  [-0.099, 0.043, 0.06, -0.633, -0.013, 0.397, 2.3],
];
// biome-ignore-end lint/suspicious/noApproximativeNumericConstant: the table ends

const SYSTEMS: System[] = [
  {
    name: "FMO at 300 K, 1 ps",
    model: {
      name: "fmo",
      hamiltonian: SITES,
      bath: { density: "debye", reorganization: 0.35, cutoff: 1.0614, maxFrequency: 30 },
    },
    hamiltonian: SITES,
    operators: SITES.map((_, site) => SITES.map((_, state) => Number(state === site))),
    ...{ reorganization: 0.35, cutoff: 1.0614, temperature: 2.085, end: 18.84, tolerance: 5e-3 },
    settings: [
      [0, 4],
      [1, 3],
      [1, 4],
    ],
  },
  {
    name: "spin-boson, Debye, β = 5",
    model: { name: "spin-boson", bias: 0.5, tunneling: 1, bath: { density: "debye", reorganization: 1, cutoff: 2 } },
    hamiltonian: [
      [0.5, -1],
      [-1, -0.5],
    ],
    operators: [[1, -1]],
    ...{ reorganization: 0.25, cutoff: 2, temperature: 0.2, end: 30, tolerance: 1e-3 },
    settings: [
      [2, 4],
      [3, 4],
      [3, 5],
      [4, 5],
      [4, 6],
      [5, 6],
      [6, 7],
    ],
  },
];

async function ours({ model, hamiltonian, temperature, end }: System, tolerance: number): Promise<Timing> {
  const job = {
    model,
    method: { name: "exact", bath: "continuum", tolerance },
    initial: { nuclei: { kind: "wigner", beta: 1 / temperature } },
    time: { end, points: POINTS },
  } as Job;
  const { seconds, result } = await onOneCore(job);
  const populations = hamiltonian.map((_, state) => result.series[`population.diabatic.${state}`].mean);
  return { seconds, populations };
}

export async function besideQutip(): Promise<void> {
  const qutip = new PythonScript<Timing>(pythonEnvironment(["qutip==5.2.2"]), "time_qutip.py");
  const columns = ["job", "error", "seconds", "QuTiP's poles, depth", "its error", "its seconds", "ratio"];
  heading("The hierarchy with its error estimate, beside one run of QuTiP that is as close", columns);
  for (const system of SYSTEMS) {
    const [reference, own] = [await ours(system, system.tolerance / 5), await ours(system, system.tolerance)];
    const errorOf = ({ populations }: Timing): number =>
      Math.max(
        ...populations.flatMap((values, i) => values.map((p, at) => Math.abs(p - reference.populations[i][at]))),
      );
    for (const [index, [poles, depth]] of system.settings.entries()) {
      const theirs = await qutip.ask({ ...system, poles, depth, points: POINTS });
      if (errorOf(theirs) > errorOf(own) && index + 1 < system.settings.length) continue;
      const [ourCells, theirCells] = [own, theirs].map((timing) => [errorOf(timing), timing.seconds].map(figure));
      const ratio = against(theirs.seconds / own.seconds, "at least", 5);
      row([system.name, ...ourCells, `${poles}, ${depth}`, ...theirCells, ratio]);
      break;
    }
  }
  qutip.end();
}
