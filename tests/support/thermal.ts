// Thermal averages on a grid, by a method that the package does not use.
import { range, sum } from "./physics.js";

const square = (matrix) => matrix.map((row) => row.map((_, j) => sum(row.map((value, k) => value * matrix[k][j]))));

/**
 * The reduced electronic matrix of `exp(-beta H) / Z` for one coordinate of unit mass. `H` is Colbert and Miller's grid
 * Hamiltonian, and the exponential comes from squaring.
 */
export function reducedDensity(potential, beta, { from, to, points }) {
  const spacing = (to - from) / (points - 1);
  const states = potential(0).length;
  const basis = range(states).flatMap((state) => range(points).map((point) => ({ state, point })));
  const element = (left, right) => {
    const apart = left.point - right.point;
    const kinetic = (apart === 0 ? Math.PI ** 2 / 6 : (-1) ** apart / apart ** 2) / spacing ** 2;
    const local = apart === 0 ? potential(from + left.point * spacing)[left.state][right.state] : 0;
    return local + (left.state === right.state ? kinetic : 0);
  };
  const squarings = 22;
  let density = basis.map((left) =>
    basis.map((right) => Number(left === right) - (beta / 2 ** squarings) * element(left, right)),
  );
  for (let done = 0; done < squarings; done++) density = square(density);
  const traced = (i, j) => sum(range(points).map((point) => density[i * points + point][j * points + point]));
  const partition = sum(range(states).map((i) => traced(i, i)));
  return range(states).map((i) => range(states).map((j) => traced(i, j) / partition));
}
