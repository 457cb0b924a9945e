// Chooses a step where the job gives none, and warns of one that is too long.
import { coordinateCount, PotentialFault } from "../engine/potential.js";
import { brief } from "../job/errors.js";
import { isDeterministic } from "../sampling/sampler.js";
import { BLOCK, type Ensemble, nanosecondsEach } from "./chunks.js";
import type { Pool } from "./pool.js";
import { type Probe, relativeDrift } from "./step-probe.js";
import type { Tally } from "./tally.js";

/** A chosen step moves no probability, and loses no share of the kinetic energy, beyond this. */
const SAFE = 1e-3;
/** A step that does so beyond this earns a warning. */
const UNTRUSTWORTHY = { shift: 5e-3, drift: 1e-2 };
const MAX_HALVINGS = 13;
const PROBE_TRAJECTORIES = 3 * BLOCK;
const PROBED_ENSEMBLES = 4;

/** The worst over a few ensembles spread across the scan. A fault of the potential counts as the worst of all. */
async function probe(pool: Pool, ensembles: Ensemble[]): Promise<Probe> {
  const last = ensembles.length - 1;
  const chosen = new Set(
    Array.from({ length: PROBED_ENSEMBLES }, (_, k) => Math.round((k * last) / (PROBED_ENSEMBLES - 1))),
  );
  const probeOne = async (index: number): Promise<Probe> => {
    const { spec, sampler, steps } = ensembles[index];
    const meanField: Ensemble = {
      spec: { ...spec, method: { name: "ehrenfest" } },
      sampler: { ...sampler, electrons: { ...sampler.electrons, keyed: false } },
      steps,
    };
    const count = isDeterministic(meanField.sampler) ? 1 : PROBE_TRAJECTORIES;
    const cost = 3 * Math.max(count, BLOCK) * nanosecondsEach(meanField);
    try {
      return await pool.perform("probe", { ensemble: meanField, count }, cost);
    } catch (error) {
      if (!(error instanceof PotentialFault)) throw error;
      return { shift: Number.NaN, drift: Number.NaN };
    }
  };
  const probes = await Promise.all([...chosen].map(probeOne));
  return { shift: Math.max(...probes.map(({ shift }) => shift)), drift: Math.max(...probes.map(({ drift }) => drift)) };
}

/** Halves `longest` until two halvings in a row change nothing, and gives the step between them. */
export async function chooseStep(
  pool: Pool,
  ensemblesAt: (step: number) => Ensemble[],
  longest: number,
): Promise<number> {
  let [step, previous] = [longest, { shift: Number.NaN, drift: Number.NaN }];
  for (let halvings = 0; halvings < MAX_HALVINGS; halvings++, step /= 2) {
    const current = await probe(pool, ensemblesAt(step));
    if ([previous, current].every(({ shift, drift }) => shift <= SAFE && drift <= SAFE)) break;
    // With the energy kept this well, a shift that does not shrink is chaos, which no step cures.
    if (previous.drift < SAFE ** 2 && current.shift > previous.shift / 2) break;
    previous = current;
  }
  return step;
}

export async function stepWarnings(pool: Pool, ensembles: Ensemble[], tallies: Tally[]): Promise<string[]> {
  const { schedule, potential } = ensembles[0].spec;
  const { shift } = await probe(pool, ensembles);
  const drift = tallies.reduce((worst, tally) => Math.max(worst, relativeDrift(tally, coordinateCount(potential))), 0);
  const signs = [
    ...(shift > UNTRUSTWORTHY.shift
      ? [`halving it moves the populations or coherences of test trajectories by ${brief(shift)}`]
      : []),
    ...(drift > UNTRUSTWORTHY.drift
      ? [`the energy drifts by ${brief(100 * drift)}% of the kinetic energy of a coordinate`]
      : []),
  ];
  if (signs.length === 0) return [];
  return [`The step of ${brief(schedule.step)} a.u. is too long to trust: ${signs.join(", and ")}. Shorten time.step.`];
}
