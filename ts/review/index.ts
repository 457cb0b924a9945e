// Looks at a job and its problem before any solver does. docs/warnings.md lists what the checks say.
import { clippedBaths, recurringBaths } from "./baths.js";
import { earlyBoundary } from "./boundary.js";
import { overcoherentHopping, strongCoupling } from "./coupling.js";
import { detunedDefaults, droppedTemperature, idleStart, reducedDefaults } from "./defaults.js";
import { oddEnergies } from "./energies.js";
import { longPulses } from "./long-pulses.js";
import { lengthsOutsideModel, oddMasses } from "./nuclei.js";
import { oddHuangRhys, runawayModes, unboundModes } from "./soft-modes.js";
import type { Check, Subject } from "./subject.js";
import { oddTemperatures } from "./temperatures.js";
import { oddMoments, oddSpans } from "./times.js";

/** Units come first, since one wrong unit puts much else out of range. */
const CHECKS: Check[] = [
  reducedDefaults,
  oddEnergies,
  oddHuangRhys,
  oddTemperatures,
  oddMasses,
  lengthsOutsideModel,
  oddSpans,
  oddMoments,
  droppedTemperature,
  detunedDefaults,
  idleStart,
  clippedBaths,
  recurringBaths,
  runawayModes,
  unboundModes,
  earlyBoundary,
  strongCoupling,
  overcoherentHopping,
  longPulses,
];

export function reviewJob(subject: Subject): string[] {
  return CHECKS.flatMap((check) => check(subject));
}
