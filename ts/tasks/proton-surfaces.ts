// The proton's potential and states in a cluster whose sites are held (Martinez 2018, Figs. 5.3 and 5.8).
import type { Engine } from "../engine/engine.js";
import { perState } from "../engine/series.js";
import { type List, scanOf } from "../job/axis.js";
import { brief, JobError } from "../job/errors.js";
import { type MeasuredTable, seriesFromRows } from "../job/result.js";
import { ANGSTROM, complexCharges, hydrogenBond } from "../models/cluster/force-field.js";
import { separation, siteAt, solventPotential } from "../models/cluster/geometry.js";
import type { Cluster } from "../models/model.js";
import { matrixAt } from "../solvers/matrix-at.js";
import { checkOutputSize } from "./fields.js";

/** The energy that does not depend on the proton: Lennard-Jones terms, and the solvent's own Coulomb energy. */
function background(engine: Engine, { potential }: Cluster, geometry: number[]): number {
  const element = { row: 0, column: 0 };
  const varying = [{ ...element, charges: potential.varying[0].charges.map(() => 0) }];
  return matrixAt(engine, { ...potential, states: 1, constant: [{ ...element, value: 0 }], varying }, geometry)[0];
}

/** `positions` are distances from A. */
export function protonSurfaces(engine: Engine, cluster: Cluster, geometry: number[], positions: List): MeasuredTable {
  const { potential, proton } = cluster;
  const { states: n, bonds } = potential;
  const { axis, values: distances } = scanOf("position", positions, ["length", 1]);
  const stray = distances.find((distance) => !(distance > 0 && distance < bonds[0]));
  if (stray !== undefined) {
    throw new JobError(
      ["positions"],
      `hold ${brief(stray / ANGSTROM)} angstrom, but the proton lies between A at 0 and B at ${brief(bonds[0] / ANGSTROM)} angstrom`,
    );
  }
  const energies = ["potential", ...perState("energy", n)];
  const names = [...energies, ...perState("density.diabatic", n), ...perState("density.adiabatic", n)];
  checkOutputSize(distances.length, names.length, ["positions"]);
  const { values: levels, vectors } = engine.symmetricEigen(matrixAt(engine, potential, geometry), n);
  const [rest, toB] = [background(engine, cluster, geometry), separation(siteAt(geometry, 0), siteAt(geometry, 1))];
  const unit = distances[0] / axis.values[0];
  const rows = distances.map((distance) => {
    const coulomb = complexCharges(distance).reduce(
      (sum, charge, site) => sum + charge * solventPotential(potential, geometry, [0, distance, toB][site]),
      0,
    );
    const diabatic = proton.amplitudesAt(distance);
    const adiabatic = diabatic.map((_, a) => diabatic.reduce((sum, value, i) => sum + vectors[a * n + i] * value, 0));
    const densities = [...diabatic, ...adiabatic].map((amplitude) => unit * amplitude * amplitude);
    return { mean: [hydrogenBond(distance, bonds[0]) + coulomb + rest, ...levels, ...densities] };
  });
  const series: MeasuredTable["series"] = seriesFromRows(names, rows);
  for (const name of names) series[name].dimension = energies.includes(name) ? ["energy", 1] : "density";
  return { axis, series };
}
