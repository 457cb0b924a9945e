// A cluster's surfaces depend on all of its molecules, so its picture is the proton's well in the bare complex.
import { ANGSTROM, hydrogenBond } from "../../models/cluster/force-field.js";
import type { Cluster } from "../../models/model.js";
import { inkOf, REFERENCE_INK } from "../../plot/palette.js";
import type { Curve, Figure } from "../../plot/panels.js";

const POINTS = 300;
/** The walls are drawn to this many times the height of the highest level, or of the barrier. */
const WALLS = 1.4;

export function protonWell({ potential, proton }: Cluster): Figure {
  const [bond] = potential.bonds;
  const grid = Array.from({ length: POINTS - 1 }, (_, index) => (bond * (index + 1)) / POINTS);
  const well = (distance: number): number => hydrogenBond(distance, bond);
  const floor = Math.min(...grid.map(well));
  const ceiling = floor + WALLS * (Math.max(...proton.energies, well(bond / 2)) - floor);
  const curve = (name: string, ink: Curve["ink"], below: number, height: (distance: number) => number): Curve => {
    const from = grid.findIndex((distance) => well(distance) < below);
    const span = grid.slice(from, grid.findLastIndex((distance) => well(distance) < below) + 1);
    const mean = span.map((distance) => (well(distance) < below ? height(distance) : Number.NaN));
    return { name, label: name, ink, x: span.map((distance) => distance / ANGSTROM), mean, stderr: span.map(() => 0) };
  };
  const curves = [
    curve("potential", { ...REFERENCE_INK, width: 2 }, ceiling, well),
    ...proton.energies.map((level, state) => curve(`state ${state}`, inkOf(state), level, () => level)),
  ];
  const [x, y] = [
    { quantity: "proton position", unit: "Å" },
    { quantity: "energy", unit: "hartree" },
  ];
  const panels = [{ kind: "curves" as const, x, y, curves, legend: curves }];
  return { title: "nanocluster, the bare complex", legend: [], panels, notes: [] };
}
