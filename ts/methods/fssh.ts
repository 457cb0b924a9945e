import type { FsshSpec } from "../engine/engine.js";
import { JobError } from "../job/errors.js";
import { buildNamed, choice, definer, oneOf, quantity } from "../job/fields.js";
import { atomic } from "../job/units.js";
import type { Model } from "../models/model.js";
import type { Pulses } from "../problem/problem.js";
import type { Obstacle } from "../solvers/solver.js";
import { byTrajectories } from "../solvers/trajectories/index.js";
import { defineMethod } from "./method.js";

const defineDecoherence = definer<FsshSpec["decoherence"], [Model]>();

const DECOHERENCE = [
  defineDecoherence({ name: "none", summary: "The amplitudes stay coherent", fields: {} }, () => ({ name: "none" })),
  defineDecoherence(
    {
      name: "reset",
      summary: "The amplitudes collapse wherever the coupling vector is short (Fang and Hammes-Schiffer 1999)",
      fields: {
        threshold: quantity("inverseLength", "positive")
          .default(0.1)
          .describe("Of reset: the amplitudes collapse where no coupling vector is longer."),
      },
    },
    ({ threshold }) => ({ name: "reset", threshold: atomic(threshold) }),
  ),
  defineDecoherence(
    {
      name: "energy-based",
      summary: "The inactive amplitudes decay at a rate set by the gap (Granucci and Persico 2007)",
      fields: {
        constant: quantity("energy", "positive").default(0.1).describe("Of energy-based: the C in its time of decay."),
        damps: choice("quantity", ["amplitudes", "populations"])
          .default("amplitudes")
          .describe("Of energy-based: what decays. Populations, as in SHARC and ABIN, make it half as fast."),
      },
    },
    ({ constant, damps }) => ({ name: "energy-based", constant: atomic(constant), damps }),
  ),
  defineDecoherence(
    {
      name: "augmented",
      summary: "The amplitudes collapse at random as the states' packets part (Jain, Alguire and Subotnik 2016)",
      fields: {},
    },
    (_, { coordinates }) => ({ name: "augmented", masses: coordinates.map(({ mass }) => mass) }),
  ),
] as const;

function laserObstacle(
  representation: FsshSpec["representation"],
  decoherence: FsshSpec["decoherence"]["name"],
  { rotatingWave }: Pulses,
): Obstacle | undefined {
  if (representation === "diabatic") {
    const reason =
      "diabatic takes no pulses: the field pays for hops between the states that it dresses, and it dresses no diabatic state. Use adiabatic";
    return { path: ["method", "representation"], reason };
  }
  const path = ["method", "decoherence"];
  if (decoherence === "reset") {
    const reason =
      "reset takes no pulses: where the coupling vector is short, it would wipe out at every step the amplitude that the field builds up. Use augmented";
    return { path, reason };
  }
  if (decoherence === "energy-based" && !rotatingWave) {
    const reason =
      "energy-based takes pulses only under the rotating wave: at the rate of the whole optical gap, it would damp the coherence by which the light is absorbed. Use augmented, or rotatingWave: true";
    return { path, reason };
  }
  return undefined;
}

export const fssh = defineMethod(
  {
    name: "fssh",
    title: "Fewest-switches surface hopping",
    page: "methods/fssh",
    summary: "Fewest-switches surface hopping (Tully 1990)",
    fields: {
      frustrated: choice("treatment", ["keep", "reverse"])
        .default("keep")
        .describe("What a hop without the energy does to the momentum along the coupling."),
      rescale: choice("rescaling", ["coupling", "none"])
        .default("coupling")
        .describe("A hop is paid from the momentum along the coupling. With none, all succeed and the energy jumps."),
      modifiedVelocity: choice("form", ["none", "geometric", "gated"])
        .default("none")
        .describe("MDQT*: no amplitude flows to a state that the nuclei cannot reach."),
      decoherence: oneOf("decoherence correction", DECOHERENCE)
        .prefault("none")
        .describe("The decoherence correction: its name, or { name, ...options }."),
      representation: choice("representation", ["adiabatic", "diabatic"])
        .default("adiabatic")
        .describe("The states to hop among."),
    },
  },
  ({ frustrated, rescale, modifiedVelocity, decoherence, representation }, model) => {
    const needsCouplingVector =
      modifiedVelocity !== "none" ? "modifiedVelocity" : decoherence.name === "reset" && "decoherence";
    if (representation === "diabatic" && needsCouplingVector) {
      throw new JobError(
        ["method", needsCouplingVector],
        "works on the coupling vector, which the diabatic representation does not have",
      );
    }
    if (representation === "diabatic" && decoherence.name !== "none")
      throw new JobError(["method", "decoherence"], `${decoherence.name} needs the adiabatic representation`);
    const needsCost = frustrated === "reverse" ? "frustrated" : modifiedVelocity !== "none" && "modifiedVelocity";
    if (rescale === "none" && needsCost)
      throw new JobError(["method", needsCost], "treats hops that lack the energy, and with rescale: none no hop does");
    const solver = byTrajectories("fssh", ({ laser }) => ({
      spec: {
        name: "fssh",
        frustrated,
        modifiedVelocity,
        decoherence: buildNamed(DECOHERENCE, decoherence, model),
        representation,
        ...(rescale === "none" && { keepMomentum: true }),
      },
      draw: { form: "amplitudes", keyed: true },
      amplitudes: "amplitude.adiabatic",
      needsDiabaticStates: representation === "diabatic",
      takesLaser: "hopping",
      obstacle: () => laser && laserObstacle(representation, decoherence.name, laser),
    }));
    const overcoherent = representation === "adiabatic" && decoherence.name === "none";
    // A hop between parallel diabatic states draws on the total kinetic energy.
    return { ...solver, overcoherent, hopsInField: true, compressible: overcoherent && modifiedVelocity === "none" };
  },
);
