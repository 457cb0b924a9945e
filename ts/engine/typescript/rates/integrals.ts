// The trapezoidal sums of `rates/mod.rs`, one time after another.
import { NEGLIGIBLE, type PhaseIntegral, type PhaseSpec } from "../../rates.js";
import { type Contour, contourOf } from "./saddle.js";

const DECAYED = 12;
const RECURRED = 7;
const STEP_RATIO = 1.5;
/** The envelope is judged over this many times at once. */
const BLOCK = 8;

/** The sums are in units of the step. The rule counts time 0 by half. */
class Integral {
  sum = -0.5;
  size = -0.5;
  settled = Number.NaN;
  wander = 0;
  private depth = DECAYED;
  private hasRecurred = false;
  private leastExponent: number = NEGLIGIBLE;

  constructor(readonly contour: Contour) {}

  add(time: number, decay: number, versines: Float64Array, sines: Float64Array): void {
    const { even, odd, slope } = this.contour;
    let exponent = decay;
    for (let j = 0; j < even.length && exponent < NEGLIGIBLE; j++) exponent += even[j] * versines[j];
    if (exponent >= NEGLIGIBLE) return;
    let phase = slope * time;
    for (let j = 0; j < odd.length; j++) phase += odd[j] * sines[j];
    const envelope = Math.exp(-exponent);
    this.sum += envelope * Math.cos(phase);
    this.size += envelope;
    this.leastExponent = Math.min(this.leastExponent, exponent);
  }

  closeBlock(): void {
    if (!this.hasRecurred && this.leastExponent > this.depth) {
      this.settled = this.sum;
      this.depth = this.leastExponent;
      this.wander = 0;
    } else if (this.depth > DECAYED) {
      this.hasRecurred ||= this.leastExponent < RECURRED;
      this.wander = Math.max(this.wander, Math.abs(this.sum - this.settled));
    }
    this.leastExponent = NEGLIGIBLE;
  }
}

/** Gives the time that was reached. */
function integrate(
  { frequencies, broadening, horizon, maxWork }: PhaseSpec,
  step: number,
  integrals: Integral[],
): number {
  const modes = integrals.reduce((most, { contour }) => Math.max(most, contour.even.length), 0);
  const tick = (part: (angle: number) => number): Float64Array =>
    Float64Array.from({ length: modes }, (_, j) => part(frequencies[j] * step));
  // A versine is 1 - cos. Following it keeps the digits of a continuum's slowest nodes, whose weights are huge.
  const [tickVersine, tickSin] = [tick((angle) => 2 * Math.sin(angle / 2) ** 2), tick(Math.sin)];
  const [versines, sines] = [new Float64Array(modes), new Float64Array(modes)];
  const times = BLOCK * Math.ceil(Math.min(horizon / step, maxWork / (modes + BLOCK)) / BLOCK);
  for (let index = 0; index < times; index++) {
    const time = index * step;
    for (let point = 0; point < integrals.length; point++) {
      integrals[point].add(time, 0.5 * (broadening * time) ** 2, versines, sines);
      if (index % BLOCK === BLOCK - 1) integrals[point].closeBlock();
    }
    for (let j = 0; j < modes; j++) {
      const cos = 1 - versines[j];
      versines[j] += cos * tickVersine[j] + sines[j] * tickSin[j];
      sines[j] += cos * tickSin[j] - sines[j] * tickVersine[j];
    }
  }
  return Math.min(horizon, times * step);
}

function fadingAt({ frequencies, continuous, broadening }: PhaseSpec, { even }: Contour, time: number): number {
  let sum = 0.5 * (broadening * time) ** 2;
  for (let j = 0; j < even.length; j++) if (continuous[j]) sum += even[j] * (1 - Math.cos(frequencies[j] * time));
  return sum;
}

export function phaseIntegrals(spec: PhaseSpec): PhaseIntegral[] {
  const reorganization = spec.frequencies.reduce((sum, frequency, j) => sum + frequency * spec.huangRhys[j], 0);
  const integrals = spec.points.map((point) => new Integral(contourOf(spec, reorganization, point)));
  const steps = integrals.map(
    ({ contour }) =>
      STEP_RATIO ** Math.floor(Math.log(Math.min(contour.step, spec.horizon / 64)) / Math.log(STEP_RATIO)),
  );
  const ends = new Map(
    [...new Set(steps)].map((step) => [
      step,
      integrate(
        spec,
        step,
        integrals.filter((_, point) => steps[point] === step),
      ),
    ]),
  );
  return integrals.map(({ contour, sum, size, settled, wander }, point) => {
    const [step, reached] = [steps[point], ends.get(steps[point]) as number];
    return {
      logScale: contour.logScale,
      value: sum * step,
      size: size * step,
      settled: settled * step,
      wander: wander * step,
      fading: fadingAt(spec, contour, reached),
      reached,
    };
  });
}
