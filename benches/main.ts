import { cpus } from "node:os";
import { unknown } from "../ts/job/suggest.js";
import { baths } from "./baths.js";
import { browser } from "./browser.js";
import { cluster } from "./cluster.js";
import { compression } from "./compression.js";
import { coverage } from "./coverage.js";
import { decoherence } from "./decoherence.js";
import { engines } from "./engines.js";
import { exact } from "./exact.js";
import { hopping } from "./hopping.js";
import { liouville } from "./liouville.js";
import { mash } from "./mash.js";
import { masterEquations } from "./master-equations.js";
import { molecules } from "./molecules.js";
import { packets } from "./packets.js";
import { pythonCall } from "./python-call.js";
import { rates } from "./rates.js";
import { sampling } from "./sampling.js";
import { scaling } from "./scaling.js";
import { scans } from "./scans.js";
import { spectroscopy } from "./spectroscopy.js";
import { spinMapping } from "./spin-mapping.js";

const SUITES: Record<string, () => Promise<void>> = {
  engines,
  scaling,
  scans,
  sampling,
  coverage,
  hopping,
  mash,
  liouville,
  "spin-mapping": spinMapping,
  decoherence,
  rates,
  cluster,
  packets,
  spectroscopy,
  baths,
  "master-equations": masterEquations,
  exact,
  compression,
  molecules,
  browser,
  python: pythonCall,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
const stray = chosen.find((name) => !Object.hasOwn(SUITES, name));
if (stray === undefined) {
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
  for (const name of chosen) await SUITES[name]();
} else {
  console.error(unknown("suite", stray, Object.keys(SUITES)));
  process.exitCode = 2;
}
