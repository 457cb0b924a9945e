// Steps the packets, and stops a run that has gone wrong.
import { PacketsFailure, type PacketsHealth, type PacketsKernel } from "../../engine/packets.js";
import { brief, JobError } from "../../job/errors.js";

/** A population this far outside [0, 1], or an energy that is off by this share of its scale, ends the run. */
const BROKEN = 0.25;

/** The worst of all steps. */
export interface Health extends PacketsHealth {
  /** Until packets begin to leave. */
  energyDrift: number;
  /** How far a population lay outside [0, 1]. */
  overshoot: number;
}

export function overshootOf(shares: Iterable<number>): number {
  return Math.max(0, ...Array.from(shares, (share) => Math.max(-share, share - 1)));
}

/** What has left in each state, on either side. */
export function departedOf(channels: Record<string, number>): number[][] {
  return [0, 1].map((state) => [channels[`negative.${state}`], channels[`positive.${state}`]]);
}

export class Monitor {
  time = 0;
  private readonly energy: number;
  private energyDrift = 0;
  private overshoot = 0;

  constructor(
    private readonly kernel: PacketsKernel,
    private readonly energyScale: number,
    private readonly isHopping: boolean,
    private readonly mayBeCrowded: boolean,
  ) {
    this.energy = kernel.observe().energy;
  }

  step(step: number): void {
    try {
      this.kernel.step(step);
    } catch (error) {
      if (!(error instanceof PacketsFailure)) throw error;
      if (error.position === undefined) throw this.breakdown("the exchange between the states diverged");
      throw this.breakdown(`the surfaces near position ${brief(error.position)} need more packets than it may have`);
    }
    if (!this.mayBeCrowded && this.kernel.health().crowded) throw this.breakdown("it ran out of packets");
    this.time += step;
    const row = this.kernel.observe();
    const departed = departedOf(this.kernel.channels());
    // Packets of either sign leave one by one, so only the whole is a probability.
    const populations = [0, 1].map(
      (state) => row[`population.adiabatic.${state}`] + departed[state][0] + departed[state][1],
    );
    this.overshoot = Math.max(this.overshoot, overshootOf(populations));
    if (departed.flat().every((share) => share === 0)) {
      this.overshoot = Math.max(
        this.overshoot,
        overshootOf([row["population.diabatic.0"], row["population.diabatic.1"]]),
      );
      this.energyDrift = Math.max(this.energyDrift, Math.abs(row.energy - this.energy));
    }
    if (!(this.overshoot < BROKEN)) throw this.breakdown(`a population lies ${brief(this.overshoot)} outside [0, 1]`);
    if (!(this.energyDrift < BROKEN * this.energyScale))
      throw this.breakdown(`the energy has drifted by ${brief(this.energyDrift)} hartree`);
  }

  health(): Health {
    return { ...this.kernel.health(), energyDrift: this.energyDrift, overshoot: this.overshoot };
  }

  private breakdown(cause: string): JobError {
    const refitAdvice = this.kernel.health().crowded
      ? "Raise maxPackets, which was too few for the tolerance"
      : "Lower the tolerance or time.step, raise maxPackets, or use exact";
    const advice = this.isHopping
      ? "The hopping scheme diverges where its packets shear wider than the crossing. Use scheme: refit, or exact"
      : refitAdvice;
    return new JobError(
      ["method"],
      `gaussian-packets broke down at time ${brief(this.time)} a.u.: ${cause}. ${advice}.`,
    );
  }
}
