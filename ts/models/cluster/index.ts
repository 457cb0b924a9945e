import * as z from "zod";
import { type ClusterPotential, pairs } from "../../engine/potential.js";
import { brief, JobError } from "../../job/errors.js";
import { choice, quantity, wholeNumber } from "../../job/fields.js";
import { LIMITS } from "../../job/limits.js";
import { atomic, type Quantity } from "../../job/units.js";
import { defineModel } from "../model.js";
import { ANGSTROM, complexCharges, lennardJones, SITES, SOLVENT_BOND } from "./force-field.js";
import { closestSites } from "./geometry.js";
import { BASIS_SIZE, type ProtonStates, protonStates } from "./proton.js";

/** The most nodes that the kernel takes. */
const NODES = 7;
/** The proton keeps this far from A and B, and so do the nodes. */
const CLEARANCE = 0.6 * ANGSTROM;

/** The basis is fixed, and serves only so far from the published parameters. */
function within(field: string, given: Quantity, least: number, most: number, unit: string): number {
  const value = atomic(given) / atomic(`1 ${unit}`);
  if (value >= least * (1 - 1e-12) && value <= most * (1 + 1e-12)) return atomic(given);
  throw new JobError(
    ["model", field],
    `is ${brief(value)} ${unit}, but the proton's basis serves only from ${least} to ${most} ${unit}`,
  );
}

/**
 * The solvent's potential is smooth along the axis, so a polynomial through Chebyshev nodes stands for it. An element
 * of the proton's Coulomb energy is then that of fixed charges on the nodes.
 */
function couplingsOf(proton: ProtonStates, bondLength: number): Pick<ClusterPotential, "nodes" | "varying"> {
  const nodes = Array.from(
    { length: NODES },
    (_, k) => bondLength / 2 - (bondLength / 2 - CLEARANCE) * Math.cos((Math.PI * (k + 0.5)) / NODES),
  );
  const lagrange = (node: number, r: number): number =>
    nodes.reduce((product, other) => (other === node ? product : (product * (r - other)) / (node - other)), 1);
  const matrices = [
    proton.matrix((r) => complexCharges(r)[0]),
    ...nodes.map((node) => proton.matrix((r) => complexCharges(r)[1] * lagrange(node, r))),
    proton.matrix((r) => complexCharges(r)[2]),
  ];
  const varying = pairs(proton.energies.length, 0).map(([row, column], element) => ({
    row,
    column,
    charges: matrices.map((matrix) => matrix[element]),
  }));
  return { nodes, varying };
}

function clusterPotential(molecules: number, bondLength: number, proton: ProtonStates): ClusterPotential {
  const kinds = Array.from({ length: 2 * molecules + 2 }, (_, site) => (site < 2 ? site : 2 + (site % 2)));
  return {
    kind: "cluster",
    states: proton.energies.length,
    masses: kinds.flatMap((kind) => Array(3).fill(SITES[kind].mass)),
    bonds: [bondLength, ...Array(molecules).fill(SOLVENT_BOND)],
    charges: kinds.map((kind) => SITES[kind].charge),
    kinds,
    lennardJones: SITES.map((_, first) => SITES.map((__, second) => lennardJones(first, second))),
    constant: proton.energies.map((value, state) => ({ row: state, column: state, value })),
    ...couplingsOf(proton, bondLength),
  };
}

function explainFault(positions: number[]): JobError | undefined {
  const { sites, distance } = closestSites(positions);
  if (positions.slice(0, 3).every((value, axis) => value === positions[3 + axis]))
    return new JobError(["model", "geometry"], "A and B coincide, which leaves the proton no axis");
  if (distance > 1e-6) return undefined;
  return new JobError(["model", "geometry"], `sites ${sites.join(" and ")} coincide, where their energy is infinite`);
}

/** Martinez 2018, chapter 5. */
export const nanocluster = defineModel(
  {
    name: "nanocluster",
    summary: "Proton transfer from phenol to trimethylamine in a methyl chloride cluster (Martinez 2018)",
    fields: {
      molecules: wholeNumber(1, LIMITS.molecules).default(7).describe("Of methyl chloride, up to 100."),
      states: wholeNumber(1, BASIS_SIZE).default(4).describe("The lowest proton states of the bare complex, up to 12."),
      bondLength: quantity("length", "positive")
        .default("2.7 angstrom")
        .describe("The rigid distance R from A to B, from 2.4 to 3 angstrom."),
      protonMass: quantity("mass", "positive").default("1.007276 amu").describe("From 0.5 to 4 amu."),
      geometry: z
        .array(z.array(quantity("length")).length(3, "must hold x, y and z"))
        .optional()
        .describe("[x, y, z] of A, B, then CH3 and Cl of each molecule. By default a lattice."),
      preparation: choice("preparation", ["canonical", "rescaled"])
        .default("canonical")
        .describe("rescaled equilibrates by the method itself, with scaled velocities, and drops the weights."),
      equilibration: quantity("time", "non-negative")
        .default("50 ps")
        .describe("How long each trajectory is held at the temperature before it starts."),
      evaporationDistance: quantity("length", "positive")
        .default("12 angstrom")
        .describe("A cluster has evaporated once it falls into parts this far apart."),
    },
  },
  ({ molecules, states, geometry, preparation, ...given }, engine) => {
    if (geometry && geometry.length !== 2 * molecules + 2) {
      throw new JobError(
        ["model", "geometry"],
        `has ${geometry.length} sites, but the complex and ${molecules} molecules have ${2 * molecules + 2}`,
      );
    }
    const bondLength = within("bondLength", given.bondLength, 2.4, 3, "angstrom");
    const proton = protonStates(states, bondLength, within("protonMass", given.protonMass, 0.5, 4, "amu"), engine);
    const potential = clusterPotential(molecules, bondLength, proton);
    return {
      states,
      coordinates: potential.masses.map((mass, c) => ({ name: `${"xyz"[c % 3]}${Math.floor(c / 3)}`, mass })),
      defaults: {
        initial: { nuclei: { kind: "boltzmann", temperature: "150 K", position: geometry?.flat() } },
        end: "10 ps",
        // Martinez 2018, section 5.2.1.
        step: "0.4 fs",
      },
      cluster: {
        potential,
        proton,
        geometry: geometry?.flat().map(atomic),
        preparation,
        equilibration: atomic(given.equilibration),
        evaporationDistance: atomic(given.evaporationDistance),
      },
      potential: () => potential,
      explainFault: explainFault,
    };
  },
);
