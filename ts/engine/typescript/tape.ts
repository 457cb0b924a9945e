import { OPERATIONS, type Operation } from "../../formula/operations.js";
import type { Tape } from "../../formula/tape.js";
import type { Program } from "./anharmonic.js";

/** The commonest operations come first, and run without a call. */
const INLINE: Operation[] = ["multiply", "add", "subtract", "exp"];
const OPCODES: Operation[] = [...INLINE, ...(Object.keys(OPERATIONS) as Operation[])];
const FUNCTIONS: ((a: number, b: number, c: number) => number)[] = OPCODES.map((name) => OPERATIONS[name]);

export class TapeProgram implements Program {
  readonly slots: Float64Array;
  /** For each instruction: its opcode and three operands. */
  private readonly code: Int32Array;

  constructor({ constants, instructions }: Tape, coordinates: number) {
    this.slots = new Float64Array(coordinates + constants.length + instructions.length);
    this.slots.set(constants, coordinates);
    this.code = Int32Array.from(
      instructions.flatMap(({ operation, operands }) => [OPCODES.indexOf(operation), ...operands]),
    );
  }

  run(): void {
    const { slots, code } = this;
    for (let at = 0, result = slots.length - (code.length >> 2); at < code.length; at += 4, result++) {
      const a = slots[code[at + 1]];
      const b = slots[code[at + 2]];
      switch (code[at]) {
        case 0:
          slots[result] = a * b;
          break;
        case 1:
          slots[result] = a + b;
          break;
        case 2:
          slots[result] = a - b;
          break;
        case 3:
          slots[result] = Math.exp(a);
          break;
        default:
          slots[result] = FUNCTIONS[code[at]](a, b, slots[code[at + 3]]);
      }
    }
  }
}
