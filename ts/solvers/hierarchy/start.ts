// The electronic state from which the hierarchy starts.
import type { Engine } from "../../engine/engine.js";
import type { Complex } from "../../engine/hierarchy.js";
import type { Element, VibronicPotential } from "../../engine/potential.js";
import { brief } from "../../job/errors.js";
import { pureStates } from "../../problem/electronic-state.js";
import type { ProductStart } from "../../problem/problem.js";
import { coupledChannels } from "./baths.js";
import { modeLines } from "./spectrum.js";
import { densityOf, eigenOf } from "./system.js";

/** The diabatic matrix with the nuclei at their mean position, and one bath's force moved by `shift`. */
function matrixOf(potential: VibronicPotential, { phaseSpace }: ProductStart, moved = -1, shift = 0): Element[] {
  const pulls = coupledChannels(potential).flatMap(({ operator, modes }, index) => {
    const mean = modes.reduce((sum, { coordinate, coupling }) => sum + coupling * phaseSpace.mean[coordinate], 0);
    const force = mean + (index === moved ? shift : 0);
    return operator.map((element) => ({ ...element, value: force * element.value }));
  });
  return [...potential.constant, ...pulls];
}

/** The adiabatic states as rows, each with its largest component positive, or else with the sign of its row in `like`. */
function adiabaticStates(engine: Engine, matrix: Element[], states: number, like?: number[][]): number[][] {
  const { vectors } = eigenOf(engine, matrix, states);
  return Array.from({ length: states }, (_, state) => {
    const vector = [...vectors.subarray(state * states, (state + 1) * states)];
    const lead = like
      ? vector.reduce((sum, own, at) => sum + own * like[state][at], 0)
      : vector.reduce((most, own) => (Math.abs(own) > Math.abs(most) * (1 + 1e-9) ? own : most));
    return lead < 0 ? vector.map((own) => -own) : vector;
  });
}

function densityOver(vectors: number[][], { amplitudes }: ProductStart): Complex[] {
  const part = (state: number, index: number): number =>
    vectors.reduce((sum, vector, own) => sum + amplitudes[own][index] * vector[state], 0);
  return densityOf([{ weight: 1, amplitudes: vectors.map((_, state) => [part(state, 0), part(state, 1)]) }]);
}

/** An adiabatic state is that at the nuclei's mean position, since the hierarchy starts from a product of states and bath. */
export function startingDensity(engine: Engine, potential: VibronicPotential, start: ProductStart): Complex[] {
  if (start.basis === "diabatic") return densityOf(pureStates(start));
  return densityOver(adiabaticStates(engine, matrixOf(potential, start), potential.states), start);
}

/** Trajectories take the adiabatic state at each one's own position. This says how much that differs, if it matters. */
export function adiabaticWarnings(
  engine: Engine,
  potential: VibronicPotential,
  start: ProductStart,
  tolerance: number,
  method = "exact",
): string[] {
  if (start.basis === "diabatic") return [];
  const central = adiabaticStates(engine, matrixOf(potential, start), potential.states);
  const density = densityOver(central, start);
  // The trapezoid rule over each bath's Gaussian force in turn, out to four standard deviations.
  const nodes = Array.from({ length: 17 }, (_, index) => (index - 8) / 2);
  let kept = 1;
  for (const [index, { modes }] of coupledChannels(potential).entries()) {
    const deviation = Math.sqrt(modeLines(modes, start.beta).reduce((sum, { even }) => sum + even, 0));
    const lost = nodes.map((node) => {
      const matrix = matrixOf(potential, start, index, node * deviation);
      const own = densityOver(adiabaticStates(engine, matrix, potential.states, central), start);
      const overlap = own.reduce((sum, [re, im], at) => sum + re * density[at][0] + im * density[at][1], 0);
      return ((1 - overlap) * Math.exp(-(node ** 2) / 2)) / Math.sqrt(8 * Math.PI);
    });
    kept *= 1 - lost.reduce((sum, own) => sum + own);
  }
  if (1 - kept <= tolerance ** 2) return [];
  return [
    `In a bath, ${method} starts in the adiabatic state of the nuclei's mean position, and trajectories each in that of their own position. About ${brief(100 * (1 - kept))}% of their start lies outside this one, which the error estimate leaves out. A diabatic start is the same for both.`,
  ];
}
