// How long a spectrum's correlation function is followed, and how densely.
import { brief, JobError } from "../../job/errors.js";
import { LIMITS } from "../../job/limits.js";
import { ATOMIC_UNIT, atomic, measure, type Quantity } from "../../job/units.js";
import type { Times } from "../../problem/problem.js";
import { atomicIfGiven } from "../timing.js";
import type { Band } from "./band.js";

/** Over the broadening. To end there cuts 6e-5 from a line's peak, and at the shorter one 1%. */
const LENGTH = { usual: 4, least: 2.6 };

interface Time {
  end?: Quantity;
  step?: Quantity;
  points?: number;
}

/** `range` is what the sampling holds: the band, and as much more on either side as further points allow. */
export function samplingInTime(
  { time: given, broadening }: { time: Time; broadening: Quantity },
  { low, high }: Band,
): { schedule: Times; range: [number, number]; time: Time; warnings: string[] } {
  const inAtomic = measure(broadening).unit === ATOMIC_UNIT;
  const length = Number((LENGTH.usual / atomic(broadening) / atomic(inAtomic ? 1 : "1 fs")).toPrecision(3));
  const usual = inAtomic ? length : `${length} fs`;
  const end = Number.isFinite(length) || given.end ? atomic(given.end ?? usual) : length;
  // Samples an interval apart repeat the spectrum every 2 pi over it.
  const needed = 1 + Math.ceil((end * (high - low)) / (2 * Math.PI));
  const { points = needed } = given;
  if (!(points <= LIMITS.outputPoints))
    throw new JobError(
      given.end === undefined ? ["broadening"] : ["time", "end"],
      `needs the dipole at ${brief(needed)} times, more than the limit of ${LIMITS.outputPoints}; take a wider broadening and a shorter run`,
    );
  const warnings: string[] = [];
  if (end * atomic(broadening) < LENGTH.least)
    warnings.push(
      `time.end is ${given.end}, which is too short for a broadening of ${broadening}. Unless a bath has damped the dipole by then, the lines are too wide and have ripples. Leave it out, or make it ${usual}.`,
    );
  if (points < needed)
    warnings.push(
      `time.points is ${points}, which may fold one part of the spectrum onto another. Leave it out, or make it ${needed}.`,
    );
  const spare = Math.max(0, (Math.PI * (points - 1)) / end - (high - low) / 2);
  return {
    range: [low - spare, high + spare],
    schedule: { kind: "times", end, points, step: atomicIfGiven(given.step) },
    time: { end: given.end ?? usual, step: given.step, points },
    warnings,
  };
}
