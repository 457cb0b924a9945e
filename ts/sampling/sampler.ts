import { drawElectrons, type ElectronicDraw, electronicLength, pureState } from "./electrons.js";
import type { Random } from "./random.js";

/** A product distribution in phase space. Both lists hold the positions and then the momenta. */
export interface PhaseSpace {
  /** `gaussian`: `spread` is the standard deviation. `orbit`: it is the amplitude, and the angle is uniform. */
  shape: "gaussian" | "orbit";
  mean: number[];
  spread: number[];
}

/** Every trajectory starts in `state`. */
export interface ElectronicStart {
  states: number;
  state: number;
  draw: ElectronicDraw;
}

/** How to draw the samples that a `TrajectoryKernel` takes. */
export interface Sampler {
  nuclei: PhaseSpace;
  electrons: ElectronicStart;
}

export function sampleLength({ nuclei, electrons }: Sampler): number {
  return nuclei.mean.length + electronicLength(electrons.draw, electrons.states);
}

/** Whether all trajectories would be the same. */
export function isDeterministic({ nuclei, electrons: { draw: electrons } }: Sampler): boolean {
  return electrons.form === "amplitudes" && !electrons.keyed && nuclei.spread.every((spread) => spread === 0);
}

function drawNuclei({ shape, mean, spread }: PhaseSpace, random: Random, sample: Float64Array, start: number): void {
  if (shape === "gaussian") {
    for (let i = 0; i < mean.length; i++)
      sample[start + i] = spread[i] === 0 ? mean[i] : mean[i] + spread[i] * random.normal();
    return;
  }
  for (let x = 0, p = mean.length / 2; p < mean.length; x++, p++) {
    const angle = 2 * Math.PI * random.uniform();
    sample[start + x] = mean[x] + spread[x] * Math.sin(angle);
    sample[start + p] = mean[p] + spread[p] * Math.cos(angle);
  }
}

/** Fills `samples` with as many as it holds. */
export function draw(sampler: Sampler, random: Random, samples: Float64Array): void {
  const { nuclei, electrons } = sampler;
  const length = sampleLength(sampler);
  const dyad = pureState(electrons.states, electrons.state);
  for (let start = 0; start < samples.length; start += length) {
    drawNuclei(nuclei, random, samples, start);
    drawElectrons(electrons.draw, dyad, random, samples, start + nuclei.mean.length);
  }
}
