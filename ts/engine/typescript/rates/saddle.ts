// The path of a phase integral through its saddle, as in `saddle.rs`.
import { NEGLIGIBLE, type PhaseSpec } from "../../rates.js";

const UNDERFLOW = -750;
const WEIGHTLESS = 1e-13;
const MAX_TRIALS = 400;

/** The integrand is `exp(logScale - sum even (1 - cos wt)) cos(slope t + sum odd sin wt)`, times the broadening's. */
export interface Contour {
  logScale: number;
  even: Float64Array;
  odd: Float64Array;
  slope: number;
  step: number;
}

interface Height {
  tau: number;
  value: number;
  slope: number;
  curvature: number;
}

const boundedExp = (exponent: number): number => Math.exp(Math.min(600, Math.max(-200, exponent)));

/** Newton's method, with the step halved until it leads down. */
function descend(heightAt: (tau: number) => Height, start: Height, firstChange: number): Height {
  const isNear = ({ slope, curvature }: Height): boolean => slope * slope <= 0.1 * curvature;
  let [best, change] = [start, firstChange];
  for (let trials = 0; trials < MAX_TRIALS && !isNear(best) && best.value >= UNDERFLOW; trials++) {
    const trial = heightAt(best.tau + change);
    if (trial.value < best.value) {
      if (isNear(trial)) return trial;
      [best, change] = [trial, -trial.slope / trial.curvature];
    } else change = change * best.slope < 0 ? change / 2 : -best.slope / best.curvature;
  }
  return heightAt(best.tau);
}

/** Chernoff's bound on the energy beyond which the integrand's spectrum is negligible. */
function bandwidth({ frequencies, broadening, horizon }: PhaseSpec, even: Float64Array, saddle: Height): number {
  const bound = (u: number): number => {
    let sum = NEGLIGIBLE;
    for (let j = 0; j < even.length; j++)
      if (even[j] > WEIGHTLESS) sum += even[j] * (boundedExp(frequencies[j] * u) - 1 - frequencies[j] * u);
    return sum / u + 0.5 * broadening ** 2 * u;
  };
  let u = Math.min(Math.sqrt((2 * NEGLIGIBLE) / saddle.curvature), 40 / (frequencies[even.length - 1] ?? 0), horizon);
  for (let least = bound(u); ; ) {
    u *= 0.6;
    const next = bound(u);
    if (!(next < least)) return least + Math.abs(saddle.slope);
    least = next;
  }
}

export function contourOf(spec: PhaseSpec, reorganization: number, point: PhaseSpec["points"][number]): Contour {
  const { frequencies, huangRhys, classicalPhase } = spec;
  const [beta, variance, count] = [1 / point.temperature, spec.broadening ** 2, frequencies.length];
  const [lag, gap] = classicalPhase ? [0, point.gap + reorganization] : [beta, point.gap];
  const buffer = new Float64Array(3 * count);
  const [strengths, even, odd] = [0, 1, 2].map((part) => buffer.subarray(part * count, (part + 1) * count));
  for (let j = 0; j < count; j++) {
    const factor = boundedExp(-beta * frequencies[j]);
    strengths[j] = (huangRhys[j] * (classicalPhase ? (1 + factor) / 2 : 1)) / (1 - factor);
  }
  const heightAt = (tau: number): Height => {
    let value = (0.5 * variance * tau - gap) * tau;
    let slope = variance * tau - gap;
    let curvature = variance;
    for (let j = 0; j < count; j++) {
      const frequency = frequencies[j];
      const falling = boundedExp(-frequency * tau);
      const rising = boundedExp(frequency * (tau - lag));
      const emission = strengths[j] * falling;
      const absorption = strengths[j] * rising;
      even[j] = emission + absorption;
      odd[j] = emission - absorption;
      // The change of `even` since `tau` was 0, as a product: a difference would lose the slow modes' digits.
      value += strengths[j] * (falling - 1) * (1 - rising);
      slope -= odd[j] * frequency;
      curvature += even[j] * frequency * frequency;
    }
    return { tau, value, slope, curvature };
  };
  const start = heightAt(0);
  const guess = beta * Math.min(1, 0.5 + (0.5 * point.gap) / reorganization);
  const isUsable = !classicalPhase && guess > 0 && Number.isFinite(guess);
  const saddle = descend(heightAt, start, isUsable ? guess : -start.slope / start.curvature);
  const modes = even.findLastIndex((weight) => weight > WEIGHTLESS) + 1;
  return {
    logScale: saddle.value,
    even: even.subarray(0, modes),
    odd: odd.subarray(0, odd.findLastIndex((weight) => Math.abs(weight) > WEIGHTLESS) + 1),
    slope: gap - variance * saddle.tau,
    step: (2 * Math.PI) / bandwidth(spec, even.subarray(0, modes), saddle),
  };
}
