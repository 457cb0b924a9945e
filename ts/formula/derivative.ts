import type { Graph, Term } from "./graph.js";
import type { Operation } from "./operations.js";

/** The derivative of `result = operation(a, b)` by its first operand. */
function outerDerivative(graph: Graph, operation: Operation, result: Term, a: Term, b: Term): Term {
  const one = graph.constant(1);
  const square = (term: Term): Term => graph.apply("multiply", term, term);
  const inverse = (term: Term): Term => graph.apply("divide", one, term);
  const arcSine = (): Term => inverse(graph.apply("sqrt", graph.apply("subtract", one, square(a))));
  const bell = (): Term => graph.times(2 / Math.sqrt(Math.PI), graph.apply("exp", graph.times(-1, square(a))));
  const rules: Record<Operation, () => Term> = {
    add: () => one,
    subtract: () => one,
    multiply: () => b,
    divide: () => inverse(b),
    power: () => graph.apply("multiply", b, graph.apply("power", a, graph.apply("subtract", b, one))),
    less: () => graph.constant(0),
    choose: () => graph.constant(0),
    sign: () => graph.constant(0),
    abs: () => graph.apply("sign", a),
    sqrt: () => graph.apply("divide", graph.constant(0.5), result),
    exp: () => result,
    log: () => inverse(a),
    sin: () => graph.apply("cos", a),
    cos: () => graph.times(-1, graph.apply("sin", a)),
    tan: () => graph.apply("add", one, square(result)),
    asin: arcSine,
    acos: () => graph.times(-1, arcSine()),
    atan: () => inverse(graph.apply("add", one, square(a))),
    sinh: () => graph.apply("cosh", a),
    cosh: () => graph.apply("sinh", a),
    tanh: () => graph.apply("subtract", one, square(result)),
    erf: bell,
    erfc: () => graph.times(-1, bell()),
  };
  return rules[operation]();
}

function chainRule(graph: Graph, operation: Operation, result: Term, [a, b]: Term[], [da, db, dc]: Term[]): Term {
  const zero = graph.constant(0);
  const viaFirst = da === zero ? zero : graph.apply("multiply", outerDerivative(graph, operation, result, a, b), da);
  switch (operation) {
    case "add":
    case "subtract":
      return graph.apply(operation, da, db);
    case "multiply":
      return graph.apply("add", viaFirst, graph.apply("multiply", a, db));
    case "divide": {
      // Far out on a sigmoid the divisor and its slope overflow, while the quotient and its slope are simply 0.
      const vanishes = graph.apply("less", graph.apply("abs", result), graph.constant(1e-200));
      const viaSecond = graph.apply("divide", graph.apply("multiply", result, db), b);
      return graph.apply("subtract", viaFirst, graph.apply("choose", vanishes, zero, viaSecond));
    }
    case "power":
      return graph.apply(
        "add",
        viaFirst,
        graph.apply("multiply", graph.apply("multiply", result, graph.apply("log", a)), db),
      );
    // Choosing among derivatives, not weighting them, keeps a NaN of the unused branch out.
    case "choose":
      return graph.apply("choose", a, db, dc);
    default:
      return viaFirst;
  }
}

/** The derivative along one coordinate of each of `terms` that depends on it; `terms` is from `Graph.reachable`. */
export function differentiate(graph: Graph, terms: readonly Term[], coordinate: number): Map<Term, Term> {
  const zero = graph.constant(0);
  const slopes = new Map([[coordinate, graph.constant(1)]]);
  for (const term of terms) {
    const node = graph.nodes[term];
    if (node.kind !== "operation" || !node.operands.some((operand) => slopes.has(operand))) continue;
    const inner = node.operands.map((operand) => slopes.get(operand) ?? zero);
    const slope = chainRule(graph, node.operation, term, node.operands, inner);
    if (slope !== zero) slopes.set(term, slope);
  }
  return slopes;
}
