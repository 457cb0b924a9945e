import { oneOf } from "../job/fields.js";
import { butatriene } from "./butatriene.js";
import { nanocluster } from "./cluster/index.js";
import { dualCrossing, singleCrossing } from "./crossing-models.js";
import { custom } from "./custom.js";
import { donorAcceptor } from "./donor-acceptor.js";
import { doubleProton } from "./double-proton.js";
import { fmo } from "./fmo.js";
import { holstein } from "./holstein.js";
import { pcet } from "./pcet.js";
import { piet, pietVibronic } from "./piet.js";
import { pyrazine } from "./pyrazine.js";
import { pyrazine4, pyrazine24 } from "./pyrazine-quadratic.js";
import { quarticOscillator } from "./quartic-oscillator.js";
import { rubrene } from "./rubrene.js";
import { doubleArch, dumbbell, tully1, tully2, tully3 } from "./scattering-models.js";
import { sexithiophene } from "./sexithiophene.js";
import { spinBoson } from "./spin-boson.js";
import { tabulated } from "./tabulated.js";
import { vibronic } from "./vibronic.js";

export const MODELS = [
  custom,
  tabulated,
  vibronic,
  spinBoson,
  quarticOscillator,
  fmo,
  holstein,
  tully1,
  tully2,
  tully3,
  dumbbell,
  doubleArch,
  singleCrossing,
  dualCrossing,
  pyrazine,
  pyrazine4,
  pyrazine24,
  butatriene,
  doubleProton,
  pcet,
  nanocluster,
  piet,
  pietVibronic,
  donorAcceptor,
  rubrene,
  sexithiophene,
] as const;

export const modelSchema = oneOf("model", MODELS);
