// Where a job may name a file, and what reads it. Every run loads this; a reader is loaded only for a job that needs it.
import type { Place } from "./reader.js";
import type { TableName } from "./table-kinds.js";

function table(at: string, name: TableName): Place {
  return { at, load: async () => (await import("./table.js")).tableReader(name) };
}

/** Files are read in this order, so a reader sees the fields above its own written out. */
export const PLACES: Place[] = [
  {
    at: "model",
    gives: "fields",
    format: {
      name: "an operator file of MCTDH or Quantics",
      mark: /^[^\S\n]{0,200}(?:hamiltonian|parameter|op_define)-section/im,
    },
    load: async () => (await import("./mctdh/read.js")).readOperatorFile,
  },
  {
    at: "model",
    gives: "fields",
    format: {
      name: "SHARC's LVC.template",
      mark: /^[^\S\n]{0,200}(?:epsilon|eta|kappa|lambda|gamma|SOC +[RI]|DM[XYZ] +[RI])[^\S\n]*(?:[#!]|$)/im,
    },
    load: async () => (await import("./sharc/read.js")).readTemplate,
  },
  { at: "model.hamiltonian", load: async () => (await import("./matrix.js")).readMatrix },
  table("model.modes", "modes"),
  {
    at: "model.modes.*",
    within: ["from", "to"],
    gives: "entries",
    load: async () => (await import("./vibrations/index.js")).readDisplacedModes,
  },
  table("model.bath.table", "density"),
  table("model.bath.*.table", "density"),
  table("model.baths.*.table", "density"),
  table("model.coordinates.*.bath.table", "density"),
  table("model.coordinates.*.bath.*.table", "density"),
  table("model.positions", "position"),
  table("model.potential", "curves"),
  table("model.potential.*.*", "oneCurve"),
  table("model.energies", "energies"),
  table("model.energies.*", "oneCurve"),
  table("model.couplings", "couplings"),
  table("model.couplings.*.*", "oneCoupling"),
  table("initial.nuclei.position", "startPosition"),
  table("initial.nuclei.momentum", "startMomentum"),
  table("initial.nuclei.width", "width"),
  table("positions", "position"),
  table("momenta", "momentum"),
  table("temperatures", "temperature"),
  table("energyGaps", "energyGap"),
  table("energies", "photonEnergy"),
];
