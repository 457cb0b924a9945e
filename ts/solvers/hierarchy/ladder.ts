// Of a quantised mode's levels, a run needs only those that its energy reaches.
import type { Complex } from "../../engine/hierarchy.js";
import { allPulses, type Drive } from "../../engine/laser.js";
import { elementOf } from "../../engine/potential.js";
import { ownersOf } from "../../models/groups.js";
import { relaxedHamiltonian, within } from "./sectors.js";
import { type BathProblem, rotatingFrame, sectorsOf } from "./system.js";

/** The most that the pulses' detunings add to a state's energy in the rotating frame. */
function detuningOf(drive: Drive | undefined, carrier: number, state: number): number {
  if (!drive) return 0;
  const { pulses, excitations } = drive.laser;
  const pumped = pulses.reduce((sum, { frequency }) => sum + Math.abs(frequency - carrier), 0);
  if (!drive.probe) return pumped;
  // A probe acts once: a red one leaves the difference where it makes a state emit, and a blue one where it is absorbed.
  const excess = drive.probe.pulse.frequency - carrier;
  const isFed = !excitations || excitations.some((photons) => (excitations[state] - photons) * excess > 0);
  return pumped + (isFed ? Math.abs(excess) : 0);
}

/**
 * The problem without the levels that heat, pulses and couplings fill by less than `aim`. Each `index` adds a level to
 * every state, so that what is left out shows in the difference of two solutions.
 */
export function withinReach(problem: BathProblem, aim: number, index: number): BathProblem {
  const { ladder, experiment, states, hamiltonian, baths, beta } = problem;
  if (!ladder || experiment.kind !== "dynamics") return problem;
  const { density, drive } = experiment;
  const { carrier, shifts } = rotatingFrame(drive, states);
  const energies = shifts.map((shift) => -shift);
  let coupling = 0;
  for (const { row, column, value } of relaxedHamiltonian(problem)) {
    if (row === column) energies[row] += value;
    else coupling = Math.max(coupling, Math.abs(value));
  }
  const population = (state: number): number => density[state * (states + 1)][0];
  const first = energies.findIndex((_, state) => population(state) > 0);
  const [pulses, exponent] = [drive ? allPulses(drive) : [], -Math.log(aim)];
  const tails = pulses.map(({ duration, strength }) => Math.sqrt(4 * Math.LN2 * exponent) / duration + 2 * strength);
  const unrelaxed = baths.reduce(
    (sum, bath) => sum + bath.reorganization * (elementOf(bath.operator, first, first) - bath.displacement) ** 2,
    0,
  );
  const ceiling =
    energies[first] + unrelaxed + Math.hypot(exponent / beta, exponent * coupling, ...tails) + index * ladder.spacing;
  const sectors = sectorsOf([...hamiltonian, ...(pulses.length > 0 ? (drive as Drive).laser.dipole : [])], states);
  const owners = ownersOf({ states, groups: ladder.groups });
  const kept = [...owners.keys()].filter((state) => {
    const isLow = state - owners.indexOf(owners[state]) <= index;
    const isJoined = sectors.some((sector, other) => sector === sectors[state] && population(other) > 0);
    return isJoined && (isLow || energies[state] <= ceiling + detuningOf(drive, carrier, state));
  });
  const norm = kept.reduce((sum, state) => sum + population(state), 0);
  const { dipole = [], excitations } = drive?.laser ?? {};
  return {
    ...problem,
    states: kept.length,
    hamiltonian: within(hamiltonian, kept),
    baths: baths.map((bath) => ({ ...bath, operator: within(bath.operator, kept) })),
    ladder: { ...ladder, groups: ladder.groups.map((_, own) => kept.filter((state) => owners[state] === own).length) },
    experiment: {
      kind: "dynamics",
      // The start is a mixture of levels.
      density: kept.flatMap((row) => kept.map((column): Complex => [row === column ? population(row) / norm : 0, 0])),
      drive: drive && {
        ...drive,
        laser: {
          ...drive.laser,
          dipole: within(dipole, kept),
          excitations: excitations && kept.map((state) => excitations[state]),
        },
      },
    },
  };
}
