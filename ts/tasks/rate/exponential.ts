// The least-squares fit of P(t) = P∞ + A exp(−κt), the solution of dP/dt = k_b − (k_f + k_b) P.

/** κ times the length of the window is sought on so many nodes, from a slight growth to a fall within one spacing. */
const [NODES, FASTEST_GROWTH, MOST_PER_SPACING] = [48, 4, 4];
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export interface Exponential {
  forward: number;
  backward: number;
  at(time: number): number;
  /** How much each rate changes with each of the fitted values. */
  slopes: { forward: number[]; backward: number[] };
}

const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const dot = (a: number[], b: number[]): number => a.reduce((sum, value, at) => sum + value * b[at], 0);

/** The weights that give the slope of a regression on `x`. */
function slopeWeights(x: number[]): number[] {
  const mean = meanOf(x);
  const centred = x.map((value) => value - mean);
  const size = dot(centred, centred);
  return centred.map((value) => (size > 0 ? value / size : 0));
}

function regression(x: number[], y: number[]): { offset: number; slope: number; residuals: number[] } {
  // Differences from the first value give a constant exactly no slope.
  const slope = dot(
    slopeWeights(x),
    y.map((value) => value - y[0]),
  );
  const offset = meanOf(y) - slope * meanOf(x);
  return { offset, slope, residuals: y.map((value, at) => value - offset - slope * x[at]) };
}

/** The lowest of the nodes, refined by golden sections between its neighbours. */
function minimum(cost: (x: number) => number, nodes: number[]): number {
  const costs = nodes.map(cost);
  const best = costs.indexOf(Math.min(...costs));
  let [low, high] = [nodes[Math.max(0, best - 1)], nodes[Math.min(nodes.length - 1, best + 1)]];
  while (high - low > 1e-9 * (1 + Math.abs(high))) {
    const [left, right] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
    if (cost(left) <= cost(right)) high = right;
    else low = left;
  }
  return (low + high) / 2;
}

/** (1 − exp(−κt)) / κ, which is t at κ = 0. */
function rise(kappa: number, time: number): number {
  return kappa === 0 ? time : -Math.expm1(-kappa * time) / kappa;
}

/**
 * Written as a + b rise(κ, t), the fit is linear but for κ (Golub and Pereyra 1973), so it needs no first guess. It is
 * also smooth through κ = 0: a run that shows only a slope still gives k_f, though P∞ and A have no limit there.
 */
export function fitExponential(times: number[], values: number[]): Exponential {
  const [start, span] = [times[0], times[times.length - 1] - times[0]];
  const scaled = times.map((time) => (time - start) / span);
  const risen = (kappa: number): number[] => scaled.map((time) => rise(kappa, time));
  const misfit = (kappa: number): number => {
    const { residuals } = regression(risen(kappa), values);
    return dot(residuals, residuals);
  };
  const [low, high] = [-FASTEST_GROWTH, MOST_PER_SPACING * times.length].map(Math.asinh);
  const nodes = Array.from({ length: NODES }, (_, node) => Math.sinh(low + ((high - low) * node) / (NODES - 1)));
  const isConstant = values.every((value) => Math.abs(value - values[0]) < 1e-13);
  const kappa = isConstant ? 0 : minimum(misfit, nodes);
  const x = risen(kappa);
  const { offset: a, slope: b } = regression(x, values);

  // The fit, linearised: κ answers to the part of ∂P/∂κ that a and b cannot take up.
  const [above, below] = [risen(kappa + 1e-4), risen(kappa - 1e-4)];
  const along = regression(
    x,
    x.map((_, at) => (isConstant ? 0 : (b * (above[at] - below[at])) / 2e-4)),
  );
  const ofKappa = slopeWeights(along.residuals);
  const middle = meanOf(x);
  const ofBackward = slopeWeights(x).map((weight, at) => {
    const ofA = 1 / x.length - middle * weight - along.offset * ofKappa[at];
    return weight - along.slope * ofKappa[at] + kappa * ofA + a * ofKappa[at];
  });
  const backward = isConstant ? 0 : b + kappa * a;
  return {
    forward: (kappa - backward) / span,
    backward: backward / span,
    at: (time) => a + b * rise(kappa, (time - start) / span),
    slopes: {
      forward: ofBackward.map((own, at) => (ofKappa[at] - own) / span),
      backward: ofBackward.map((own) => own / span),
    },
  };
}
