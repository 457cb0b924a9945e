// The bottom of each diabatic state, and a model with one of them moved in energy.
import type { Engine } from "../engine/engine.js";
import { type Element, elementOf, type PotentialSpec, withoutBaths } from "../engine/potential.js";
import { JobError } from "../job/errors.js";
import { diabaticMinimum } from "./diabatic-minimum.js";
import { membersOf } from "./groups.js";
import { sumOf } from "./matrix.js";
import type { Model } from "./model.js";

const MOST_SWEEPS = 500;
/** Of the finite differences, in atomic units. */
const SPACING = 1e-3;

export interface Well {
  positions: number[];
  /** Along each free coordinate. */
  curvatures: number[];
  energy: number;
}

/** Newton's steps along one coordinate at a time, halved until they lead down. */
function descend(energyAt: (positions: number[]) => number, near: number[]): Well | undefined {
  let [positions, energy] = [near, energyAt(near)];
  const curvatures = near.map(() => 0);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let longest = 0;
    for (const index of near.keys()) {
      const moved = (by: number): number[] => positions.with(index, positions[index] + by);
      const [before, after] = [energyAt(moved(-SPACING)), energyAt(moved(SPACING))];
      curvatures[index] = (before + after - 2 * energy) / SPACING ** 2;
      let step =
        curvatures[index] > 0 ? (before - after) / (2 * SPACING * curvatures[index]) : before <= after ? -1 : 1;
      if (!Number.isFinite(step)) return undefined;
      while (Math.abs(step) > 1e-12 && !(energyAt(moved(step)) <= energy)) step /= 2;
      [positions, energy, longest] = [moved(step), energyAt(moved(step)), Math.max(longest, Math.abs(step))];
    }
    if (longest < 1e-7) return curvatures.every((own) => own > 0) ? { positions, curvatures, energy } : undefined;
  }
  return undefined;
}

/** Nothing for a state without a minimum. Free coordinates take the one downhill of `near`. */
export function wellOf(model: Model, state: number, engine: Engine, near: number[]): Well | undefined {
  const [potential, [own]] = [withoutBaths(model.potential()), membersOf(model, state)];
  if (potential.kind !== "vibronic")
    return descend((at) => engine.scan(potential, at, 0, [at[0]])[own * (potential.states + 1)], near);
  const positions = diabaticMinimum(potential, own);
  if (!positions) return undefined;
  // At the minimum of a quadratic form, its second-order terms undo half of the linear ones.
  const linear = potential.channels.flatMap(({ operator, modes }) =>
    modes.map(({ coordinate, coupling }) => elementOf(operator, own, own) * coupling * positions[coordinate]),
  );
  const energy = linear.reduce((sum, term) => sum + term / 2, elementOf(potential.constant, own, own));
  return { positions, curvatures: [], energy };
}

function raisedPotential(potential: PotentialSpec, shifts: Element[]): PotentialSpec {
  if (potential.kind === "vibronic") return { ...potential, constant: sumOf(potential.constant, shifts) };
  if (potential.kind !== "expression") throw new JobError(["energyGaps"], "cannot move a curve of this model");
  const [{ row: state, value }] = shifts;
  const element = potential.varying.find(({ row, column }) => row === state && column === state);
  if (!element) return { ...potential, constant: sumOf(potential.constant, shifts) };
  // The shift takes the slot after the constants, and its sum with the element the last one.
  const { constants, instructions } = potential.program;
  const added = potential.masses.length + constants.length;
  const moved = (slot: number): number => (slot < added ? slot : slot + 1);
  return {
    ...potential,
    varying: potential.varying.map((own) => ({
      ...own,
      slot: own === element ? added + 1 + instructions.length : moved(own.slot),
    })),
    slopes: potential.slopes.map((slopes) => slopes.map((own) => ({ ...own, slot: moved(own.slot) }))),
    program: {
      constants: [...constants, value],
      instructions: [
        ...instructions.map(({ operation, operands: [a, b, c] }) => ({
          operation,
          operands: [moved(a), moved(b), moved(c)] as [number, number, number],
        })),
        { operation: "add", operands: [moved(element.slot), added, added] },
      ],
    },
  };
}

/** The model with one diabatic state higher by `energy`. */
export function raised(model: Model, state: number, energy: number): Model {
  const shifts = membersOf(model, state).map((own) => ({ row: own, column: own, value: energy }));
  const { continuum, transfer, quantized } = model;
  return {
    ...model,
    potential: (extent) => raisedPotential(model.potential(extent), shifts),
    continuum: continuum && { ...continuum, constant: sumOf(continuum.constant, shifts) },
    transfer: transfer && { ...transfer, gap: transfer.gap + (state === 0 ? -energy : energy) },
    quantized: quantized && (() => raised(quantized(), state, energy)),
  };
}
