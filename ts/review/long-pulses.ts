// Pulses that last too long for a trajectory that is on one surface at a time.
import { type Element, elementOf, withoutBaths } from "../engine/potential.js";
import { brief } from "../job/errors.js";
import { hasRealSizes, type Subject } from "./subject.js";
import { asTime } from "./wording.js";

/** Of a pulse's duration over the parting time. docs/spectroscopy.md has the errors. */
const LONGEST = 2;
const MOST_PROBED_COORDINATES = 32;

/** For each element of the dipole, the sum of F^2 / m over the coordinates, where F is the slope of its states' gap. */
function squaredForces({ model, engine }: Subject, dipole: Element[], start: number[]): number[] {
  const potential = withoutBaths(model.potential());
  const sums = dipole.map(() => 0);
  const add = (slope: (state: number) => number, weight: number): void => {
    for (const [index, { row, column }] of dipole.entries()) sums[index] += weight * (slope(row) - slope(column)) ** 2;
  };
  if (potential.kind === "vibronic") {
    for (const { operator, modes } of potential.channels) {
      const weight = modes.reduce((sum, { coupling, mass }) => sum + coupling ** 2 / mass, 0);
      add((state) => elementOf(operator, state, state), weight);
    }
    return sums;
  }
  const { states: n, masses } = potential;
  const geometry = start.slice(0, masses.length);
  for (const [c, mass] of masses.slice(0, MOST_PROBED_COORDINATES).entries()) {
    const slopes = engine.scan(potential, geometry, c, [geometry[c]]).subarray(n * n);
    add((state) => slopes[state * (n + 1)], 1 / mass);
  }
  return sums;
}

export function longPulses(subject: Subject): string[] {
  const { method, model, problem } = subject;
  if (!(method?.hopsInField && problem?.laser && problem.start.kind === "product") || method.obstacle(problem))
    return [];
  const { pulses, probe } = problem.laser;
  const acting = [...pulses, ...(probe ? [probe.pulse] : [])].filter(({ strength }) => strength > 0);
  const duration = Math.max(0, ...acting.map((pulse) => pulse.duration));
  const forces = squaredForces(subject, model.dipole ?? [], problem.start.phaseSpace.mean);
  const parting = forces.reduce((most, force) => Math.max(most, force), 0) ** (-1 / 3);
  if (!(duration > LONGEST * parting)) return [];
  const shown = hasRealSizes(subject) ? asTime : brief;
  return [
    `A pulse of ${shown(duration)} is long against the nuclear motion: the packets of the states that it joins part in ${shown(parting)}. Surface hopping may then be off by 0.05 or more. Shorten the pulse, or compare with exact.`,
  ];
}
