// Generated from crates/core by `npm run build:types`.
import type { Tape } from "./tape.js";

/**
 * Adiabatic states count from the lowest.
 */
export type Basis = "diabatic" | "adiabatic";

/**
 * A schedule for branching has no snapshots.
 */
export type BranchingOptions = {
  /**
   * Of the summed distances between the states' mean positions.
   */
  threshold: number;
  weightCutoff: number;
  /**
   * Of one trajectory.
   */
  maxBranches: number;
  masses: Array<number>;
  equation: Equation;
};

export type Damps = "amplitudes" | "populations";

export type Decoherence =
  | { name: "none" }
  | { name: "reset"; threshold: number }
  | { name: "energy-based"; constant: number; damps: Damps }
  | { name: "augmented"; masses: Array<number> };

/**
 * The form of the quantum-classical Liouville equation.
 */
export type Equation = "kapral" | "ando";

export type Frustrated = "keep" | "reverse";

export type FsshOptions = {
  frustrated: Frustrated;
  modifiedVelocity: ModifiedVelocity;
  decoherence: Decoherence;
  representation: Basis;
  /**
   * Every hop succeeds, and leaves the momentum alone.
   */
  keepMomentum?: boolean;
};

/**
 * A trajectory stands for `w (z y* - offset)`, where `z` is its first vector and `y` its last. The nuclei feel the mean
 * of the vectors' `<z|h|z>`, less `zeroPoint` times the trace of h. Left out, that makes h traceless.
 */
export type MappingOptions = {
  /**
   * Of four, the first two move the nuclei, and the others are `z` and `y`.
   */
  vectors: 1 | 2 | 4;
  offset: number;
  zeroPoint?: number;
  /**
   * How many restarts the schedule has.
   */
  jumps: number;
};

export type MarkovianOptions = {
  /**
   * Eq. 50, of the coupling, the energy released, the recoil energy and the decoherence time.
   */
  rate: Tape;
  /**
   * Where it leaves the value.
   */
  slot: number;
  packets: PacketSize;
};

/**
 * Variants without options have braces, since serde lets a unit variant take any field.
 */
export type MethodSpec =
  | {
      name: "adiabatic";
      /**
       * Whether a sample ends in a key, from which the surface is drawn. A start on one surface needs none.
       */
      keyed: boolean;
    }
  | ({ name: "branching" } & BranchingOptions)
  | { name: "ehrenfest" }
  | ({ name: "fssh" } & FsshOptions)
  | { name: "landau-zener" }
  | ({ name: "mapping" } & MappingOptions)
  | { name: "sqc" }
  | ({ name: "tbsh" } & TbshOptions)
  | { name: "ildm" }
  | { name: "mash" }
  | ({ name: "markovian-hopping" } & MarkovianOptions)
  | ({ name: "virtual-wavepacket" } & VirtualWavepacketOptions);

export type ModifiedVelocity = "none" | "geometric" | "gated";

export type PacketSize = { width: number } | { temperature: number };

export type Phase = "active" | "printed";

export type TbshOptions = {
  /**
   * The most by which hops may raise the size of a weight.
   */
  filter?: number;
};

export type VirtualWavepacketOptions = { masseyThreshold: number; terms: number; phase: Phase };
