import { readFileSync } from "node:fs";
import { wasmEngine } from "../../ts/engine/wasm.js";
import { nanocluster } from "../../ts/models/cluster/index.js";
import { range } from "./physics.js";

export const ANGSTROM = 1 / 0.529177210903;
export const KCAL = 1 / 627.5094740631;

export const engine = await wasmEngine(
  new WebAssembly.Module(readFileSync(new URL("../../pkg/liouville_bg.wasm", import.meta.url))),
);

export const buildCluster = (model) => nanocluster.build(nanocluster.schema.parse(model), engine).cluster;

/** A, B, and two molecules, in angstrom. */
export const SITES = [
  [0, 0, 0],
  [0, 0, 2.7],
  [3.6, 0, -0.5],
  [5.381, 0, -0.5],
  [3, 4.281, 2.5],
  [3, 2.5, 2.5],
];

export const clusterAt = (sites, fields = {}) => ({
  name: "nanocluster",
  molecules: sites.length / 2 - 1,
  geometry: sites.map((site) => site.map((value) => value * ANGSTROM)),
  ...fields,
});

/** The positions or momenta of each site at one point of a saved trajectory. */
export const sitesOf = ({ series }, kind, point) =>
  range(Object.keys(series).filter((name) => name.startsWith("position.x")).length).map((site) =>
    [..."xyz"].map((axis) => series[`${kind}.${axis}${site}`].mean[point]),
  );
