import { oneOf } from "../job/fields.js";
import { adiabatic } from "./adiabatic.js";
import { branching } from "./branching.js";
import { ehrenfest } from "./ehrenfest.js";
import { exact } from "./exact.js";
import { fssh } from "./fssh.js";
import { gaussianPackets } from "./gaussian-packets.js";
import { ildm } from "./ildm.js";
import { landauZener } from "./landau-zener.js";
import { fbts, jfbts, pbme } from "./mapping.js";
import { mash } from "./mash.js";
import { forster, redfield } from "./master-equations.js";
import type { MethodTable } from "./method.js";
import { spinLsc, spinPldm } from "./spin-mapping.js";
import { sqc } from "./sqc.js";
import { tbsh } from "./tbsh.js";
import { virtualWavepacket } from "./virtual-wavepacket.js";

export const METHODS = [
  exact,
  adiabatic,
  ehrenfest,
  fssh,
  mash,
  landauZener,
  virtualWavepacket,
  tbsh,
  ildm,
  pbme,
  fbts,
  jfbts,
  spinLsc,
  spinPldm,
  sqc,
  branching,
  gaussianPackets,
  redfield,
  forster,
] as const;

export const methodSchema = oneOf("method", METHODS);

/** Of the tasks that move nuclei. */
export const DYNAMICS_METHODS: MethodTable = { methods: METHODS, reference: exact };
