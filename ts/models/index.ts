import { oneOf } from "../job/fields.js";
import { custom } from "./custom.js";
import { fmo } from "./fmo.js";
import { doubleArch, dumbbell, tully1, tully2, tully3 } from "./scattering-models.js";
import { spinBoson } from "./spin-boson.js";
import { vibronic } from "./vibronic.js";

export const MODELS = [custom, vibronic, spinBoson, fmo, tully1, tully2, tully3, dumbbell, doubleArch] as const;

export const modelSchema = oneOf("model", MODELS);
