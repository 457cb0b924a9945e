// The single and the dual crossing of Horenko, Salzmann, Schmidt and Schütte 2002 (Section V), with hbar = 1.
import { quantity } from "../job/fields.js";
import { atomic, type Quantity } from "../job/units.js";
import { formulaModel } from "./formula-model.js";
import { type Defaults, defineModel, type Model } from "./model.js";

/** Below this position the repulsion goes on along its tangent, since the lower state passes through its pole. */
const CORE = 0.05;

const quadratic = quantity("stiffness", "positive").default(1).describe("V₀₀ is this times x².");
const coupling = quantity("energy").default(0.1).describe("V₀₁.");

function crossedParabola(
  mass: Quantity,
  constants: Record<string, Quantity>,
  other: string,
  defaults: Defaults,
): Model {
  const potential = [
    ["quadratic * x^2", "coupling"],
    ["coupling", other],
  ];
  return formulaModel({ coordinates: [{ name: "x", mass: atomic(mass) }], constants, potential }, defaults);
}

export const singleCrossing = defineModel(
  {
    name: "single-crossing",
    summary: "A parabola crossed once by a repulsive curve (Horenko et al. 2002)",
    fields: {
      mass: quantity("mass", "positive").default(10000).describe("The paper's 1 / ε²."),
      quadratic,
      repulsion: quantity("energyLength", "positive").default(1).describe("V₁₁ is this over x."),
      coupling,
    },
  },
  ({ mass, quadratic, repulsion, coupling }) =>
    crossedParabola(
      mass,
      { quadratic, repulsion, coupling },
      `repulsion * (x < ${CORE} ? (2 - x / ${CORE}) / ${CORE} : 1 / x)`,
      {
        initial: {
          state: 1,
          basis: "adiabatic",
          nuclei: { kind: "wavepacket", position: 0.4, momentum: 100, width: 0.05 },
        },
        end: 100,
      },
    ),
);

export const dualCrossing = defineModel(
  {
    name: "dual-crossing",
    summary: "A parabola crossed twice by a flat level (Horenko et al. 2002)",
    fields: {
      mass: quantity("mass", "positive").default(2000).describe("The paper's 1 / ε²."),
      quadratic,
      level: quantity("energy").default(1).describe("V₁₁."),
      coupling,
    },
  },
  ({ mass, quadratic, level, coupling }) =>
    crossedParabola(mass, { quadratic, level, coupling }, "level", {
      initial: {
        state: 0,
        basis: "adiabatic",
        nuclei: { kind: "wavepacket", position: -4, momentum: 20, width: 0.14955 },
      },
      end: 536.656,
      scatteringBoundary: 5,
    }),
);
