import { cayley } from "../cayley.js";

/** Scales the generator of a rotation by `f_a f_b`, as `modified_velocity.rs` does. */
export function scaleRotation(n: number, rotation: Float64Array, factors: Float64Array): void {
  cayley(n, rotation);
  for (let a = 0; a < n; a++) for (let b = 0; b < n; b++) rotation[a * n + b] *= a === b ? 0 : factors[a] * factors[b];
  cayley(n, rotation);
}
