import type { Potential } from "./potential.js";

// As in `momentum_jump.rs`.
const SMALLEST_ALPHA = 1e-280;

/** A jump along one direction that takes `cost` out of the kinetic energy: Fang and Hammes-Schiffer 1999, Eqs. 22-27. */
export class Jump {
  readonly allowed: boolean;
  /** The jump that conserves energy, and the one that reverses the motion along the direction. */
  private readonly size: number;
  private readonly reversal: number;
  /** Where there is no direction, all momenta are scaled by the root of this. */
  private readonly kineticRatio?: number;

  constructor(
    private readonly potential: Potential,
    private readonly direction: Float64Array,
    cost: number,
  ) {
    const { alpha, beta } = potential.project(direction);
    const discriminant = beta * beta - 4 * alpha * cost;
    if (alpha <= SMALLEST_ALPHA) {
      const kinetic = potential.kineticEnergy();
      this.kineticRatio = kinetic > 0 ? 1 - cost / kinetic : cost === 0 ? 1 : -1;
    }
    this.allowed = (this.kineticRatio ?? discriminant) >= 0;
    this.size = (beta - (beta < 0 ? -1 : 1) * Math.sqrt(discriminant)) / (2 * alpha);
    this.reversal = beta / alpha;
  }

  pay(): void {
    if (this.kineticRatio === undefined) this.potential.kick(this.direction, this.size);
    else this.potential.scaleMomenta(Math.sqrt(this.kineticRatio));
  }

  reverse(): void {
    if (this.kineticRatio === undefined) this.potential.kick(this.direction, this.reversal);
  }

  /** `|v'|^2 / |v|^2` for the velocity `v'` after an allowed jump; 1 for nuclei at rest. */
  squaredSpeedRatio(): number {
    const { push, cross, speed } = this.potential.lengths(this.direction);
    if (!(speed > 0)) return 1;
    return this.kineticRatio ?? Math.max(0, 1 + (this.size * (this.size * push - 2 * cross)) / speed);
  }
}
