import type { FsshSpec } from "../engine.js";
import type { Jump } from "./momentum-jump.js";
import type { Observation } from "./propagator.js";
import { Generator } from "./random.js";

/** Decides when one trajectory tries to hop, and whether it can, as `switching.rs` does. */
export class Switching {
  private readonly generator: Generator;
  private survival = 1;
  private threshold = 0.5;
  hops = 0;
  private frustratedHops = 0;

  constructor(
    key: number,
    private readonly rule: FsshSpec["frustrated"],
  ) {
    this.generator = new Generator(key);
  }

  /** Books a step in which the active state lost that much of its population. True if it now tries to hop. */
  lose(lost: number, population: number): boolean {
    this.survival *= 1 - lost / (population + 1e-300);
    return this.survival < this.threshold;
  }

  /** Draws a state in proportion to `weights`, and starts the next wait. */
  draw(weights: Float64Array): number {
    const state = this.generator.choose(weights);
    this.threshold = this.generator.uniform();
    this.survival = 1;
    return state;
  }

  attempt(jump: Jump): boolean {
    if (jump.allowed) {
      jump.pay();
      this.hops++;
    } else {
      if (this.rule === "reverse") jump.reverse();
      this.frustratedHops++;
    }
    return jump.allowed;
  }

  /** Fills the last series: each squared amplitude's excess over the fraction that starts at `fractions`, and the counts. */
  report(observation: Observation, n: number, fractions: number): void {
    const { series } = observation;
    const end = series.length - 2;
    for (let state = 0; state < n; state++)
      series[end - n + state] = series[end - 2 * n + state] - series[fractions + state];
    series[end] = this.hops;
    series[end + 1] = this.frustratedHops;
    observation.hops = this.hops;
    observation.frustratedHops = this.frustratedHops;
  }
}
