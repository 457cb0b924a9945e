import type { Spline } from "../potential.js";
import type { Program } from "./anharmonic.js";

export class SplineProgram implements Program {
  readonly slots: Float64Array;
  private readonly knots: Float64Array;
  private readonly coefficients: Float64Array;
  private readonly curves: number;
  private readonly low: number;
  private readonly high: number;
  /** A trajectory seldom leaves its piece in one step. */
  private piece = 0;

  constructor({ knots, coefficients, low = Number.NEGATIVE_INFINITY, high = Number.POSITIVE_INFINITY }: Spline) {
    this.knots = Float64Array.from(knots);
    this.coefficients = Float64Array.from(coefficients.flat());
    this.curves = coefficients.length / (knots.length - 1);
    this.slots = new Float64Array(1 + 2 * this.curves);
    this.low = low;
    this.high = high;
  }

  run(): void {
    const { slots, knots, coefficients, curves } = this;
    const held = Math.min(this.high, Math.max(this.low, slots[0]));
    while (this.piece > 0 && held < knots[this.piece]) this.piece--;
    while (this.piece < knots.length - 2 && held >= knots[this.piece + 1]) this.piece++;
    const t = held < knots[0] || held > knots[knots.length - 1] ? Number.NaN : held - knots[this.piece];
    for (let curve = 0, at = 4 * curves * this.piece; curve < curves; curve++, at += 4) {
      const cubic = coefficients[at + 3] * t;
      const quadratic = cubic + coefficients[at + 2];
      const linear = quadratic * t + coefficients[at + 1];
      slots[1 + curve] = linear * t + coefficients[at];
      slots[1 + curves + curve] = held === slots[0] ? linear + (quadratic + cubic) * t : 0;
    }
  }
}
