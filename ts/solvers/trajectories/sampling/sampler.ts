import type { Engine } from "../../../engine/engine.js";
import type { Levels, PhaseSpace } from "../../../problem/problem.js";
import { rescaledSource } from "../cluster/rescaled.js";
import { clusterSource } from "../cluster/source.js";
import type { ClusterStart } from "../cluster/stages.js";
import { basisVector, type Dyad, drawElectrons, electronicLength, pureState } from "./electrons.js";
import { nuclearDraw } from "./nuclei.js";
import { openPoints, type Quasi } from "./quasi/points.js";
import { Random } from "./random.js";
import type { ElectronicStart, Source } from "./source.js";
import { type ThermalStart, thermalSource } from "./thermal/source.js";

/** How to draw the samples that a `TrajectoryKernel` takes. */
export interface Sampler {
  nuclei: PhaseSpace;
  electrons: ElectronicStart;
  /** Draws the nuclei and the electronic matrix together. `nuclei` then only outlines where they lie. */
  thermal?: ThermalStart;
  /** Equilibrates the nuclei. `nuclei` then only counts them. */
  cluster?: ClusterStart;
  /** Without it, all numbers are plainly random. */
  quasi?: Quasi;
}

export function sampleLength({ nuclei, electrons }: Sampler): number {
  return nuclei.mean.length + electronicLength(electrons.draw, electrons.ket.length / 2);
}

/** Whether all trajectories would be the same. */
export function isDeterministic({
  nuclei,
  electrons: { draw: electrons, levels },
  thermal,
  cluster,
}: Sampler): boolean {
  if (thermal || cluster || levels?.[1]?.weight) return false;
  return electrons.form === "amplitudes" && !electrons.keyed && nuclei.spread.every((spread) => spread === 0);
}

function drawLevel(levels: Levels, random: Random): number {
  let left = random.uniform();
  for (const { state, weight } of levels) {
    left -= weight;
    if (left < 0) return state;
  }
  return levels[0].state;
}

/** Draws the nuclei and the electrons apart. With `quasi`, the electrons and the nuclei's leading axes take Sobol points. */
export function productSource(sampler: Sampler): Source {
  const [{ nuclei, electrons, quasi }, length] = [sampler, sampleLength(sampler)];
  const pure = pureState(electrons.ket);
  const drawDyad = (random: Random): Dyad =>
    electrons.levels ? pureState(basisVector(electrons.ket.length / 2, drawLevel(electrons.levels, random))) : pure;
  const axes = quasi?.axes ?? [];
  const ranks = axes.flatMap((group) => group.axes.map(({ rank }) => rank));
  const points =
    quasi &&
    openPoints(quasi, ranks, (random) =>
      drawElectrons(electrons.draw, drawDyad(random), random, new Float64Array(length), 0),
    );
  const drawNuclei = nuclearDraw(nuclei, axes);
  return {
    draw(seed, samples) {
      for (let start = 0, stream = seed; start < samples.length; start += length, stream++) {
        const plain = new Random(stream);
        const electronic = points?.electrons(plain, stream) ?? plain;
        const dyad = drawDyad(electronic);
        drawNuclei(plain, points?.nuclei(plain, stream) ?? plain, samples, start);
        drawElectrons(electrons.draw, dyad, electronic, samples, start + nuclei.mean.length);
      }
      return undefined;
    },
    free: () => undefined,
  };
}

export function openSource(engine: Engine, sampler: Sampler): Source {
  if (sampler.thermal) return thermalSource(engine, sampler.thermal, sampler.electrons.draw, sampler.quasi);
  if (sampler.cluster?.rescaled)
    return rescaledSource(engine, sampler.cluster, sampler.cluster.rescaled, sampler.electrons);
  if (sampler.cluster) return clusterSource(engine, sampler.cluster, sampler.electrons);
  return productSource(sampler);
}
