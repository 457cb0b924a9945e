import { JobError } from "../job/errors.js";
import { matrixOf, quantity } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { matrixFile, orFile } from "../job/table-file.js";
import { bathModes, modeCount } from "./bath.js";
import { bathSchema } from "./bath-fields.js";
import { siteDipolesField } from "./dipole.js";
import { harmonicModel } from "./harmonic-model.js";
import { symmetricElements } from "./matrix.js";
import { defineModel } from "./model.js";

/** Chlorobium tepidum, in cm-1 (Adolphs and Renger 2006). */
const SITES = [
  [12410, -87.7, 5.5, -5.9, 6.7, -13.7, -9.9],
  [-87.7, 12530, 30.8, 8.2, 0.7, 11.8, 4.3],
  [5.5, 30.8, 12210, -53.5, -2.2, -9.6, 6.0],
  [-5.9, 8.2, -53.5, 12320, -70.7, -17.0, -63.3],
  [6.7, 0.7, -2.2, -70.7, 12480, 81.1, -1.3],
  [-13.7, 11.8, -9.6, -17.0, 81.1, 12630, 39.7],
  [-9.9, 4.3, 6.0, -63.3, -1.3, 39.7, 12440],
];

/** The bath's strength and its relaxation time of 50 fs are those of Ishizaki and Fleming 2009. */
export const fmo = defineModel(
  {
    name: "fmo",
    summary: "The seven-site Fenna-Matthews-Olson complex, with a bath on each site (Adolphs and Renger 2006)",
    fields: {
      hamiltonian: orFile(matrixOf(quantity("energy")), "a list of rows", matrixFile)
        .prefault(() => SITES.map((row) => row.map((energy) => `${energy} cm-1`)))
        .describe("The sites' energies and couplings, of any size. By default that of Adolphs and Renger 2006."),
      bath: bathSchema({
        density: "debye",
        reorganization: "35 cm-1",
        cutoff: "106.14 cm-1",
        maxFrequency: "3000 cm-1",
        modes: 60,
      }).describe("Each site has one of its own."),
      dipoles: siteDipolesField,
    },
  },
  ({ hamiltonian, bath, dipoles }) => {
    const sites = hamiltonian.length;
    if (sites * modeCount(bath) > LIMITS.modes) {
      throw new JobError(
        ["model", "bath", ...("modes" in bath ? ["modes"] : [])],
        `on each of ${sites} sites is more than the limit of ${LIMITS.modes} modes in all`,
      );
    }
    if (dipoles && dipoles.length !== sites)
      throw new JobError(
        ["model", "dipoles"],
        `must have one vector for each site (${sites}), but has ${dipoles.length}`,
      );
    // A projector spans half the range of sigma_z, so the same reorganisation energy takes twice the coupling.
    const modes = hamiltonian.flatMap((_, site) => bathModes(bath, [{ row: site, column: site, value: 2 }]));
    const constant = symmetricElements(hamiltonian, sites, ["model", "hamiltonian"]);
    const model = harmonicModel(sites, constant, modes, {
      initial: { nuclei: { kind: "wigner", temperature: "300 K" } },
      end: "1000 fs",
    });
    return { ...model, ground: dipoles && { energy: 0, dipoles } };
  },
);
