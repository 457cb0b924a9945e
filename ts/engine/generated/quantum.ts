// Generated from crates/core by `npm run build:types`.

/**
 * For each measurement of a kernel, the names of its values in their order, or of its rows of equal length.
 */
export type MeasuredNames = {
  observe: Array<string>;
  respond: Array<string>;
  channels: Array<string>;
  marginals: Array<string>;
  phaseSpace: Array<string>;
};

export type QuantumFailure =
  | { kind: "not-finite"; positions: Array<number> }
  | { kind: "grid-too-large" }
  | { kind: "too-rough"; position: number }
  | { kind: "diverged" };
