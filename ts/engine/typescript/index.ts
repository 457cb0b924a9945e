// The pure-TypeScript engine: one trajectory at a time, by the same algorithms as the Rust kernel.
import { JobError } from "../../job/errors.js";
import type { Engine, EnsembleSpec, TrajectoryKernel } from "../engine.js";
import { PotentialFault, type PotentialSpec } from "../potential.js";
import { Adiabatic } from "./adiabatic.js";
import { Anharmonic } from "./anharmonic.js";
import { Boltzmann } from "./boltzmann.js";
import { Ehrenfest } from "./ehrenfest.js";
import { Ensemble } from "./ensemble.js";
import { AdiabaticFssh } from "./fssh/adiabatic.js";
import { DiabaticFssh } from "./fssh/diabatic.js";
import { symmetricEigen } from "./jacobi.js";
import { Mapping } from "./mapping.js";
import type { Potential } from "./potential.js";
import type { Propagator } from "./propagator.js";
import { phaseIntegrals } from "./rates/integrals.js";
import { SplineProgram } from "./spline.js";
import { TapeProgram } from "./tape.js";
import { Tbsh } from "./tbsh.js";
import { Vibronic } from "./vibronic.js";

function buildPotential(spec: PotentialSpec): Potential {
  if (spec.kind === "vibronic") return new Vibronic(spec);
  if (spec.kind === "cluster")
    throw new JobError(["model"], 'the "ts" engine lacks the model "nanocluster"; use the "wasm" engine');
  return new Anharmonic(
    spec,
    spec.kind === "tabulated" ? new SplineProgram(spec.program) : new TapeProgram(spec.program, spec.masses.length),
  );
}

function lacking(method: string): JobError {
  return new JobError(["method"], `the "ts" engine lacks the method "${method}"; use the "wasm" engine`);
}

function buildPropagator(potential: Potential, spec: EnsembleSpec): Propagator {
  const { method } = spec;
  switch (method.name) {
    case "adiabatic":
      return new Adiabatic(potential, spec, method.keyed);
    case "ehrenfest":
      return new Ehrenfest(potential, spec);
    case "fssh":
      if (method.decoherence.name === "augmented") throw lacking("fssh with augmented decoherence");
      if (method.keepMomentum) throw lacking("fssh with rescale: none");
      return new (method.representation === "diabatic" ? DiabaticFssh : AdiabaticFssh)(potential, spec, method);
    case "mapping":
      if (method.jumps > 0) throw lacking("jfbts");
      if (method.vectors === 4) throw lacking("spin-pldm");
      return new Mapping(potential, spec, method);
    case "tbsh":
      return new Tbsh(potential, spec, method);
    default:
      throw lacking(method.name);
  }
}

function trajectories(spec: EnsembleSpec): TrajectoryKernel {
  if (spec.schedule.kind === "dynamics" && spec.schedule.drive)
    throw new JobError([], 'the "ts" engine lacks pulses and quantised modes; use the "wasm" engine');
  const potential = buildPotential(spec.potential);
  return new Ensemble(potential, buildPropagator(potential, spec), spec);
}

function scan(spec: PotentialSpec, geometry: number[], coordinate: number, positions: number[]): Float64Array {
  const potential = buildPotential(spec);
  const { states: n, values, rows, columns } = potential.hamiltonian;
  const point = new Float64Array(2 * geometry.length);
  point.set(geometry);
  const table = new Float64Array(positions.length * 2 * n * n);
  for (const [index, position] of positions.entries()) {
    point[coordinate] = position;
    try {
      potential.place(point);
    } catch (error) {
      // A scan shows what is not finite, and its caller decides whether that is an error.
      if (!(error instanceof PotentialFault)) throw error;
    }
    const matrices = table.subarray(index * 2 * n * n);
    matrices.set(values);
    for (let i = 0; i < n; i++) matrices[i * n + i] += potential.scalarEnergy();
    for (const [element, slope] of potential.slopes(coordinate).entries()) {
      matrices[(n + rows[element]) * n + columns[element]] = slope;
      matrices[(n + columns[element]) * n + rows[element]] = slope;
    }
  }
  return table;
}

export const typescriptEngine: Engine = {
  trajectories,
  scan,
  symmetricEigen,
  phaseIntegrals,
  boltzmann: ({ potential, factor }) => new Boltzmann(buildPotential(potential), factor),
  stationary() {
    throw lacking("exact");
  },
  numberBasis() {
    throw lacking("exact");
  },
  wavepacket() {
    throw lacking("exact");
  },
  hierarchy() {
    throw lacking("exact");
  },
  master({ theory }) {
    throw lacking(theory);
  },
  mps() {
    throw lacking("exact");
  },
  packets() {
    throw lacking("gaussian-packets");
  },
};
