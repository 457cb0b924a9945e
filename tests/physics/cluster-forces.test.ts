import { expect, test } from "vitest";
import { complexCharges, hydrogenBond } from "../../ts/models/cluster/force-field.js";
import { polarization } from "../../ts/models/cluster/geometry.js";
import { ANGSTROM, buildCluster, clusterAt, engine, KCAL, SITES, sitesOf } from "../support/cluster.js";
import { range, sum } from "../support/physics.js";
import { run } from "../support/run.js";

const build = (sites, fields) => buildCluster(clusterAt(sites, fields));
const { potential, proton, geometry } = build(SITES);
const scan = (coordinate, shift = 0) => engine.scan(potential, geometry, coordinate, [geometry[coordinate] + shift]);
const expectClose = (values, reference, digits) =>
  expect([...values]).toEqual(reference.map((value) => expect.closeTo(value, digits)));

// The references, in kcal/mol and angstrom, come from a separate implementation of Martinez 2018, section 5.1.
test("the bare complex has the reference's wells, barrier, levels and mean positions", () => {
  const energies = [1.0084, 1.4276, 1.6074].map((r) => hydrogenBond(r * ANGSTROM, 2.7 * ANGSTROM) / KCAL);
  expectClose(energies, [77.575, 91.464, 89.9966], 3);
  expectClose(
    proton.energies.map((energy) => energy / KCAL),
    [81.39068, 88.21115, 91.95272, 94.25029],
    4,
  );
  const positions = proton.matrix((r) => r / ANGSTROM);
  expectClose(
    [0, 4, 7, 9].map((element) => positions[element]),
    [1.0311, 1.1045, 1.4434, 1.3187],
    2.5,
  );
});

test("two molecules give the reference's matrix, levels and polarization", () => {
  const scalar = -1.13256 - 1.45196;
  const reference = [
    [80.25682 + scalar, 0.13077, 0.00177, 0.00322],
    [0.13077, 86.89462 + scalar, 0.3391, 0.12443],
    [0.00177, 0.3391, 88.84712 + scalar, 1.02338],
    [0.00322, 0.12443, 1.02338, 91.81833 + scalar],
  ];
  const matrix = scan(0)
    .slice(0, 16)
    .map((value) => value / KCAL);
  expectClose(matrix, reference.flat(), 4);
  expectClose(engine.symmetricEigen(matrix, 4).values, [77.66972, 84.25489, 85.99279, 89.56141], 4);
  expect(polarization(potential, geometry) * ANGSTROM).toBeCloseTo(0.0041051, 7);
  const force = [6, 7, 8].map((c) => ((scan(c, -1e-4)[0] - scan(c, 1e-4)[0]) / 2e-4 / KCAL) * ANGSTROM);
  expectClose(force, [0.32166, 0.17562, -0.21056], 4);
});

test("the nodes give the proton's Coulomb integrals, for a site as close as it can come", () => {
  const sites = [SITES[0], SITES[1], [2.8, 0, 1.3], [4.581, 0, 1.3]];
  const close = build(sites, { states: 12 });
  const field = (r) => sum([0.25, -0.25].map((q, s) => q / Math.hypot(sites[2 + s][0] * ANGSTROM, 1.3 * ANGSTROM - r)));
  const direct = close.proton.matrix((r) =>
    sum([0, r, 2.7 * ANGSTROM].map((at, k) => complexCharges(r)[k] * field(at))),
  );
  const matrix = engine.scan(close.potential, close.geometry, 0, [0]);
  const errors = close.potential.varying.map(({ row, column }, element) => {
    const level = (state) => matrix[13 * state] - close.proton.energies[state];
    return Math.abs(
      row === column
        ? level(row) - level(0) + direct[0] - direct[element]
        : matrix[12 * row + column] - direct[element],
    );
  });
  expect(Math.max(...errors)).toBeLessThan(1e-7);
});

test("the derivative of every element along every coordinate is that of finite differences", () => {
  for (const c of range(18)) {
    const [before, after, slopes] = [scan(c, -1e-4), scan(c, 1e-4), scan(c).subarray(16)];
    // The scan's derivative leaves out the energy that all states share.
    const differences = range(16).map((e) => (after[e] - before[e]) / 2e-4);
    const shared = differences[0] - slopes[0];
    expectClose(
      slopes,
      differences.map((slope, e) => slope - (e % 5 === 0 ? shared : 0)),
      9,
    );
  }
});

test("from rest, each molecule gains the force and torque of finite differences", async () => {
  const { tables } = await run({
    model: clusterAt(SITES),
    method: "adiabatic",
    initial: { state: 2, nuclei: { kind: "point" } },
    time: { end: 0.01, points: 2 },
    saveTrajectories: [0],
  });
  const level = (c, shift) => engine.symmetricEigen(scan(c, shift).slice(0, 16), 4).values[2];
  const expected = range(6).map((site) =>
    range(3).map((k) => (level(3 * site + k, -1e-4) - level(3 * site + k, 1e-4)) / 2e-4),
  );
  const found = sitesOf(tables["trajectory.0"], "momentum", 1).map((site) => site.map((value) => value / 0.01));
  const onMolecule = (forces, first) => {
    const [bond, force] = [range(3).map((k) => SITES[first + 1][k] - SITES[first][k]), forces[first + 1]];
    const torque = range(3).map((k) => bond[(k + 1) % 3] * force[(k + 2) % 3] - bond[(k + 2) % 3] * force[(k + 1) % 3]);
    return [...force.map((value, k) => value + forces[first][k]), ...torque];
  };
  for (const first of [0, 2, 4]) expectClose(onMolecule(found, first), onMolecule(expected, first), 8);
});
