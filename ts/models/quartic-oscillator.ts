import { quantity } from "../job/fields.js";
import { atomic } from "../job/units.js";
import { bathSchema } from "./bath-fields.js";
import { formulaModel } from "./formula-model.js";
import { withBaths } from "./friction.js";
import { defineModel } from "./model.js";

const BETA = 0.2;
const ON_LEFT = [
  [0, 0],
  [0, 1],
];
const WELL = "quartic * x^4 / 4 - barrierFrequency^2 * x^2 / 2";

/** Eq. 32 of Hsieh and Kapral 2013 with unit masses; state 0 is their R. The defaults are their first set. */
export const quarticOscillator = defineModel(
  {
    name: "quartic-oscillator",
    summary: "Two states on a double well, which a bath damps (Hsieh and Kapral 2013)",
    fields: {
      quartic: quantity("number", "positive").default(1).describe("The well has this times x⁴ / 4."),
      barrierFrequency: quantity("energy", "non-negative").default(1.2).describe("Of the inverted parabola at x = 0."),
      coupling: quantity("number").default(0.05).describe("The states' energies are shifted by ± this times x."),
      tunneling: quantity("energy").default(0.3).describe("The states are coupled by minus this."),
      bathCoupling: quantity("number").default(1).describe("Multiplies the coupling of every mode of the bath."),
      bath: bathSchema({ density: "ohmic", kondo: 0.1, cutoff: 1, maxFrequency: 3, modes: 40 }).describe(
        "Coupled to x.",
      ),
    },
  },
  ({ quartic, barrierFrequency, coupling, tunneling, bathCoupling, bath }) => {
    const formulas = {
      coordinates: [{ name: "x", mass: 1 }],
      constants: { quartic, barrierFrequency, coupling, tunneling },
      potential: [
        [`${WELL} + coupling * x`, "-tunneling"],
        ["-tunneling", `${WELL} - coupling * x`],
      ],
    };
    // The ground state of the left well; where the wells are shallow, the quartic term sets the width.
    const frequency = Math.max(Math.SQRT2 * atomic(barrierFrequency), Math.cbrt(1.5 * atomic(quartic)));
    const nuclei = {
      kind: "wavepacket",
      position: -atomic(barrierFrequency) / Math.sqrt(atomic(quartic)),
      width: 1 / Math.sqrt(2 * frequency),
      bath: { kind: "wigner", beta: BETA },
    } as const;
    const model = formulaModel(formulas, { initial: { nuclei }, end: 20, beta: BETA, a: ON_LEFT, b: ON_LEFT });
    return withBaths({ ...model, reducedUnits: true, traceIsNuclear: true }, [
      { coordinate: 0, bath, scale: atomic(bathCoupling) },
    ]);
  },
);
