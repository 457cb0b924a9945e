import { recordTape } from "../formula/tape.js";
import { brief, JobError } from "../job/errors.js";
import { choice, quantity, wholeNumber } from "../job/fields.js";
import { atomic, type Quantity } from "../job/units.js";
import type { PhaseSpace, Schedule, Start } from "../problem/problem.js";
import { byTrajectories } from "../solvers/trajectories/index.js";
import type { TrajectoryMethod } from "../solvers/trajectories/method.js";
import { rateFormula } from "./markovian-rates.js";
import { defineMethod } from "./method.js";

/** The kernel's series is tested up to here. */
const MOST_TERMS = 200;
/** A series that misses more of the coupling than this earns a warning. Six functions always miss 2%. */
const MISSED_COUPLING = 0.1;
const NOT_ON_CLUSTERS = "its wavepackets do not keep rigid bonds";

/** Tully's packet, as in Eq. 65 of Stolyarov, White and Mozyrsky 2020. */
function defaultWidth({ mean }: PhaseSpace, schedule: Schedule): number {
  const momenta = mean.slice(mean.length / 2);
  const momentum =
    schedule.kind === "scattering" ? momenta[schedule.coordinate] : momenta.reduce((a, b) => Math.hypot(a, b), 0);
  if (momentum === 0) {
    throw new JobError(
      ["method", "width"],
      "is missing. Its default is 20 over the mean initial momentum, which is 0 here; give √2 times the standard deviation of the packet's position",
    );
  }
  return 20 / Math.abs(momentum);
}

function warnings(missed: number, states: number): string[] {
  if (missed <= MISSED_COUPLING) return [];
  const share = `${brief(100 * missed)}% of the coupling`;
  return [
    states === 2
      ? `The virtual packets move beyond the reach of the overlap series, which misses ${share}. Raise method.terms or method.width.`
      : `Following one pair of states at a time misses ${share}. If higher method.terms do not cure that, the crossings overlap; use mash or fssh.`,
  ];
}

/** Hops at the rates of Eq. 50. The default width of Eq. 65 would make them all vanish. */
function markovian(width: Quantity | undefined, start: Start): TrajectoryMethod {
  const temperature = start.kind === "donor" ? 0 : 1 / start.beta;
  const { graph, rate } = rateFormula();
  const { tape, slotOf } = recordTape(graph, [rate]);
  const packets = width === undefined ? { temperature } : { width: atomic(width) };
  const reason =
    "is missing; memory: markovian needs it, unless the nuclei or their bath start at a temperature. The rates vanish where it is far above 1 over the momentum";
  return {
    spec: { name: "markovian-hopping", rate: tape, slot: slotOf(rate), packets },
    draw: { form: "amplitudes", keyed: true },
    notOnClusters: NOT_ON_CLUSTERS,
    obstacle: () => (width === undefined && !(temperature > 0) ? { path: ["method", "width"], reason } : undefined),
  };
}

export const virtualWavepacket = defineMethod(
  {
    name: "virtual-wavepacket",
    title: "Surface hopping with a virtual wavepacket",
    page: "methods/virtual-wavepacket",
    summary: "Surface hopping, decohered by a virtual packet (Stolyarov, White and Mozyrsky 2020)",
    fields: {
      masseyThreshold: quantity("number", "non-negative")
        .default(0.001)
        .describe("The virtual packet lives while the coupling over the gap reaches this; with 0, always."),
      terms: wholeNumber(0, MOST_TERMS)
        .default(5)
        .describe("The highest order j in the series for the overlap, up to 200."),
      width: quantity("length", "positive")
        .optional()
        .describe(
          "σ of the packets: √2 standard deviations of position. By default 20 over the mean momentum; thermal with markovian.",
        ),
      phase: choice("phase", ["active", "printed"])
        .default("active")
        .describe("The active state's phase in both terms, or the paper's Eq. 42."),
      memory: choice("memory", ["full", "markovian"])
        .default("full")
        .describe("With markovian there is no virtual packet, and hops come at the rates of the paper's Eq. 50."),
    },
  },
  ({ masseyThreshold, terms, width, phase, memory }) =>
    byTrajectories("virtual-wavepacket", ({ system, start, schedule }) => {
      if (memory === "markovian") return markovian(width, start);
      return {
        spec: { name: "virtual-wavepacket", masseyThreshold: atomic(masseyThreshold), terms, phase },
        draw: { form: "amplitudes", keyed: true },
        constants: (nuclei) => [width === undefined ? defaultWidth(nuclei, schedule) : atomic(width)],
        amplitudes: "amplitude.adiabatic",
        notOnClusters: NOT_ON_CLUSTERS,
        warnings: ({ normError }) => warnings(normError, system.states),
      };
    }),
);
