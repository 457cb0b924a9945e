import { pythonEnvironment } from "../scripts/python.mjs";

/** Gives its Python. */
export function installQcLab(): string {
  return pythonEnvironment(["qclab==1.3.0", "numba"]);
}

export interface QcLabRun {
  nanoseconds: number;
  batch: number;
  /** Of diabatic state 0, at each output. */
  population: number[];
}
