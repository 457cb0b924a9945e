// What absorbs: the system with its ground state, its start, and the transitions that light makes from there.
import type { Engine } from "../../engine/engine.js";
import type { Complex } from "../../engine/hierarchy.js";
import { type Element, elementOf } from "../../engine/potential.js";
import { JobError } from "../../job/errors.js";
import type { Initial } from "../../job/initial.js";
import { sumOf } from "../../models/matrix.js";
import { type Model, refuseCluster, withConstant } from "../../models/model.js";
import { pureStates } from "../../problem/electronic-state.js";
import type { ProductStart } from "../../problem/problem.js";
import { resolveStart } from "../../problem/start.js";

/** A constant coupling of the start is left out if it is below this share of its gap, and its shift of the broadening. */
const SLIGHT = 0.005;
/** Of the strongest direction's strength: the rounding of an eigenvalue. */
const DARK = 1e-12;

/** `dipole` takes the state `from` to `size` times the unit vector `to`, which is orthogonal to it. */
export interface Transition {
  from: Complex[];
  to: Complex[];
  size: number;
  dipole: Element[];
  /** In the mean over the start's mixture and over directions. */
  weight: number;
}

export interface Absorber {
  /** Each component of a multiplet is a state of its own. */
  system: Model;
  start: ProductStart;
  transitions: Transition[];
}

type Started = Pick<Absorber, "system" | "start"> & { initial: Initial; dipoles: Element[][] };

export function occupied(ket: Complex[]): number[] {
  return [...ket.keys()].filter((state) => ket[state].some(Boolean));
}

function inOwnState(model: Model, given?: Initial): Started {
  const dipoles = model.dipole ? [model.dipole] : model.dipoleVector;
  if (!dipoles)
    throw new JobError(
      ["model"],
      "has no dipole, so it absorbs nothing. Give a vibronic, custom or tabulated model its ground state and a matrix such as dipole: [[0, 1], [1, 0]], or give fmo dipoles: [[x, y, z], ...] with one for each site",
    );
  if (model.levelSpacing)
    throw new JobError(
      ["model"],
      "absorption takes no quantised mode; use treatment: classical, which exact quantises",
    );
  const { initial, start } = resolveStart(given, model);
  if (start.basis !== "diabatic")
    throw new JobError(["initial", "basis"], "must be diabatic, as the states are that the dipole joins");
  return { system: model, initial, start, dipoles };
}

/** It becomes the last state, so that the others keep their numbers. */
function inCommonGround(model: Model, { energy, dipoles }: NonNullable<Model["ground"]>, given?: Initial): Started {
  const stray = (["state", "amplitudes"] as const).find((field) => given?.[field]);
  if (stray)
    throw new JobError(["initial", stray], "does not apply: this model absorbs from a ground state below its states");
  const ground = model.states;
  const { initial, start } = resolveStart(given, model);
  const system = withConstant(model, (own) => [...own, { row: ground, column: ground, value: energy }], ground + 1);
  const amplitudes = Array.from({ length: ground + 1 }, (_, state): Complex => [Number(state === ground), 0]);
  return {
    system,
    initial: { nuclei: initial.nuclei },
    start: { ...start, basis: "diabatic", amplitudes, state: ground },
    dipoles: dipoles[0].map((_, axis) => sumOf(dipoles.map((own, row) => ({ row, column: ground, value: own[axis] })))),
  };
}

function applied(matrix: Element[], ket: Complex[]): Complex[] {
  const image = ket.map((): Complex => [0, 0]);
  for (const { row, column, value } of matrix)
    for (const part of [0, 1]) {
      image[row][part] += value * ket[column][part];
      if (row !== column) image[column][part] += value * ket[row][part];
    }
  return image;
}

function realOverlap(bra: Complex[], ket: Complex[]): number {
  return bra.reduce((sum, [re, im], state) => sum + re * ket[state][0] + im * ket[state][1], 0);
}

/**
 * Along the principal axes of the transition dipoles, which need the fewest runs, and with which no method depends on
 * the job's frame. The start's own mean dipole is taken off: it only gives a line at zero energy.
 */
function transitionsFrom(from: Complex[], share: number, dipoles: Element[][], engine: Engine): Transition[] {
  const centred = dipoles.map((dipole) => {
    const value = -realOverlap(from, applied(dipole, from));
    return sumOf(
      dipole,
      from.map((_, state) => ({ row: state, column: state, value })),
    );
  });
  const [images, count] = [centred.map((dipole) => applied(dipole, from)), dipoles.length];
  const tensor = images.flatMap((bra) => images.map((ket) => realOverlap(bra, ket)));
  const { values, vectors } = engine.symmetricEigen(Float64Array.from(tensor), count);
  return [...values].flatMap((strength, axis) => {
    if (!(strength > DARK * values[count - 1])) return [];
    const parts = centred.map((own, k) => own.map((at) => ({ ...at, value: at.value * vectors[axis * count + k] })));
    const [dipole, size] = [sumOf(...parts), Math.sqrt(strength)];
    const to = applied(dipole, from).map(([re, im]): Complex => [re / size, im / size]);
    return { from, to, size, dipole, weight: share / count };
  });
}

/** Such as a ground state's spin-orbit coupling, which would keep the optical gap in the step and change nothing. */
function withoutSlightCouplings(system: Model, starts: number[], broadening: number): Model {
  if (system.potential().kind !== "vibronic") return system;
  return withConstant(system, (constant) =>
    constant.filter(({ row, column, value }) => {
      if (starts.includes(row) === starts.includes(column)) return true;
      const gap = Math.abs(elementOf(constant, row, row) - elementOf(constant, column, column));
      return Math.abs(value) > SLIGHT * gap || value ** 2 > SLIGHT * broadening * gap;
    }),
  );
}

export function absorberOf(
  model: Model,
  given: Initial | undefined,
  broadening: number,
  engine: Engine,
): Absorber & { initial: Initial } {
  refuseCluster(model);
  const { system, initial, start, dipoles } = model.ground
    ? inCommonGround(model, model.ground, given)
    : inOwnState(model, given);
  const transitions = pureStates(start).flatMap(({ amplitudes, weight }) =>
    transitionsFrom(amplitudes, weight, dipoles, engine),
  );
  if (transitions.length === 0)
    throw new JobError(
      ["model", model.ground ? "dipoles" : "dipole"],
      "joins the initial state to no other, so nothing absorbs; check it, any polarization, and initial.state",
    );
  const starts = transitions.flatMap(({ from }) => occupied(from));
  const plain = { ...system, groups: undefined, labels: undefined, quantized: undefined };
  return { system: withoutSlightCouplings(plain, starts, broadening), initial, start, transitions };
}
