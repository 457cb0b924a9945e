// Photo-induced electron transfer (Martinez 2018, Eqs. 3.44 and 4.1). The states are the ground state, donor and acceptor.
import * as z from "zod";
import type { Element } from "../engine/potential.js";
import { JobError } from "../job/errors.js";
import { choice, fields, quantity, wholeNumber } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { atomic, type Quantity } from "../job/units.js";
import { type Baths, bathModes } from "./bath.js";
import { bathSchema } from "./bath-fields.js";
import { keepingMinima } from "./continuum.js";
import { franckCondon } from "./franck-condon.js";
import { membersOf } from "./groups.js";
import { type CoupledMode, harmonicModel } from "./harmonic-model.js";
import { diagonalElements } from "./matrix.js";
import { type Defaults, defineModel, type Model } from "./model.js";

const [GROUND, DONOR, ACCEPTOR] = [0, 1, 2];
/** How far each state's minimum lies along the inner mode, over the donor's. */
const DISPLACEMENTS = [0, 1, 0.5];
const DIPOLE: Element[] = [{ row: GROUND, column: DONOR, value: 1 }];

const transferFields = {
  coupling: quantity("energy").default("50 cm-1").describe("Between donor and acceptor."),
  bath: bathSchema({
    density: "debye",
    reorganization: "500 cm-1",
    cutoff: "50 cm-1",
    maxFrequency: "1000 cm-1",
    modes: 20,
  }).describe("Displaced on the acceptor; { modes: 0 } is none."),
};

const levelCount = wholeNumber(1, LIMITS.states);
const innerMode = fields({
  frequency: quantity("energy", "positive").default("300 cm-1").describe("Of the inner-sphere mode."),
  reorganization: quantity("energy", "non-negative")
    .default("1000 cm-1")
    .describe("From the ground state to the donor. The acceptor lies half as far."),
  treatment: choice("treatment", ["classical", "quantum"])
    .default("classical")
    .describe("As the dimensionless coordinate x0, or by its levels."),
  levels: z
    .tuple([levelCount, levelCount, levelCount], "must be three numbers: for the ground state, donor and acceptor")
    .default([20, 25, 25])
    .describe("How many of them each state keeps."),
}).prefault({});

type InnerMode = z.output<typeof innerMode>;

interface Transfer {
  donorEnergy: Quantity;
  acceptorEnergy: Quantity;
  coupling: Quantity;
  bath: Baths;
}

function defaultsWith(duration: Quantity, strength: Quantity): Defaults {
  return {
    initial: { nuclei: { kind: "wigner", temperature: "300 K" } },
    end: "700 fs",
    pulse: { frequency: "13000 cm-1", duration, strength },
  };
}

const VIBRONIC_DEFAULTS = defaultsWith("30 fs", "72 cm-1");

/** Each state's energy with the bath at the ground state's minimum, and the bath's modes acting on the `acceptor` states. */
function solvated(given: Transfer, acceptor: number[]): { energies: number[]; modes: CoupledMode[] } {
  const modes = bathModes(
    given.bath,
    acceptor.map((state) => ({ row: state, column: state, value: 2 })),
  );
  const reorganization = modes.reduce((sum, { frequency, scale }) => sum + 2 * (scale / frequency) ** 2, 0);
  return { energies: [0, atomic(given.donorEnergy), atomic(given.acceptorEnergy) + reorganization], modes };
}

/** A classical inner mode is the first coordinate, and dimensionless. */
function threeStates(given: Transfer, defaults: Defaults, inner?: InnerMode): Model {
  const { energies, modes } = solvated(given, [ACCEPTOR]);
  if (inner) {
    const [frequency, reorganization] = [atomic(inner.frequency), atomic(inner.reorganization)];
    const slope = -Math.sqrt(2 * reorganization * frequency);
    const coupling = diagonalElements(DISPLACEMENTS.map((share) => share * slope)).slice(DONOR);
    modes.unshift({ mass: 1 / frequency, frequency, coupling });
    for (const [state, share] of DISPLACEMENTS.entries()) energies[state] += share ** 2 * reorganization;
  }
  const constant = [...diagonalElements(energies), { row: DONOR, column: ACCEPTOR, value: atomic(given.coupling) }];
  const model = harmonicModel(3, constant, modes, defaults);
  return { ...model, dipole: DIPOLE, continuum: keepingMinima(model.continuum) };
}

/** Each state keeps the lowest levels of its own oscillator (Martinez 2018, section 4.5.1). */
function quantized(given: Transfer, { levels: sizes, ...inner }: InnerMode): Model {
  const states = sizes[GROUND] + sizes[DONOR] + sizes[ACCEPTOR];
  if (states > LIMITS.states)
    throw new JobError(["model", "innerMode", "levels"], `add up to more than the limit of ${LIMITS.states} states`);
  const frequency = atomic(inner.frequency);
  const shift = Math.sqrt(atomic(inner.reorganization) / frequency);
  const levelsOf = (state: number): number[] => membersOf({ groups: sizes }, state);
  const between = (from: number, to: number, factor: number): Element[] => {
    const overlaps = franckCondon(sizes[from], sizes[to], shift * (DISPLACEMENTS[to] - DISPLACEMENTS[from]));
    return levelsOf(from)
      .flatMap((row, i) => levelsOf(to).map((column, j) => ({ row, column, value: factor * overlaps[i][j] })))
      .filter(({ value }) => value !== 0);
  };
  const { energies, modes } = solvated(given, levelsOf(ACCEPTOR));
  const ladder = energies.flatMap((energy, state) => levelsOf(state).map((_, i) => energy + frequency * (i + 0.5)));
  const constant = [...diagonalElements(ladder), ...between(DONOR, ACCEPTOR, atomic(given.coupling))];
  const model = harmonicModel(states, constant, modes, VIBRONIC_DEFAULTS);
  return {
    ...model,
    continuum: keepingMinima(model.continuum),
    dipole: between(GROUND, DONOR, 1),
    groups: sizes,
    levelSpacing: frequency,
  };
}

export const piet = defineModel(
  {
    name: "piet",
    summary: "Photo-induced electron transfer in a solvent (Martinez 2018)",
    fields: {
      donorEnergy: quantity("energy").default("13000 cm-1").describe("The donor's minimum, above the ground state's."),
      acceptorEnergy: quantity("energy").default("13000 cm-1").describe("The acceptor's minimum, likewise."),
      ...transferFields,
    },
  },
  (given) => threeStates(given, defaultsWith("50 fs", "25 cm-1")),
);

export const pietVibronic = defineModel(
  {
    name: "piet-vibronic",
    summary: "Photo-induced electron transfer with an inner-sphere mode, classical or quantised (Martinez 2018)",
    fields: {
      donorEnergy: quantity("energy").default("12000 cm-1").describe("The donor's minimum, above the ground state's."),
      acceptorEnergy: quantity("energy").default("12000 cm-1").describe("The acceptor's minimum, likewise."),
      ...transferFields,
      innerMode,
    },
  },
  ({ innerMode: inner, ...given }) =>
    inner.treatment === "quantum"
      ? quantized(given, inner)
      : { ...threeStates(given, VIBRONIC_DEFAULTS, inner), quantized: () => quantized(given, inner) },
);
