// The observable `spectrum`: a linear map from the density matrix at each output to a value at each energy.
import { certain, type Estimates, type SeriesSet } from "../problem/estimates.js";
import { type Of, ofKind } from "../problem/observable.js";
import type { Problem, Times } from "../problem/problem.js";
import type { Solver } from "./solver.js";

/** Plain data, for outputs that are equally spaced from time 0. */
export type Transform = Omit<Of<"spectrum">, "kind" | "path"> & Pick<Times, "end" | "points">;

/** The values of one of the density matrix' series at one output, for each of several samples. */
type Read = (series: string, point: number) => ArrayLike<number>;

export function transformOf({ observables, schedule }: Problem): Transform | undefined {
  const [asked] = ofKind(observables, "spectrum");
  if (!asked || schedule.kind !== "times") return undefined;
  const { operator, energies, broadening, window } = asked;
  return { operator, energies, broadening, window, end: schedule.end, points: schedule.points };
}

/** The energies, and then the area. */
export function rowsOf({ energies }: Transform): number {
  return energies.length + 1;
}

/** Tr(B rho) is the sum of these series, each times a complex number. */
function termsOf({ operator }: Transform): { series: string; re: number; im: number }[] {
  return operator.flatMap(({ row, column, re, im }) => {
    if (row === column) return { series: `population.diabatic.${row}`, re, im };
    const [name, sign] = column < row ? [`coherence.${column}.${row}`, 1] : [`coherence.${row}.${column}`, -1];
    return [
      { series: `${name}.re`, re, im },
      { series: `${name}.im`, re: -sign * im, im: sign * re },
    ];
  });
}

/** For each output and each row: the factors of the trace's real and imaginary part, by the trapezoidal rule. */
function factorsOf({ energies, broadening, window: [low, high], end, points }: Transform): Float64Array[] {
  const interval = end / (points - 1);
  return Array.from({ length: points }, (_, point) => {
    const time = point * interval;
    const share = point === 0 || point === points - 1 ? 0.5 : 1;
    const weight = (share * interval * Math.exp(-0.5 * (broadening * time) ** 2)) / Math.PI;
    const turned = (energy: number, size = 1): number[] => [
      size * weight * Math.cos(energy * time),
      -size * weight * Math.sin(energy * time),
    ];
    const window = time === 0 ? high - low : (2 * Math.sin(((high - low) * time) / 2)) / time;
    return Float64Array.from([...energies.flatMap((energy) => turned(energy)), ...turned((low + high) / 2, window)]);
  });
}

/** Its result adds the rows of `count` samples to `into`, where each row has `stride` places. */
export function transformer(
  transform: Transform,
): (read: Read, count: number, into: Float64Array, stride: number) => void {
  const [terms, factors, rows] = [termsOf(transform), factorsOf(transform), rowsOf(transform)];
  return (read, count, into, stride) => {
    const [real, imaginary] = [new Float64Array(count), new Float64Array(count)];
    for (const [point, own] of factors.entries()) {
      real.fill(0);
      imaginary.fill(0);
      for (const { series, re, im } of terms) {
        const values = read(series, point);
        for (let sample = 0; sample < count; sample++) {
          real[sample] += re * values[sample];
          imaginary[sample] += im * values[sample];
        }
      }
      for (let row = 0; row < rows; row++) {
        const cosine = own[2 * row];
        const sine = own[2 * row + 1];
        for (let sample = 0, at = row * stride; sample < count; sample++, at++)
          into[at] += cosine * real[sample] + sine * imaginary[sample];
      }
    }
  };
}

function spectrumOf(transform: Transform, series: SeriesSet): SeriesSet {
  const rows = new Float64Array(rowsOf(transform));
  transformer(transform)((name, point) => [series[name].mean[point]], 1, rows, 1);
  return certain({ spectrum: rows.subarray(0, -1), "spectrum.area": rows.subarray(-1) });
}

/** Lets a solver without sampling errors give a spectrum, from the density matrix that it follows anyway. */
export function withSpectra(solver: Solver): Solver {
  const inTime = (problem: Problem): Problem => {
    const [asked] = ofKind(problem.observables, "spectrum");
    return asked ? { ...problem, observables: [{ kind: "electronic", path: asked.path, adiabatic: false }] } : problem;
  };
  return {
    ...solver,
    obstacle: (problem) => solver.obstacle(inTime(problem)),
    forecast: (problem, means) => solver.forecast(inTime(problem), means),
    async solve(problem, context): Promise<Estimates> {
      const [estimates, transform] = [await solver.solve(inTime(problem), context), transformOf(problem)];
      return transform ? { ...estimates, series: spectrumOf(transform, estimates.series) } : estimates;
    },
  };
}
