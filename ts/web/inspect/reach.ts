// The stretch of a coordinate that is worth drawing: where the nuclei can go, less the tails on which little happens.

export type Stretch = [number, number];

export interface InitialMotion {
  position: number;
  /** The standard deviation of the position; 0 for a point. */
  width: number;
  /** Generous: that of the packet's fast edge. */
  kineticEnergy: number;
  mass: number;
  /** The state, among the adiabatic ones, whose energy it starts with. */
  state: number;
  duration: number;
  boundary: number;
}

/** The adiabatic energies in rising order, or none where the potential is not finite. */
export type Energies = (position: number) => number[] | undefined;

/** Each step is this share of the way so far, so that one walk serves any scale of length. */
const STRIDE = 0.03;
const MOST_STEPS = 600;
/** A tail is flat if it changes by less than this share of the spread of the energies. */
const FLAT = 0.002;
/** A tail that only levels off, as 1/R does, is drawn until no more than this share of the spread is still to come. */
const LEVELLING = 0.25;

interface Sample {
  position: number;
  energies: number[];
}

/** Along the lowest surface, until it turns back, runs out of time or meets the boundary. */
function walk(energiesAt: Energies, motion: InitialMotion, energy: number, direction: number): Sample[] {
  const { position: start, width, mass, duration, boundary } = motion;
  const samples: Sample[] = [];
  let [distance, time] = [0, 0];
  while (samples.length < MOST_STEPS) {
    const step = Math.max(width / 4, STRIDE * distance, 1e-3);
    distance += step;
    const position = start + direction * distance;
    const energies = energiesAt(position);
    if (!energies) break;
    samples.push({ position, energies });
    if (distance < 3 * width) continue;
    time += step / Math.sqrt((2 * (energy - energies[0])) / mass);
    if (!(time < duration) || direction * position > boundary) break;
  }
  return samples;
}

/** The last place where a surface grows steeper, as it does past a minimum, at a crossing and up a wall. */
function lastBend(samples: Sample[], tolerance: number): Sample | undefined {
  const slope = (index: number, state: number): number => {
    const [near, far] = [samples[index - 1], samples[index]];
    return Math.abs((far.energies[state] - near.energies[state]) / (far.position - near.position));
  };
  // The margins keep rounding from bending a straight or a level line.
  const steepens = (index: number, state: number): boolean =>
    slope(index, state) > 1.001 * slope(index - 1, state) &&
    Math.abs(samples[index].energies[state] - samples[index - 1].energies[state]) > tolerance / 100;
  return samples.findLast(({ energies }, index) => index > 1 && energies.some((_, state) => steepens(index, state)));
}

export function reachOf(energiesAt: Energies, motion: InitialMotion): Stretch {
  const { position, width, state, kineticEnergy } = motion;
  const starts = [-2, 0, 2].flatMap((widths) => energiesAt(position + widths * width)?.[state] ?? []);
  const energy = Math.max(...starts) + kineticEnergy;
  const sides = [-1, 1].map((direction) => walk(energiesAt, motion, energy, direction));
  const seen = sides.flat().flatMap(({ energies }) => [energies[0], energies[Math.max(state, 1)] ?? energies[0]]);
  const spread = Math.max(...seen) - Math.min(...seen);
  const [from, to] = sides.map((samples) => {
    const last = samples.at(-1);
    if (!last) return position;
    const wayTo = (sample?: Sample): number => Math.abs((sample?.position ?? position) - position);
    const settled = (share: number): number => {
      const differs = ({ energies }: Sample): boolean =>
        energies.some((value, index) => Math.abs(value - last.energies[index]) > share * spread);
      return wayTo(samples[samples.findLastIndex(differs) + 1]);
    };
    const eventful = 2 * Math.max(wayTo(lastBend(samples, FLAT * spread)), settled(LEVELLING));
    const distance = Math.min(Math.max(Math.min(1.15 * settled(FLAT), eventful), 4 * width), wayTo(last));
    return position + Math.sign(last.position - position) * distance;
  });
  return to > from ? [from, to] : [position - 1, position + 1];
}
