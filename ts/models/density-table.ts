// A spectral density given at points: linear between them, from J(0) = 0, and zero past the last.

/** In atomic units; the frequencies rise from 0. */
export interface DensityPoints {
  frequencies: number[];
  values: number[];
}

export function interpolate({ frequencies, values }: DensityPoints, frequency: number): number {
  let [low, high] = [0, frequencies.length - 1];
  if (!(frequency > 0 && frequency <= frequencies[high])) return 0;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (frequencies[middle] < frequency) low = middle;
    else high = middle;
  }
  const share = (frequency - frequencies[low]) / (frequencies[high] - frequencies[low]);
  return values[low] * (1 - share) + values[high] * share;
}

/** The integrals of J / w and of J, from point `i` to a frequency before the next point. */
function integralsFrom({ frequencies, values }: DensityPoints, i: number, to: number): [number, number] {
  const [from, width] = [frequencies[i], to - frequencies[i]];
  const rise = ((values[i + 1] - values[i]) * width) / (frequencies[i + 1] - from);
  const area = (values[i] + rise / 2) * width;
  if (from === 0 || width === 0) return [rise, area];
  const logarithm = Math.log1p(width / from);
  return [values[i] * logarithm + rise * (1 - (logarithm * from) / width), area];
}

const BISECTIONS = 52;

/**
 * Cuts the density into bands with equal shares of the integral of J / w, and puts a mode at each band's mean
 * frequency under that weight. So the modes keep both the reorganisation energy and the integral of J.
 */
export function equalShares(points: DensityPoints, count: number): { frequency: number; coupling: number }[] {
  const { frequencies } = points;
  const [weights, areas] = [[0], [0]];
  for (let i = 0; i + 1 < frequencies.length; i++) {
    const [weight, area] = integralsFrom(points, i, frequencies[i + 1]);
    weights.push(weights[i] + weight);
    areas.push(areas[i] + area);
  }
  const last = frequencies.length - 1;
  const share = weights[last] / count;
  let i = 0;
  const areaUpTo = (weight: number): number => {
    while (i + 1 < last && weights[i + 1] < weight) i++;
    let [low, high] = [frequencies[i], frequencies[i + 1]];
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (low + high) / 2;
      if (weights[i] + integralsFrom(points, i, middle)[0] < weight) low = middle;
      else high = middle;
    }
    return areas[i] + integralsFrom(points, i, high)[1];
  };
  const edges = Array.from({ length: count + 1 }, (_, j) => (j === 0 ? 0 : areaUpTo(j * share)));
  return edges.slice(1).map((edge, j) => {
    const frequency = (edge - edges[j]) / share;
    return { frequency, coupling: Math.sqrt((2 / Math.PI) * share) * frequency };
  });
}
