// The numbers of a job that sliders can move, each with its range.
import * as z from "zod";
import { findReferences } from "../../files/references.js";
import { formatPath, type Path } from "../../job/errors.js";
import { type JobQuantity, type PlainUnits, quantitiesOf } from "../../job/quantities.js";
import { ATOMIC_UNIT, type Kind, measure } from "../../job/units.js";
import { leadsTo, valueAt } from "../../studies/changes.js";
import { taskOf } from "../../tasks/index.js";

const MOST_SLIDERS = 24;
/** A list or a matrix with more numbers is data, and gets none. */
const MOST_ENTRIES = 8;
/** Besides the model's, these fields' numbers count where the job writes them. */
const CONDITIONS = ["initial", "temperature", "beta"];
/** In atomic units, for a zero where the job has no other number of its kind to go by. */
const USUAL_SIZES: Partial<Record<Kind, number>> = { energy: 0.01, momentum: 10 };

export interface Slider {
  label: string;
  /** Two for an element of a symmetric matrix. */
  paths: Path[];
  value: number;
  /** What the job writes after the number. */
  suffix?: string;
  /** None for a pure number, and for a plain one in atomic or reduced units. */
  unit?: string;
  min: number;
  max: number;
  step: number;
}

/** The least of 1, 2 and 5 times a power of ten that reaches `size`. */
function roundUp(size: number): number {
  const power = Math.floor(Math.log10(size));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`)).find((round) => round >= 0.999 * size) as number;
}

/** Up to twice `size`. Only energies and zeros change their sign, and only where the field allows it. */
function rangeOf({ schema, kind, value }: JobQuantity, size: number): Pick<Slider, "min" | "max" | "step"> {
  const allows = (number: number): boolean => z.safeParse(schema, number).success;
  const step = roundUp(size / 50);
  const onGrid = (length: number): number => Number((step * Math.ceil(length / step - 1e-9)).toPrecision(12));
  const far = onGrid(2 * size);
  if (allows(-1) && (kind === "energy" || value === 0)) return { min: -far, max: far, step };
  const near = allows(0) ? 0 : onGrid(size / 5);
  return value < 0 ? { min: -far, max: 0 - near, step } : { min: near, max: far, step };
}

function sliderOf(own: JobQuantity, all: JobQuantity[]): Slider | undefined {
  const { path, kind, given, value } = own;
  // A zero has no scale, so it takes that of the largest of its kind.
  const [largest] = all
    .filter((other) => other.kind === kind && other.value !== 0 && kind !== "any")
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const pattern = value === 0 && largest ? largest : own;
  const { number, unit } = measure(pattern.given);
  const size = Math.abs(number) || (!pattern.unit && USUAL_SIZES[kind]) || 1;
  if (size < 1e-100 || size > 1e100) return undefined;
  const mirror = all.find((other) => other !== own && other.value === value && leadsTo(transposed(path), other.path));
  return {
    label: formatPath(path.slice(path[0] === "model" ? 1 : 0)).replace(
      /^(constants|coordinates|initial\.nuclei)\./,
      "",
    ),
    paths: mirror ? [path, mirror.path] : [path],
    value: measure(given).number,
    suffix: unit === ATOMIC_UNIT && !pattern.unit?.includes(unit) ? undefined : unit,
    unit: pattern.unit,
    ...rangeOf(own, size),
  };
}

function isIndex(key: unknown): key is number {
  return typeof key === "number";
}

function transposed(path: Path): Path {
  const [row, column] = path.slice(-2);
  return isIndex(row) && isIndex(column) ? [...path.slice(0, -2), column, row] : path;
}

/** In the schema's order, which stays when a default comes to be written. `written` still names its files. */
export function slidersOf(checked: Record<string, unknown>, written: unknown): Slider[] {
  const { units } = checked.model as { units?: PlainUnits };
  // A file in a list can give any number of its entries, which moves the others.
  const files = findReferences(written).map(({ path }) => (isIndex(path.at(-1)) ? path.slice(0, -1) : path));
  const all = quantitiesOf(taskOf(checked).schema, checked, written, units).filter(({ path, given }) => {
    if (valueAt(written, path) === given) return path[0] === "model" || CONDITIONS.includes(String(path[0]));
    return path[0] === "model" && !files.some((file) => leadsTo(file, path));
  });
  const wanted = all.filter(({ path, value }) => {
    const [row, column] = path.slice(-2);
    // The zeros of a matrix are mostly there by symmetry.
    return !path.includes("table") && !(isIndex(row) && isIndex(column) && (row > column || value === 0));
  });
  const fieldOf = ({ path }: JobQuantity): string => path.filter((key) => !isIndex(key)).join();
  const counts = new Map<string, number>();
  for (const own of wanted) counts.set(fieldOf(own), (counts.get(fieldOf(own)) ?? 0) + 1);
  return wanted
    .filter((own) => (counts.get(fieldOf(own)) ?? 0) <= MOST_ENTRIES)
    .slice(0, MOST_SLIDERS)
    .flatMap((own) => sliderOf(own, all) ?? []);
}
