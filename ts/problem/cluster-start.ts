// From a job's `initial` to the nuclei of a cluster.
import type { ClusterPotential } from "../engine/potential.js";
import { brief, JobError, type Path } from "../job/errors.js";
import type { Basis, Initial } from "../job/initial.js";
import { atomic } from "../job/units.js";
import { ANGSTROM } from "../models/cluster/force-field.js";
import {
  bondDirection,
  closestSites,
  constrainMomenta,
  hasEvaporated,
  point,
  separation,
  siteAt,
} from "../models/cluster/geometry.js";
import type { Cluster, Model } from "../models/model.js";
import type { Equilibration, ProductStart } from "./problem.js";
import { betaOf, type FullInitial, fillInitial, perCoordinate, productStart, type ResolvedStart } from "./start.js";

const PATH = ["initial", "nuclei"];
const KELVIN = atomic("1 K");
/** Far above the solvent's critical point. */
const HOTTEST = 1000 * KELVIN;
/** A bond that is off by less was rounded in writing. */
const BOND_TOLERANCE = 0.01 * ANGSTROM;
/** Nearer sites repel with over a hundred kcal/mol. */
const CLOSEST = 2.4 * ANGSTROM;

const inAngstrom = (length: number): string => `${brief(length / ANGSTROM)} angstrom`;

/** The positions with every bond at exactly its length, once they are known to be those of a whole cluster. */
function checked(positions: number[], { potential, evaporationDistance }: Cluster, path: Path): number[] {
  const exact = potential.bonds.flatMap((bond, molecule) => {
    const first = siteAt(positions, 2 * molecule);
    const length = separation(first, siteAt(positions, 2 * molecule + 1));
    if (!(Math.abs(length - bond) <= BOND_TOLERANCE)) {
      throw new JobError(
        path,
        `sites ${2 * molecule} and ${2 * molecule + 1} are ${inAngstrom(length)} apart, but their rigid bond is ${inAngstrom(bond)} long`,
      );
    }
    const direction = bondDirection(positions, molecule);
    return [...first, ...point((axis) => first[axis] + bond * direction[axis])];
  });
  const { sites, distance } = closestSites(exact);
  if (distance < CLOSEST) {
    throw new JobError(
      path,
      `sites ${sites.join(" and ")} are ${inAngstrom(distance)} apart; those of different molecules need ${inAngstrom(CLOSEST)}`,
    );
  }
  if (hasEvaporated(potential, exact, evaporationDistance))
    throw new JobError(path, `has evaporated already: its parts lie over ${inAngstrom(evaporationDistance)} apart`);
  return exact;
}

/** The potential whose only surface is one diagonal element. */
function diagonalElement(potential: ClusterPotential, state: number): ClusterPotential {
  const only = <T extends { row: number; column: number }>(elements: T[]): T[] =>
    elements.filter(({ row, column }) => row === state && column === state).map((e) => ({ ...e, row: 0, column: 0 }));
  return { ...potential, states: 1, constant: only(potential.constant), varying: only(potential.varying) };
}

function canonical({ nuclei }: FullInitial, { state, basis }: ProductStart, cluster: Cluster): Equilibration {
  const { potential, geometry } = cluster;
  if (state === undefined)
    throw new JobError(
      ["initial", "amplitudes"],
      "a cluster equilibrates on one state; give initial.state, or point nuclei",
    );
  if (nuclei.center !== undefined)
    throw new JobError([...PATH, "center"], "does not apply: a cluster equilibrates on initial.state");
  const temperature = 1 / betaOf(nuclei, PATH);
  if (temperature > HOTTEST) {
    throw new JobError(
      [...PATH, nuclei.beta === undefined ? "temperature" : "beta"],
      `amounts to ${brief(temperature / KELVIN)} K, and no cluster lasts above ${brief(HOTTEST / KELVIN)} K. A plain temperature is kT in hartree; for kelvin, write "150 K".`,
    );
  }
  return {
    ...(basis === "adiabatic"
      ? { potential, surface: state }
      : { potential: diagonalElement(potential, state), surface: 0 }),
    temperature,
    geometry: geometry && checked(geometry, cluster, ["model", "geometry"]),
  };
}

/** `usualBasis` is for a job that gives none. */
export function resolveClusterStart(given: Initial | undefined, model: Model, usualBasis?: Basis): ResolvedStart {
  const cluster = model.cluster as Cluster;
  const { kind = "boltzmann", bath, position } = given?.nuclei ?? {};
  if (kind !== "boltzmann" && kind !== "point")
    throw new JobError([...PATH, "kind"], `a cluster's rigid molecules start as boltzmann or point, not as ${kind}`);
  if (bath) throw new JobError([...PATH, "bath"], "does not apply: a cluster has no bath");
  const initial = fillInitial(given, model, usualBasis);
  const zeros: number[] = Array(2 * model.coordinates.length).fill(0);
  const start = productStart(initial, model, { shape: "gaussian", mean: zeros, spread: zeros }, Infinity);
  if (kind === "boltzmann") return { initial, start: { ...start, equilibration: canonical(initial, start, cluster) } };
  if (cluster.preparation === "rescaled")
    throw new JobError(["model", "preparation"], "does not apply to point nuclei, which start as they are given");
  const path = position === undefined ? ["model", "geometry"] : [...PATH, "position"];
  if (initial.nuclei.position === undefined) throw new JobError(path, "is missing; point nuclei start from it");
  const positions = checked(perCoordinate(initial.nuclei.position, "position", model), cluster, path);
  const momenta = Float64Array.from(perCoordinate(initial.nuclei.momentum, "momentum", model));
  constrainMomenta(cluster.potential, positions, momenta);
  const phaseSpace = { ...start.phaseSpace, mean: [...positions, ...momenta] };
  return { initial, start: { ...start, phaseSpace } };
}
