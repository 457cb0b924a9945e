// Measures of a cluster's positions and momenta, which hold x, y and z of each site in turn.
import { Matrix, solve } from "ml-matrix";
import type { ClusterPotential } from "../../engine/potential.js";
import { WELLS } from "./force-field.js";

export type Point = [number, number, number];
type Coordinates = ArrayLike<number>;

export function point(component: (axis: number) => number): Point {
  return [component(0), component(1), component(2)];
}

export function siteAt(positions: Coordinates, site: number): Point {
  return point((axis) => positions[3 * site + axis]);
}

export function separation(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

/** The unit vector from a molecule's first site to its second. The complex is molecule 0. */
export function bondDirection(positions: Coordinates, molecule: number): Point {
  const [first, second] = [siteAt(positions, 2 * molecule), siteAt(positions, 2 * molecule + 1)];
  const length = separation(first, second);
  return point((axis) => (second[axis] - first[axis]) / length);
}

/** The point at `distance` from A towards B. */
export function onAxis(positions: Coordinates, distance: number): Point {
  const direction = bondDirection(positions, 0);
  return point((axis) => positions[axis] + distance * direction[axis]);
}

/** The centre of mass of the molecules from `first` to `end - 1`. */
export function centreOfMass({ masses }: ClusterPotential, positions: Coordinates, first: number, end: number): Point {
  return point((axis) => {
    let [moment, mass] = [0, 0];
    for (let c = 6 * first + axis; c < 6 * end; c += 3) {
      moment += masses[c] * positions[c];
      mass += masses[c];
    }
    return moment / mass;
  });
}

/** The distance between the centres of mass of the complex and of the solvent. */
export function complexDistance(potential: ClusterPotential, positions: Coordinates): number {
  return separation(
    centreOfMass(potential, positions, 0, 1),
    centreOfMass(potential, positions, 1, potential.bonds.length),
  );
}

/** The solvent's electrostatic potential on the complex's axis, at `distance` from A. */
export function solventPotential({ charges }: ClusterPotential, positions: Coordinates, distance: number): number {
  const place = onAxis(positions, distance);
  return charges
    .slice(2)
    .reduce((sum, charge, site) => sum + charge / separation(siteAt(positions, site + 2), place), 0);
}

/** The solvent's electrostatic potential at the covalent well, less that at the ionic one (Martinez 2018, Eq. 5.11). */
export function polarization({ charges }: ClusterPotential, positions: Coordinates): number {
  const [covalent, ionic] = WELLS.map((distance) => onAxis(positions, distance));
  let sum = 0;
  for (let site = 2; site < charges.length; site++) {
    const place = siteAt(positions, site);
    sum += charges[site] * (1 / separation(place, covalent) - 1 / separation(place, ionic));
  }
  return sum;
}

/** Whether the molecules fall into groups whose centres of mass all lie further than `reach` apart. */
export function hasEvaporated(potential: ClusterPotential, positions: Coordinates, reach: number): boolean {
  let loose = potential.bonds.map((_, molecule) => centreOfMass(potential, positions, molecule, molecule + 1));
  const joined = loose.splice(0, 1);
  for (const centre of joined) {
    joined.push(...loose.filter((other) => separation(centre, other) <= reach));
    loose = loose.filter((other) => separation(centre, other) > reach);
  }
  return loose.length > 0;
}

/** The two sites of different molecules that lie nearest each other. */
export function closestSites(positions: Coordinates): { sites: [number, number]; distance: number } {
  let closest = { sites: [0, 0] as [number, number], distance: Number.POSITIVE_INFINITY };
  for (let i = 0; 3 * i < positions.length; i++) {
    for (let j = (i | 1) + 1; 3 * j < positions.length; j++) {
      const distance = separation(siteAt(positions, i), siteAt(positions, j));
      if (distance < closest.distance) closest = { sites: [i, j], distance };
    }
  }
  return closest;
}

/** Removes the components of `momenta` that would stretch a bond. */
export function constrainMomenta(
  { masses, bonds }: ClusterPotential,
  positions: Coordinates,
  momenta: Float64Array,
): void {
  for (let molecule = 0; molecule < bonds.length; molecule++) {
    const [direction, a, b] = [bondDirection(positions, molecule), 6 * molecule, 6 * molecule + 3];
    const stretching = direction.reduce(
      (sum, along, axis) => sum + along * (momenta[b + axis] / masses[b] - momenta[a + axis] / masses[a]),
      0,
    );
    const impulse = stretching / (1 / masses[a] + 1 / masses[b]);
    for (const [axis, along] of direction.entries()) {
      momenta[a + axis] += impulse * along;
      momenta[b + axis] -= impulse * along;
    }
  }
}

function cross(a: ArrayLike<number>, b: ArrayLike<number>): Point {
  return point((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
}

/** The part of `momenta` that turns the whole cluster rigidly about its centre of mass. */
export function rotationOf(potential: ClusterPotential, positions: Coordinates, momenta: Coordinates): number[] {
  const { masses, bonds, kinds } = potential;
  const centre = centreOfMass(potential, positions, 0, bonds.length);
  const arms = kinds.map((_, site) => point((axis) => positions[3 * site + axis] - centre[axis]));
  const turning = (rate: number[]): number[] =>
    arms.flatMap((arm, site) => cross(rate, arm).map((velocity) => masses[3 * site] * velocity));
  const angular = (own: Coordinates): Point =>
    point((axis) => arms.reduce((sum, arm, site) => sum + cross(arm, siteAt(own, site))[axis], 0));
  const inertia = new Matrix([0, 1, 2].map((about) => angular(turning(point((axis) => Number(axis === about))))));
  return turning(solve(inertia, Matrix.columnVector(angular(momenta))).getColumn(0));
}

/** The kT whose equipartition gives this kinetic energy, for rigid molecules whose common centre of mass rests. */
export function kineticTemperature({ masses, bonds }: ClusterPotential, momenta: Coordinates): number {
  return masses.reduce((sum, mass, c) => sum + momenta[c] ** 2 / mass, 0) / (5 * bonds.length - 3);
}
