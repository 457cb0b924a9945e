import { amplitudeHistogram } from "./amplitude-histogram.js";
import { densities } from "./densities.js";
import { diagonalEnergy } from "./diagonal-energy.js";
import { histograms } from "./histograms.js";
import { observables } from "./observables.js";
import { phaseSpace } from "./phase-space.js";
import { saveTrajectories } from "./save-trajectories.js";

export const OUTPUTS = [
  observables,
  diagonalEnergy,
  densities,
  phaseSpace,
  amplitudeHistogram,
  histograms,
  saveTrajectories,
] as const;

type FieldsOf<T> = T extends readonly [{ fields: infer F }, ...infer Rest] ? F & FieldsOf<Rest> : unknown;

export const outputFields: FieldsOf<typeof OUTPUTS> = Object.assign({}, ...OUTPUTS.map(({ fields }) => fields));
