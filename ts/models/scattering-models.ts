// Tully 1990, and the two extended models of Bai, Xie and Shi 2014 (Eqs. 26 and 27), whose start all five take.
import { quantity } from "../job/fields.js";
import { atomic, type Quantity } from "../job/units.js";
import { formulaModel } from "./formula-model.js";
import { type Defaults, defineModel, type Model } from "./model.js";

const DEFAULTS: Defaults = {
  initial: { state: 0, basis: "adiabatic", nuclei: { kind: "wavepacket", position: -20, momentum: 20, width: 1 } },
  end: 4000,
  scatteringBoundary: 25,
};

const mass = quantity("mass", "positive").default(2000).describe("Of the coordinate.");
const energy = quantity("energy");
const rate = quantity("inverseLength", "positive");
const curvature = quantity("inverseArea", "positive");

function twoStates(given: { mass: Quantity }, first: string, second: string, coupling: string): Model {
  const constants = Object.fromEntries(Object.entries(given).filter(([name]) => /^[A-Z]$/.test(name)));
  const potential = [
    [first, coupling],
    [coupling, second],
  ];
  return formulaModel({ coordinates: [{ name: "x", mass: atomic(given.mass) }], constants, potential }, DEFAULTS);
}

/** Rises smoothly from 0 to 2B as `y` passes 0. */
function ramp(y: string): string {
  return `B * (1 + sign(${y}) * (1 - exp(-C * abs(${y}))))`;
}

const extended = {
  mass,
  A: energy.default(6e-4).describe("Half the gap far from the coupling."),
  B: energy.default(0.1).describe("Half the height of the coupling's step."),
  C: rate.default(0.9).describe("The steepness of that step."),
};

export const tully1 = defineModel(
  {
    name: "tully-1",
    summary: "Simple avoided crossing (Tully 1990)",
    fields: {
      mass,
      A: energy.default(0.01).describe("Half the gap far from the crossing."),
      B: rate.default(1.6).describe("The steepness of the crossing."),
      C: energy.default(0.005).describe("The coupling's peak."),
      D: curvature.default(1).describe("The coupling's exponent."),
    },
  },
  (given) => {
    const slope = "A * sign(x) * (1 - exp(-B * abs(x)))";
    return twoStates(given, slope, `-(${slope})`, "C * exp(-D * x^2)");
  },
);

export const tully2 = defineModel(
  {
    name: "tully-2",
    summary: "Dual avoided crossing (Tully 1990)",
    fields: {
      mass,
      A: energy.default(0.1).describe("The depth of the well."),
      B: curvature.default(0.28).describe("The well's exponent."),
      C: energy.default(0.015).describe("The coupling's peak."),
      D: curvature.default(0.06).describe("The coupling's exponent."),
      E: energy.default(0.05).describe("The gap far from the well."),
    },
  },
  (given) => twoStates(given, "0", "E - A * exp(-B * x^2)", "C * exp(-D * x^2)"),
);

export const tully3 = defineModel(
  { name: "tully-3", summary: "Extended coupling with reflection (Tully 1990)", fields: extended },
  (given) => twoStates(given, "A", "-A", ramp("x")),
);

export const dumbbell = defineModel(
  {
    name: "dumbbell",
    summary: "Two extended couplings that face outward (Bai, Xie and Shi 2014)",
    fields: { ...extended, Z: quantity("length").default(10).describe("The coupling's steps lie at ±Z.") },
  },
  (given) => twoStates(given, "A", "-A", `${ramp("x - Z")} + ${ramp("-x - Z")}`),
);

export const doubleArch = defineModel(
  {
    name: "double-arch",
    summary: "Two extended couplings that face inward (Bai, Xie and Shi 2014)",
    fields: { ...extended, Z: quantity("length").default(4).describe("The coupling's steps lie at ±Z.") },
  },
  (given) => twoStates(given, "A", "-A", `${ramp("x + Z")} - ${ramp("x - Z")}`),
);
