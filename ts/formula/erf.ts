/** Below this the series serves, above it the continued fraction; both are then good to 1e-15. */
const CROSSOVER = 2;

/** Abramowitz and Stegun 1964, Eq. 7.1.6. */
function erfBySeries(x: number): number {
  let sum = 0;
  for (let k = 1, term = x; Math.abs(term) > 1e-17 * Math.abs(sum); k++) {
    sum += term;
    term *= (2 * x * x) / (2 * k + 1);
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** Abramowitz and Stegun 1964, Eq. 7.1.14, for positive `x`. */
function erfcByFraction(x: number): number {
  let tail = x;
  for (let k = 60; k > 0; k--) tail = x + k / 2 / tail;
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * tail);
}

export function erf(x: number): number {
  return Math.abs(x) < CROSSOVER ? erfBySeries(x) : Math.sign(x) * (1 - erfcByFraction(Math.abs(x)));
}

export function erfc(x: number): number {
  return x < CROSSOVER ? 1 - erf(x) : erfcByFraction(x);
}
