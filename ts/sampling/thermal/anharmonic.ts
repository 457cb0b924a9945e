// Thermal samples of free coordinates, and of the baths on them.
import { DrivenBath } from "./bath.js";
import { Chain } from "./chain.js";
import type { Anharmonic, Line } from "./lines.js";
import { type Heat, logSumExp, type Proposal } from "./proposal.js";

/** In this share of the samples, each coordinate follows a walker of its own. They fill the space between the walkers. */
const UNCORRELATED = 0.5;
/** With several coordinates the lines are drawn from as if this much warmer, since each is narrower than the density. */
const WARMING = 1.2;

/**
 * Draws each coordinate along the line of one walker. A path stands for `exp(-tau T / 2)` on either side of its beads,
 * whose Wigner transform is a Gaussian in position and momentum times `exp(-i P (first - last))`.
 */
export function anharmonicProposal(potential: Anharmonic, lines: Line[][], heat: Heat): Proposal {
  const { masses } = potential;
  const { beta, beads = 1 } = heat;
  const [count, walkers, tau] = [masses.length, lines.length, beta / beads];
  const guiding = walkers > 1 && !heat.beads ? beta / WARMING : beta;
  const chains = masses.map((mass, c) => lines.map((walker) => new Chain(walker[c], mass, guiding, beads)));
  const baths = (potential.baths ?? []).map(({ coordinate, modes }) => ({
    coordinate,
    bath: new DrivenBath(modes, heat),
  }));
  const paths = masses.map(() => new Float64Array(beads));
  const [joint, single] = [new Float64Array(walkers), new Float64Array(walkers)];

  const logDensity = (): number => {
    if (count === 1) return chains[0][0].logDensity(paths[0]);
    let product = 0;
    joint.fill(0);
    for (let c = 0; c < count; c++) {
      for (let k = 0; k < walkers; k++) {
        single[k] = chains[c][k].logDensity(paths[c]);
        joint[k] += single[k];
      }
      product += logSumExp(single) - Math.log(walkers);
    }
    return logSumExp([product + Math.log(UNCORRELATED), logSumExp(joint) + Math.log((1 - UNCORRELATED) / walkers)]);
  };

  return {
    kernel: {
      potential: { ...potential, baths: undefined },
      factor: heat.beads
        ? { form: "path", durations: Array(beads).fill(tau), complex: false }
        : { form: "local", beta },
    },
    inputLength: count * (heat.beads ?? 2),
    draw(random, nuclei, input) {
      const anyWalker = (): number => Math.floor(walkers * random.uniform());
      const shared = random.uniform() < UNCORRELATED ? undefined : anyWalker();
      const weight = { log: 0, phase: 0 };
      for (let c = 0; c < count; c++) {
        const path = paths[c];
        chains[c][shared ?? anyWalker()].draw(random, path);
        const momentum = Math.sqrt(masses[c] / tau) * random.normal();
        for (let k = 0; k < beads; k++) input[k * count + c] = path[k];
        for (let k = 1; k < beads; k++) weight.log -= (masses[c] * (path[k] - path[k - 1]) ** 2) / (2 * tau);
        weight.phase -= momentum * (path[0] - path[beads - 1]);
        nuclei[c] = (path[0] + path[beads - 1]) / 2;
        nuclei[nuclei.length / 2 + c] = momentum;
        if (heat.beads) nuclei[c] += Math.sqrt(tau / (4 * masses[c])) * random.normal();
        else input[count + c] = momentum / masses[c];
      }
      weight.log -= logDensity();
      for (const { coordinate, bath } of baths) bath.draw(random, paths[coordinate], nuclei, weight);
      return weight;
    },
  };
}
