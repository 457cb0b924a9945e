// From phase integrals to rates: how long to integrate, and how far to trust what comes out.

import type { Engine } from "../../engine/engine.js";
import { NEGLIGIBLE, type PhaseIntegral, type PhaseSpec } from "../../engine/rates.js";
import type { DisplacedMode, Transfer } from "../../models/transfer.js";
import type { RatePoint } from "../../problem/observable.js";
import type { Operation } from "../../workers/operation.js";
import { continuum, nodeCount } from "./continuum.js";
import type { RateMethod } from "./integrand.js";

/** Times × modes of one point: about a second. */
const MAX_WORK = 1e9;
const MOST_NODES = 40_000;
/** Without a decay that lasts, recurrences are sought over this many periods of the slowest mode. */
const PERIODS = 3;
/** Of the envelope's integral: rounding, aliasing, and the nodes of a continuum. */
const NOISE = 1e-9;
/** A rate is given if it is known to this share. */
const RESOLVED = 1e-2;
/** Points of one call to the engine hold this many weights in all. */
const BATCH_VALUES = 2 ** 20;

export interface RateProblem {
  transfer: Transfer;
  method: RateMethod;
  points: RatePoint[];
}

/** In atomic units. `undefined` stands for an integrand that never dies. */
export type Rate =
  { rate: number; error: number /** Whether `error` is that of where to stop. */; recurs: boolean } | undefined;

export function totalReorganization(modes: DisplacedMode[]): number {
  return modes.reduce((sum, { reorganization }) => sum + reorganization, 0);
}

function marcus({ transfer, method, points }: RateProblem, engine: Engine): Rate[] {
  const lambda = totalReorganization([...transfer.modes, ...continuum(transfer.bath, 0, engine)]);
  return points.map(({ temperature, gap }) => {
    const variance = 2 * lambda * temperature + method.broadening ** 2;
    if (variance === 0) return undefined;
    const rate =
      transfer.coupling ** 2 * Math.sqrt((2 * Math.PI) / variance) * Math.exp(-((gap + lambda) ** 2) / (2 * variance));
    return { rate, error: 0, recurs: false };
  });
}

export function phaseSpec({ transfer, method, points }: RateProblem, horizon: number, engine: Engine): PhaseSpec {
  const nodes = new Set(continuum(transfer.bath, horizon, engine));
  const modes = [...transfer.modes, ...nodes]
    .filter(({ reorganization }) => reorganization > 0)
    .sort((a, b) => a.frequency - b.frequency);
  return {
    frequencies: modes.map(({ frequency }) => frequency),
    huangRhys: modes.map(({ frequency, reorganization }) => reorganization / frequency),
    continuous: modes.map((mode) => nodes.has(mode)),
    classicalPhase: method.phase === "classical",
    broadening: method.broadening,
    horizon,
    maxWork: MAX_WORK,
    points,
  };
}

function hasFaded({ fading }: PhaseIntegral): boolean {
  return fading >= NEGLIGIBLE - 1;
}

function rateOf(integral: PhaseIntegral, coupling: number): Rate {
  const scale = 2 * coupling ** 2 * Math.exp(integral.logScale);
  const recurs = !hasFaded(integral) && scale > 0;
  const value = recurs ? integral.settled : integral.value;
  if (Number.isNaN(value)) return undefined;
  const noise = NOISE * integral.size;
  const error = scale * (noise + (recurs ? integral.wander : 0));
  return { rate: value * RESOLVED > noise ? scale * value : 0, error, recurs: recurs && integral.wander > noise };
}

/** Broadening sets a horizon, and discrete modes suggest one. A continuum's is found by doubling. */
function horizons({ transfer: { modes, bath }, method }: RateProblem, engine: Engine): number[] {
  const gaussian = Math.sqrt(2 * NEGLIGIBLE) / method.broadening;
  const slowest = modes.reduce(
    (least, mode) => (mode.reorganization > 0 ? Math.min(least, mode.frequency) : least),
    Number.MAX_VALUE,
  );
  const nodes = continuum(bath, 0, engine);
  if (totalReorganization(nodes) === 0) return [method.broadening > 0 ? gaussian : (2 * Math.PI * PERIODS) / slowest];
  // At absolute zero the continuum's envelope starts to fall on this time.
  const first =
    1 / Math.sqrt(nodes.reduce((sum, { frequency, reorganization }) => sum + frequency * reorganization, 0));
  const trials = [Math.min(first, gaussian)];
  for (let horizon = trials[0]; horizon < gaussian && bath && nodeCount(bath, 2 * horizon) <= MOST_NODES; horizon *= 2)
    trials.push(Math.min(2 * horizon, gaussian));
  return trials;
}

export function ratesOf(engine: Engine, problem: RateProblem, report: (fraction: number) => void): Rate[] {
  if (problem.method.phase === "short-time") return marcus(problem, engine);
  const { points, transfer } = problem;
  const rates: Rate[] = [];
  let open = points.map((_, index) => index);
  let done = 0;
  for (const horizon of horizons(problem, engine)) {
    if (open.length === 0) break;
    const [spec, unfinished] = [phaseSpec(problem, horizon, engine), [] as number[]];
    const size = Math.ceil(BATCH_VALUES / (spec.frequencies.length + 100));
    for (let first = 0; first < open.length; first += size) {
      const batch = open.slice(first, first + size);
      for (const [entry, integral] of engine
        .phaseIntegrals({ ...spec, points: batch.map((index) => points[index]) })
        .entries()) {
        rates[batch[entry]] = rateOf(integral, transfer.coupling);
        const isFinal = hasFaded(integral) || integral.reached < horizon || Math.exp(integral.logScale) === 0;
        if (isFinal) done++;
        else unfinished.push(batch[entry]);
      }
      report(done / points.length);
    }
    open = unfinished;
  }
  return rates;
}

export const solveRates: Operation<RateProblem, Rate[]> = {
  name: "rates",
  run: (problem, { engine }, report) => ratesOf(engine, problem, report),
};
