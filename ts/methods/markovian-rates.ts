// The strong-decoherence limit of the virtual wavepacket: Stolyarov, White and Mozyrsky 2020, Eqs. 46-52.
import { Graph, type Term } from "../formula/graph.js";
import { parseFormula } from "../formula/parse.js";
import { check } from "../job/check.js";
import { JobError } from "../job/errors.js";
import { fields, quantity, unitOf } from "../job/fields.js";
import { atomic, type Quantity } from "../job/units.js";

/** Two adiabatic states at one geometry. Each quantity is a number in atomic units, or a string with its unit. */
export type Transition = {
  /** The upper energy less the lower. */
  gap: Quantity;
  /** The velocity times the coupling vector, as an energy: ħ v·A. */
  coupling: Quantity;
  /** The length of the change of momentum in a hop. */
  momentumJump: Quantity;
  mass: Quantity;
  /** The unit of time of the answer, such as `"fs"`; atomic by default. */
  timeUnit?: string;
} & (
  | { /** Of nuclei in equilibrium; a plain number is kT. */ temperature: Quantity; width?: undefined }
  | { /** Of the packets: √2 standard deviations of position. */ width: Quantity; temperature?: undefined }
);

export interface MarkovianRates {
  /** From the lower state to the upper, per unit of time. */
  upward: number;
  downward: number;
  /** The rates hold where this is short beside their inverses and the motion of the nuclei. */
  decoherenceTime: number;
}

/** Eq. 50, for `markovianRates` and for the kernel, which gives these inputs in this order. */
export function rateFormula(): { graph: Graph; rate: Term } {
  const inputs = ["coupling", "released", "recoil", "time"];
  const graph = new Graph(inputs.length);
  const names = new Map(inputs.map((name, term) => [name, term])).set("pi", graph.constant(Math.PI));
  const rate = parseFormula("sqrt(pi) * time * coupling^2 * exp(-((released - recoil) * time / 2)^2)", graph, names);
  return { graph, rate };
}

const schema = fields({
  gap: quantity("energy", "non-negative"),
  coupling: quantity("energy"),
  momentumJump: quantity("momentum", "positive"),
  mass: quantity("mass", "positive"),
  temperature: quantity("temperature", "positive").optional(),
  width: quantity("length", "positive").optional(),
  timeUnit: unitOf("time").optional(),
});

function widthOf({ temperature, width, mass }: { temperature?: Quantity; width?: Quantity; mass: Quantity }): number {
  if (width === undefined) {
    if (temperature === undefined) throw new JobError(["temperature"], "is missing; give temperature or width");
    return 1 / Math.sqrt(2 * atomic(mass) * atomic(temperature));
  }
  if (temperature !== undefined) throw new JobError(["width"], "give temperature or width, not both");
  return atomic(width);
}

/**
 * The rates between two adiabatic states when the nuclei decohere fast. At a temperature they obey detailed balance.
 *
 * Throws a `JobError`, which names the field, for bad input.
 */
export function markovianRates(transition: Transition): MarkovianRates {
  const given = check(schema, transition);
  const [gap, coupling, jump, mass] = [given.gap, given.coupling, given.momentumJump, given.mass].map(atomic);
  const unit = atomic(`1 ${given.timeUnit ?? ""}`);
  const time = (2 * mass * widthOf(given)) / jump;
  const recoil = jump ** 2 / (2 * mass);
  const { graph, rate } = rateFormula();
  const [upward, downward] = [-gap, gap].map(
    (released) => unit * graph.evaluate([coupling, released, recoil, time])[rate],
  );
  const rates = { upward, downward, decoherenceTime: time / unit };
  if (!Object.values(rates).every(Number.isFinite))
    throw new JobError([], "these quantities give rates beyond the range of numbers; check their units");
  return rates;
}
