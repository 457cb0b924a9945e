import { oneOf } from "../job/fields.js";
import { ehrenfest } from "./ehrenfest.js";
import { exact } from "./exact/index.js";
import { fssh } from "./fssh.js";

export const METHODS = [exact, ehrenfest, fssh] as const;

export const methodSchema = oneOf("method", METHODS);
