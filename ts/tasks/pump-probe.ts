// The time-integrated transient absorption of Martinez 2018, Eq. 3.41, by phase cycling.
import * as z from "zod";
import { list, scanOf } from "../job/axis.js";
import { JobError } from "../job/errors.js";
import { fields } from "../job/fields.js";
import { pulseShape, rotatingWaveField, startField } from "../job/pulses.js";
import { atomic } from "../job/units.js";
import { resolveStart } from "../problem/start.js";
import { checkOutputSize, commonFields, seriesCount } from "./fields.js";
import { checkDipole, cutsInto, fillPulse, LEAD, lateStartWarnings, onsetOf, pulseOf, writtenLike } from "./pulses.js";
import { defineTask } from "./task.js";
import { atomicIfGiven, stepField } from "./timing.js";

const WEAK_PROBE = "1 cm-1";
/** Delays closer than this share of the probe's duration are one. */
const SAME_DELAY = 1e-9;

const schema = fields({
  task: z.literal("pump-probe"),
  ...commonFields,
  pump: pulseShape.prefault({}).describe("The pulse that is centred at time 0."),
  probe: pulseShape
    .extend({
      frequency: pulseShape.shape.frequency.describe("Of the carrier. By default the model's, or else the pump's."),
      duration: pulseShape.shape.duration.describe("As for the pump. By default the pump's."),
      strength: pulseShape.shape.strength.describe("As for the pump. By default 1 cm-1."),
    })
    .prefault({})
    .describe("The pulse that is centred at the delay."),
  delays: list("time").describe("From the pump's centre to the probe's."),
  rotatingWave: rotatingWaveField,
  time: fields({
    start: startField,
    step: stepField,
  }).prefault({}),
});

/** The distinct openings in order, and which of them belongs to each delay. */
function gather(times: number[], resolution: number): { openings: number[]; places: number[] } {
  const openings: number[] = [];
  const places: number[] = [];
  for (const [index, time] of [...times.entries()].sort(([, a], [, b]) => a - b)) {
    if (openings.length === 0 || time > openings[openings.length - 1] + resolution)
      openings.push(time < resolution ? 0 : time);
    places[index] = openings.length - 1;
  }
  return { openings, places };
}

export const pumpProbe = defineTask({
  name: "pump-probe",
  summary: "The absorption that a probe pulse loses through a pump pulse, against their delay",
  schema,
  pose(given, { model }) {
    checkDipole(model);
    const usual = model.defaults.pulse;
    const pump = fillPulse(given.pump, usual ?? {}, ["pump"]);
    const weak = { frequency: usual?.frequency ?? pump.frequency, duration: pump.duration, strength: WEAK_PROBE };
    const probe = fillPulse(given.probe, weak, ["probe"]);
    const [pumpPulse, probePulse] = [pulseOf(pump), pulseOf(probe)];
    if (probePulse.strength === 0) throw new JobError(["probe", "strength"], "must be positive, not 0");
    const { axis, values: delays } = scanOf("delay", given.delays, ["time", 1]);
    const earliest = { ...probePulse, center: delays.reduce((least, delay) => Math.min(least, delay)) };
    const begin = given.time.start ?? writtenLike(Math.min(onsetOf(pumpPulse), onsetOf(earliest)), pump.duration);
    if (cutsInto(atomic(begin), earliest)) {
      throw new JobError(
        ["time", "start"],
        `lies within or after the earliest probe; it must be ${writtenLike(onsetOf(earliest), begin)} or before`,
      );
    }
    const { openings, places } = gather(
      delays.map((center) => onsetOf({ ...probePulse, center }) - atomic(begin)),
      SAME_DELAY * probePulse.duration,
    );
    const window = 2 * LEAD * probePulse.duration;
    const { rotatingWave = true } = given;
    const { initial, start } = resolveStart(given.initial, model);
    checkOutputSize(openings.length, seriesCount(model), ["delays"]);
    const probing = { pulse: probePulse, window, steps: 1, atStart: openings[0] === 0 };
    const [points, step] = [openings.length, atomicIfGiven(given.time.step)];
    const job = { ...given, initial, pump, probe, rotatingWave, time: { start: begin, step: given.time.step } };
    return {
      job,
      problem: {
        system: model,
        start,
        laser: { pulses: [pumpPulse], rotatingWave, start: atomic(begin), probe: probing },
        schedule: { kind: "times", end: openings[points - 1], points, times: openings, step },
        observables: [{ kind: "signal", path: ["method"] }],
      },
      warnings: lateStartWarnings(begin, [pumpPulse]),
      report({ series: { signal }, chosen, diagnostics }) {
        const [mean, stderr] = [signal.mean, signal.stderr].map((values) => places.map((place) => values[place]));
        const time = { start: begin, step: given.time.step ?? chosen?.step };
        return {
          job: { ...job, time },
          axis,
          series: { signal: { mean, stderr } },
          diagnostics,
        };
      },
    };
  },
});
