import type { Operation } from "../workers/operation.js";
import { sumEigenstates } from "./eigenstates/converge.js";
import { solveExact } from "./grid/solve.js";
import { solveLevel } from "./hierarchy/level.js";
import { solveMaster } from "./master/converge.js";
import { propagateMps } from "./mps/propagate.js";
import { propagateNumberBasis } from "./number-basis/propagate.js";
import { solvePackets } from "./packets/solve.js";
import { solveRates } from "./rates/solve.js";
import { solveStationary } from "./stationary/solve.js";
import { recordBlock, tallyChunk } from "./trajectories/operations.js";
import { probeStep } from "./trajectories/step-probe.js";

/** All that a solver can ask of a worker. */
export const OPERATIONS: readonly Operation[] = [
  tallyChunk,
  recordBlock,
  probeStep,
  solveStationary,
  propagateNumberBasis,
  sumEigenstates,
  solveExact,
  solveLevel,
  propagateMps,
  solvePackets,
  solveRates,
  solveMaster,
];
