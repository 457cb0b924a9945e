// Generated from crates/core by `npm run build:types`.

/**
 * The program's first slots hold the positions of the coordinates in `positions`, then the momenta of those in `momenta`.
 */
export type FormulaSpec = {
  positions: Array<number>;
  momenta: Array<number>;
  program: Tape;
  /**
   * Where the program leaves the value.
   */
  slot: number;
};

export type Instruction = { operation: Operation; operands: [number, number, number] };

/**
 * Adds the series `name`: a formula of the nuclei, times a weight. It is NaN where the formula is not finite.
 */
export type ObservableSpec = {
  name: string;
  formula: FormulaSpec;
  /**
   * The series that is the weight. Without it, the weight is the trace of the density matrix.
   */
  factor?: string;
};

/**
 * `ts/formula/operations.ts` defines the same operations for single numbers.
 */
export type Operation =
  | "add"
  | "subtract"
  | "multiply"
  | "divide"
  | "power"
  | "less"
  | "choose"
  | "abs"
  | "sign"
  | "sqrt"
  | "exp"
  | "log"
  | "sin"
  | "cos"
  | "tan"
  | "asin"
  | "acos"
  | "atan"
  | "sinh"
  | "cosh"
  | "tanh"
  | "erf"
  | "erfc";

/**
 * Straight-line code. Its slots hold the coordinates, then the constants, then the result of each instruction.
 */
export type Tape = { constants: Array<number>; instructions: Array<Instruction> };
