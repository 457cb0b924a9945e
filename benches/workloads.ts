// Every workload takes 500 steps, with an output every tenth, and moves every mode of its baths.
import type { Job } from "liouville";

type Dynamics = Extract<Job, { task?: "dynamics" }>;
type Method = Dynamics["method"];

export function timeline(step: number): { end: number; step: number; points: number } {
  return { end: 500 * step, step, points: 51 };
}

export function spinBoson(method: Method, modes = 100): Dynamics {
  return {
    model: {
      name: "spin-boson",
      bias: 0.5,
      tunneling: 0.5,
      bath: { density: "debye", reorganization: 0.2, cutoff: 0.1, maxFrequency: 5, modes },
    },
    method,
    initial: { nuclei: { kind: "boltzmann", beta: 1 } },
    time: timeline(0.01),
    compressBaths: false,
  };
}

export function fmo(method: Method): Dynamics {
  // The step is 0.48 fs.
  const initial = { nuclei: { kind: "boltzmann", temperature: "300 K" } } as const;
  return { model: "fmo", method, initial, time: timeline(20), compressBaths: false };
}

const TYPED_IN: Dynamics["model"] = {
  name: "custom",
  coordinates: { x: { mass: 2000 } },
  constants: { A: 0.01, B: 1.6 },
  potential: [
    ["A * sign(x) * (1 - exp(-B * abs(x)))", "0.005 * exp(-x^2)"],
    ["0.005 * exp(-x^2)", "-A * sign(x) * (1 - exp(-B * abs(x)))"],
  ],
};

export function tully(model: "tully-1" | "custom" = "tully-1"): Dynamics {
  return {
    model: model === "custom" ? TYPED_IN : model,
    method: "fssh",
    initial: { state: 0, basis: "diabatic", nuclei: { kind: "point", position: -5, momentum: 20 } },
    time: timeline(2),
  };
}

/** QC Lab reports no adiabatic populations either. */
export function holstein(sites: number): Dynamics {
  const initial = { nuclei: { kind: "boltzmann", beta: 1 } } as const;
  return {
    model: { name: "holstein", sites },
    method: "ehrenfest",
    initial,
    time: timeline(0.01),
    adiabaticPopulations: false,
  };
}
