// From a problem to the equation that the kernel takes, and the step to begin with.
import type { Engine } from "../../engine/engine.js";
import type { MasterBath, MasterSpec, Spectrum, Theory } from "../../engine/master.js";
import type { Element, VibronicPotential } from "../../engine/potential.js";
import { brief } from "../../job/errors.js";
import { LIMITS } from "../../job/limits.js";
import { membersOf } from "../../models/groups.js";
import { type Problem, type ProductStart, potentialOf, type Times } from "../../problem/problem.js";
import { driveOf } from "../drive.js";
import { coupledChannels } from "../hierarchy/baths.js";
import { countLines, linesOf, responses } from "../hierarchy/spectrum.js";
import { startingDensity } from "../hierarchy/start.js";
import { type Bath, widestGap } from "../hierarchy/system.js";
import { OutOfReach } from "../solver.js";

export interface Options {
  bath: "modes" | "continuum";
  tolerance: number;
}

export interface MasterRequest {
  equation: Omit<MasterSpec, "step">;
  end: number;
  points: number;
  /** The longest to try. */
  step: number;
  tolerance: number;
}

/** The first step times the highest frequency or rate of the equation. */
const FIRST_PHASE = 2;
/** The line shapes of a continuum hold from this share of the run on. */
const EARLIEST = 1e-8;

export function diagonalOf(elements: Element[], states: number): number[] {
  const diagonal = new Array<number>(states).fill(0);
  for (const { row, column, value } of elements) if (row === column) diagonal[row] += value;
  return diagonal;
}

/** A channel's densities and its discrete modes are two independent baths. Equal baths share a spectrum. */
function bathsOf(
  engine: Engine,
  problem: Problem<ProductStart, Times>,
  { bath: form }: Options,
): Pick<MasterSpec, "baths" | "spectra"> {
  const [{ system, start, schedule }, potential] = [problem, potentialOf(problem, true) as VibronicPotential];
  const { center } = start.nuclei;
  const home = center !== undefined && system.levelSpacing ? membersOf(system, center)[0] : center;
  const window = { beta: start.beta, duration: schedule.end, band: 0, earliest: EARLIEST * schedule.end };
  const [known, spectra] = [new Map<string, number>(), [] as Spectrum[]];
  const placeOf = (parts: Pick<Bath, "densities" | "modes">): number => {
    const key = JSON.stringify(parts, (name, value) => (name === "coordinate" ? undefined : value));
    if (!known.has(key)) {
      const continuous = parts.densities.length > 0;
      if (continuous && countLines(parts, window) > LIMITS.modes)
        throw new OutOfReach(
          `following this continuous bath for so long takes more than ${brief(LIMITS.modes)} frequencies; use a shorter time, or bath: modes`,
        );
      known.set(key, spectra.length);
      spectra.push({ lines: linesOf(engine, parts, window).sort((a, b) => a.fading - b.fading), continuous });
    }
    return known.get(key) as number;
  };
  const baths = coupledChannels(potential).flatMap(({ operator, modes }, index): MasterBath[] => {
    const own = form === "continuum" ? system.continuum?.channels[index] : undefined;
    const displacement = home === undefined ? 0 : diagonalOf(operator, potential.states)[home];
    return [
      { densities: own?.densities.map(({ density }) => density) ?? [], modes: [] },
      { densities: [], modes: own?.discrete ?? modes },
    ]
      .filter((parts) => parts.densities.length + parts.modes.length > 0)
      .map((parts) => ({ operator, spectrum: placeOf(parts), displacement }));
  });
  return { baths, spectra };
}

/**
 * The fastest that the baths change the equation. Redfield's is stiff by its rates of dephasing, and Förster's
 * integrands last as long as a coherence does.
 */
function bathFrequency({ theory, states, baths, spectra }: MasterRequest["equation"], end: number): number {
  const times = Array.from({ length: 24 }, (_, halvings) => end / 2 ** halvings);
  const shapes = spectra.map(({ lines }) =>
    times.map((time) => Math.hypot(...responses(lines, [0], time).map(([re]) => re))),
  );
  const rates = times.map((time, at) => {
    const exponents = new Array<number>(states).fill(0);
    for (const { operator, spectrum } of baths)
      for (const { row, column, value } of operator)
        for (const state of new Set([row, column])) exponents[state] += value ** 2 * shapes[spectrum][at];
    const exponent = 4 * Math.max(...exponents);
    return (theory === "redfield" ? exponent : Math.min(exponent, 4)) / time;
  });
  const modes = spectra.flatMap(({ lines, continuous }) => (continuous ? [] : lines));
  return modes.reduce((most, { frequency }) => Math.max(most, frequency / 2), Math.max(...rates));
}

export function requestOf(
  engine: Engine,
  problem: Problem<ProductStart, Times>,
  theory: Theory,
  options: Options,
): MasterRequest {
  const [{ system, start, schedule }, potential] = [problem, potentialOf(problem, true) as VibronicPotential];
  const [{ states }, { end, points, step: given = end }] = [potential, schedule];
  const hamiltonian = ((options.bath === "continuum" && system.continuum) || potential).constant;
  const driving = problem.laser && driveOf(engine, potential, problem);
  const equation = {
    theory,
    states,
    hamiltonian,
    ...bathsOf(engine, problem, options),
    density: startingDensity(engine, potential, start),
    drive: driving?.drive,
  };
  const fastest = Math.max(widestGap(engine, equation), bathFrequency(equation, end));
  const step = Math.min(given, FIRST_PHASE / fastest, driving?.resolvingStep ?? end);
  return { equation, end, points, step, tolerance: options.tolerance };
}
