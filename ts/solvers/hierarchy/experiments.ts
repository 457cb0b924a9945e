// What is done with a hierarchy, and read from it.
import type { Engine, OperatorElement } from "../../engine/engine.js";
import type { Complex, HierarchyKernel } from "../../engine/hierarchy.js";
import { pairs } from "../../engine/potential.js";
import { membersOf } from "../../models/groups.js";
import type { Report } from "../../workers/operation.js";
import { relaxedHamiltonian, within } from "./sectors.js";
import { type BathProblem, densityOf, type Experiment, eigenOf, rotatingFrame } from "./system.js";

type Row = Record<string, number>;
type Of<K> = Extract<Experiment, { kind: K }>;

/** Equilibrium is checked at so many uneven times near the end of a relaxation. */
const CHECKS = 4;
const REPORTS = 100;

/** From the frame that turns by `shifts` to the laboratory's at this time, or back for its negative. */
export function turned(density: Complex[], shifts: number[], time: number): Complex[] {
  return density.map(([re, im], at) => {
    const angle = (shifts[at % shifts.length] - shifts[Math.floor(at / shifts.length)]) * time;
    return [re * Math.cos(angle) - im * Math.sin(angle), re * Math.sin(angle) + im * Math.cos(angle)];
  });
}

function densityIn(kernel: HierarchyKernel, run: number): Complex[] {
  const values = kernel.density(run);
  return Array.from({ length: values.length / 2 }, (_, at) => [values[2 * at], values[2 * at + 1]]);
}

/** What `read` gives at each time, unless the kernel passes its limits. */
function follow(
  kernel: HierarchyKernel,
  times: number[],
  read: (time: number) => Row | undefined,
  report: Report,
): Row[] | undefined {
  const rows: Row[] = [];
  for (const [point, time] of times.entries()) {
    const span = time - (times[point - 1] ?? 0);
    // Few outputs must not make for few reports. Pieces of many steps hardly shorten those.
    const pieces = Math.max(
      1,
      Math.min(Math.ceil(REPORTS / times.length), Math.floor(span / kernel.shortestStep() / 8)),
    );
    for (let piece = 1; piece <= pieces; piece++) {
      if (!kernel.advance(span / pieces)) return undefined;
      report((point + piece / pieces) / times.length);
    }
    const row = read(time);
    if (!row) return undefined;
    rows.push(row);
  }
  return rows;
}

/** The populations and coherences, and the drive's polarisation or signal. Levels give only their summed populations. */
export function dynamics(
  kernel: HierarchyKernel,
  { states, times, ladder }: BathProblem,
  { drive }: Of<"dynamics">,
  report: Report,
): Row[] | undefined {
  const { shifts } = rotatingFrame(drive, states);
  const names = drive?.cycle ? ["polarization.re", "polarization.im"] : drive?.probe ? ["signal"] : [];
  const groups = (ladder?.groups ?? shifts).map((_, i) => membersOf({ groups: ladder?.groups }, i));
  const read = (time: number): Row | undefined => {
    const density = turned(densityIn(kernel, 0), shifts, (drive?.start ?? 0) + time);
    const row = Object.fromEntries(
      groups.map((members, i) => [
        `population.diabatic.${i}`,
        members.reduce((sum, state) => sum + density[state * (states + 1)][0], 0),
      ]),
    );
    for (const [i, j] of ladder ? [] : pairs(states, 1))
      [row[`coherence.${i}.${j}.re`], row[`coherence.${i}.${j}.im`]] = density[i * states + j];
    const response = kernel.respond();
    return response && { ...row, ...Object.fromEntries(names.map((name, index) => [name, response[index]])) };
  };
  return follow(kernel, times, read, report);
}

/** A guess at the equilibrium, and a state without any symmetry. Only if the two relax to the same is that the equilibrium. */
export function relaxingDensities(engine: Engine, problem: BathProblem, { sector }: Of<"correlation">): Complex[][] {
  const [{ states, beta }, { length }] = [problem, sector];
  const { values, vectors } = eigenOf(engine, within(relaxedHamiltonian(problem), sector), length);
  const mixed = (weights: number[], ket: (member: number, index: number) => Complex): Complex[] => {
    const total = weights.reduce((sum, weight) => sum + weight);
    const amplitudes = (index: number): Complex[] =>
      Array.from({ length: states }, (_, state) =>
        sector.includes(state) ? ket(sector.indexOf(state), index) : [0, 0],
      );
    return densityOf(weights.map((weight, index) => ({ weight: weight / total, amplitudes: amplitudes(index) })));
  };
  const boltzmann = Array.from(values, (value) => Math.exp(-beta * (value - values[0])));
  const size = (member: number): number => Math.sqrt((2 * member + 1) / length ** 2);
  return [
    mixed(boltzmann, (member, index) => [vectors[index * length + member], 0]),
    mixed([1], (member) => [size(member) * Math.cos(member ** 2), size(member) * Math.sin(member ** 2)]),
  ];
}

/** Relaxes for `duration`, and gives how far the two runs then lie apart, and the first from its recent past. */
export function relax(kernel: HierarchyKernel, duration: number, report: Report): number | undefined {
  const past: Float64Array[] = [];
  const times = Array.from({ length: CHECKS }, (_, index) => duration * (1 - (CHECKS - 1 - index) ** 1.5 / 25));
  if (!follow(kernel, times, () => ({ checks: past.push(kernel.density(0)) }), report)) return undefined;
  const now = kernel.density(0);
  return Math.max(
    ...[...past, kernel.density(1)].flatMap((other) => [...other.map((own, at) => Math.abs(own - now[at]))]),
  );
}

/** Bounds an operator's norm by its largest sums over a row and over a column. */
export function normOf(elements: OperatorElement[]): number {
  const [rows, columns] = (["row", "column"] as const).map((side) => {
    const sums = new Map<number, number>();
    for (const own of elements) sums.set(own[side], (sums.get(own[side]) ?? 0) + Math.hypot(own.re, own.im));
    return Math.max(...sums.values());
  });
  return Math.sqrt(rows * columns);
}

/** `Tr[rho a b(t)]`, from a hierarchy in equilibrium. */
export function correlation(
  kernel: HierarchyKernel,
  { states, times }: BathProblem,
  { a, b }: Of<"correlation">,
  report: Report,
): Row[] | undefined {
  kernel.multiply(a);
  const read = (): Row => {
    const [x, y] = [densityIn(kernel, 0), densityIn(kernel, 1)];
    const sum = { "correlation.re": 0, "correlation.im": 0 };
    for (const { row, column, re, im } of b) {
      const at = column * states + row;
      const [real, imaginary] = [x[at][0] - y[at][1], x[at][1] + y[at][0]];
      sum["correlation.re"] += re * real - im * imaginary;
      sum["correlation.im"] += re * imaginary + im * real;
    }
    return sum;
  };
  return follow(kernel, times, read, report);
}
