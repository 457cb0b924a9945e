// Formulas of series, whose names hold dots.
import { Graph } from "../formula/graph.js";
import { parseFormula } from "../formula/parse.js";
import type { Series } from "../job/result.js";

const NAME = /(?<![\w.])[A-Za-z_]\w*(?:\.\w+)*(?![\w.]|\s*\()/g;

export interface Formula {
  names: string[];
  /** From a value for each of `names`. */
  evaluate(values: number[]): number;
}

export function formulaOf(text: string): Formula {
  const names = [...new Set(text.match(NAME))].filter((name) => name !== "pi");
  const graph = new Graph(names.length);
  const terms = new Map([...names.map((_, term) => [`v${term}`, term] as const), ["pi", graph.constant(Math.PI)]]);
  const plain = text.replace(NAME, (name) => (name === "pi" ? name : `v${names.indexOf(name)}`));
  const root = parseFormula(plain, graph, terms);
  return { names, evaluate: (values) => graph.evaluate(values)[root] };
}

/** The series of one run are correlated in an unknown way, so their errors add as they are: an upper bound. */
export function applied(text: string, count: number, seriesNamed: (name: string) => Series): Series {
  const { names, evaluate } = formulaOf(text);
  const inputs = names.map(seriesNamed);
  const points = Array.from({ length: count }, (_, point) => {
    const values = inputs.map(({ mean }) => mean[point]);
    const effects = inputs.map(({ stderr }, input) => {
      const nudged = (share: number): number => evaluate(values.with(input, values[input] + share * stderr[point]));
      return stderr[point] > 0 ? Math.abs(nudged(1e-3) - nudged(-1e-3)) / 2e-3 : 0;
    });
    return [evaluate(values), effects.reduce((sum, effect) => sum + effect, 0)];
  });
  return { mean: points.map(([mean]) => mean), stderr: points.map(([, stderr]) => stderr) };
}
