import { LIMITS } from "../job/limits.js";
import { type Operation, operate } from "./operations.js";

/** A node of a `Graph`, by its index. Equal subexpressions have equal indices. */
export type Term = number;

export type Node =
  | { kind: "coordinate" }
  | { kind: "constant"; value: number }
  | { kind: "operation"; operation: Operation; operands: Term[] };

/** What is wrong with a formula; the caller knows where it stands. */
export class FormulaError extends Error {}

/** The formulas of one model. The coordinates come first, and every node follows its operands. */
export class Graph {
  readonly nodes: Node[];
  private readonly known: Map<string, Term> = new Map();

  constructor(readonly coordinates: number) {
    this.nodes = Array.from({ length: coordinates }, () => ({ kind: "coordinate" }));
  }

  constant(value: number): Term {
    return this.share(String(value), { kind: "constant", value });
  }

  /** The value of a term that depends on no coordinate. */
  constantValue(term: Term): number | undefined {
    const node = this.nodes[term];
    return node.kind === "constant" ? node.value : undefined;
  }

  apply(operation: Operation, ...operands: Term[]): Term {
    const values = operands.map((operand) => this.constantValue(operand));
    if (values.every((value) => value !== undefined))
      return this.constant(operate(operation, values[0], values[1], values[2]));
    return this.simplify(operation, operands, values) ?? this.node(operation, operands);
  }

  times(factor: number, term: Term): Term {
    return this.apply("multiply", this.constant(factor), term);
  }

  /** Every node's value at one geometry. */
  evaluate(positions: ArrayLike<number>): Float64Array {
    const values = new Float64Array(this.nodes.length);
    for (const [term, node] of this.nodes.entries()) {
      if (node.kind !== "operation") {
        values[term] = node.kind === "constant" ? node.value : positions[term];
      } else {
        const [a, b = a, c = a] = node.operands;
        values[term] = operate(node.operation, values[a], values[b], values[c]);
      }
    }
    return values;
  }

  /** The terms that `roots` are made of, themselves included, in the order of evaluation. */
  reachable(roots: Iterable<Term>): Term[] {
    const found = new Set(roots);
    for (const term of found) {
      const node = this.nodes[term];
      if (node.kind === "operation") for (const operand of node.operands) found.add(operand);
    }
    return [...found].sort((a, b) => a - b);
  }

  private node(operation: Operation, operands: Term[]): Term {
    if (operation === "add" || operation === "multiply") operands.sort((a, b) => a - b);
    return this.share(`${operation} ${operands}`, { kind: "operation", operation, operands });
  }

  private share(key: string, node: Node): Term {
    const known = this.known.get(key);
    if (known !== undefined) return known;
    if (this.nodes.length >= LIMITS.formulaOperations) {
      throw new FormulaError(
        `the formulas and their derivatives pass the limit of ${LIMITS.formulaOperations} operations`,
      );
    }
    this.known.set(key, this.nodes.length);
    return this.nodes.push(node) - 1;
  }

  private simplify(operation: Operation, [a, b, c]: Term[], [first, second]: (number | undefined)[]): Term | undefined {
    switch (operation) {
      case "add":
        if (a === b) return this.times(2, a);
        return first === 0 ? b : second === 0 ? a : undefined;
      case "subtract":
        return second === 0 ? a : first === 0 ? this.times(-1, b) : undefined;
      case "multiply":
        return this.gatherFactors(a, b);
      case "divide":
        return first === 0 ? a : second === undefined ? undefined : this.times(1 / second, a);
      case "power":
        return second === undefined ? undefined : this.raise(a, second);
      case "choose":
        if (first === undefined || Number.isNaN(first)) return b === c ? b : undefined;
        return first === 0 ? c : b;
      default:
        return undefined;
    }
  }

  /** A term as a constant factor and the rest, if there is a rest. */
  private split(term: Term): [number, Term?] {
    const node = this.nodes[term];
    if (node.kind === "constant") return [node.value];
    if (node.kind === "coordinate" || node.operation !== "multiply") return [1, term];
    const [a, b] = node.operands;
    const factor = this.constantValue(a) ?? this.constantValue(b);
    return factor === undefined ? [1, term] : [factor, this.constantValue(a) === undefined ? a : b];
  }

  /** Moves constant factors outward, where they merge, and where products that differ only in them are shared. */
  private gatherFactors(a: Term, b: Term): Term {
    const [[first, left], [second, right]] = [this.split(a), this.split(b)];
    const factor = first * second;
    const rest = left === undefined || right === undefined ? (left ?? right) : this.node("multiply", [left, right]);
    if (factor === 0 || rest === undefined) return this.constant(factor);
    return factor === 1 ? rest : this.node("multiply", [this.constant(factor), rest]);
  }

  /** Whole powers become products, which are many times faster than a general power. */
  private raise(base: Term, exponent: number): Term | undefined {
    if (exponent === 0.5) return this.apply("sqrt", base);
    if (!Number.isInteger(exponent) || Math.abs(exponent) > 64) return undefined;
    if (exponent < 0)
      return this.apply("divide", this.constant(1), this.apply("power", base, this.constant(-exponent)));
    if (exponent === 0) return this.constant(1);
    const half = this.apply("power", base, this.constant(exponent >> 1));
    const square = this.apply("multiply", half, half);
    return exponent % 2 === 0 ? square : this.apply("multiply", square, base);
  }
}
