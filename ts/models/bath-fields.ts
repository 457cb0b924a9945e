// A bath as a job writes it: one spectral density, or a list whose sum it is.
import * as z from "zod";
import { choice, fields, listOf, matrixOf, quantity, type Shape, wholeNumber } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { orFile } from "../job/table-file.js";
import { atomic, measure, type Quantity } from "../job/units.js";
import { type Bath, type Baths, type FormulaBath, modeCount, type Point } from "./bath.js";

const size = quantity("energy", "non-negative");
const positive = quantity("energy", "positive");

function faultIn(table: Point[]): { path: number[]; message: string } | undefined {
  const [frequencies, values] = [0, 1].map((column) => table.map((point) => atomic(point[column])));
  const direction = Math.sign(frequencies[table.length - 1] - frequencies[0]);
  const stray = frequencies.findIndex((w, i) => i > 0 && !((w - frequencies[i - 1]) * direction > 0));
  if (stray >= 0)
    return { path: [stray, 0], message: "the frequencies must all rise or all fall, and none may repeat" };
  const zero = frequencies.indexOf(0);
  if (zero >= 0 && values[zero] !== 0)
    return { path: [zero, 1], message: "must be 0 at zero frequency, or the reorganisation energy is infinite" };
  return values.some((value) => value > 0) ? undefined : { path: [], message: "is zero at every frequency" };
}

const points = listOf(z.tuple([size, size], "must be a pair, [frequency, J]"), "points", LIMITS.outputPoints).check(
  (context) => {
    const fault = context.issues.length === 0 ? faultIn(context.value) : undefined;
    if (fault) context.issues.push({ code: "custom", ...fault, input: context.value });
  },
);

const givenModes = listOf(
  z.tuple([positive, quantity("number", "non-negative")], "must be a pair, [frequency, huangRhys]"),
  "modes",
  LIMITS.modes,
);

/** The fields that each density needs. */
const DENSITIES = {
  ohmic: ["kondo", "cutoff", "maxFrequency", "modes"],
  debye: ["reorganization", "cutoff", "maxFrequency", "modes"],
  brownian: ["reorganization", "frequency", "damping", "maxFrequency", "modes"],
  table: ["table", "modes"],
  discrete: ["table"],
};
const NAMES = Object.keys(DENSITIES) as (keyof typeof DENSITIES)[];
const USUAL_MODES = 100;
/** The share of a Brownian density's reorganisation energy that its default `maxFrequency` leaves out, at most. */
const BROWNIAN_TAIL = 1e-4;

const continuousFields = fields({
  density: choice("spectral density", ["ohmic", "debye", "brownian", "table"]).describe(
    "The form of the spectral density J(ω); or discrete, for a table of modes.",
  ),
  kondo: quantity("number", "non-negative").describe("ξ, the strength of an ohmic density."),
  reorganization: size.describe("λ, the strength of a debye or brownian density."),
  cutoff: positive.describe("ωc, of an ohmic or debye density."),
  frequency: positive.describe("Ω, of a brownian density's oscillator."),
  damping: positive.describe("γ, of a brownian density: the full width of its peak."),
  maxFrequency: positive.describe("ωₘ, the highest frequency of the modes."),
  table: orFile(points, "a list of pairs").describe(
    "Pairs of a frequency and J; with density: discrete, of a frequency and a Huang-Rhys factor.",
  ),
  convention: choice("convention", ["spin-boson", "site"]).describe(
    "Of a table: whether λ is 4/π or 1/π times the integral of J/ω. By default spin-boson.",
  ),
  modes: wholeNumber(0, LIMITS.modes).describe("N, the number of modes that sample the density."),
}).partial().shape;

const discreteFields = {
  density: z.literal("discrete"),
  table: orFile(givenModes, "a list of pairs").describe("Pairs of a frequency and a Huang-Rhys factor."),
};

type Written = z.input<z.ZodObject<typeof continuousFields>> | z.input<z.ZodObject<typeof discreteFields>>;
type Given = Partial<z.output<z.ZodObject<typeof continuousFields>>>;

/** In the unit of `quantity`. */
function multiple(quantity: Quantity, factor: number): Quantity {
  const { number, unit } = measure(quantity);
  const product = Number((number * factor).toPrecision(12));
  return typeof quantity === "number" ? product : `${product} ${unit}`;
}

/** Far above its peak, what is left of a Brownian density beyond w is 2 damping frequency^2 / (3 pi w^3). */
function brownianDefaults({ frequency, damping }: Given): Given {
  if (frequency === undefined || damping === undefined) return {};
  const reach = Math.cbrt((2 * atomic(damping)) / atomic(frequency) / (3 * Math.PI * BROWNIAN_TAIL));
  return { maxFrequency: multiple(frequency, Math.ceil(reach + 1)), modes: USUAL_MODES };
}

/** With `isWhole`, `maxFrequency` leaves out 0.3% of a Debye density's reorganisation energy, and nothing of an Ohmic one's. */
function defaultsFor(density: Given["density"], given: Given, defaults: Partial<FormulaBath>, isWhole: boolean): Given {
  const { cutoff, maxFrequency, modes } = defaults;
  if (density === "brownian") return brownianDefaults(given);
  if (density === "table") return { density, modes };
  if (density === defaults.density) return defaults;
  const far =
    isWhole && given.cutoff !== undefined ? multiple(given.cutoff, density === "debye" ? 200 : 30) : undefined;
  return { cutoff, maxFrequency: far ?? maxFrequency, modes };
}

/** One density, with the fields `more` beside its own. */
function filledFrom<More extends Shape = Record<never, never>>(
  defaults: Partial<FormulaBath>,
  isWhole = false,
  more?: More,
): z.ZodType<Bath & z.output<z.ZodObject<More>>, Written & z.input<z.ZodObject<More>>> {
  const either = z.discriminatedUnion(
    "density",
    [fields({ ...more, ...continuousFields }), fields({ ...more, ...discreteFields })],
    {
      error: ({ code, input }) =>
        code === "invalid_union"
          ? choice("spectral density", NAMES).safeParse((input as Given).density).error?.issues[0].message
          : undefined,
    },
  );
  const schema = either.transform((written, context) => {
    if (written.density === "discrete") return written;
    const given: Given = Object.fromEntries(Object.entries(written).filter(([, value]) => value !== undefined));
    const density = given.density ?? (given.table ? "table" : defaults.density);
    const bath: Record<string, unknown> = { ...defaultsFor(density, given, defaults, isWhole), ...given };
    const own = density ? DENSITIES[density] : [];
    const refuse = (field: string, message: string): unknown =>
      context.issues.push({ code: "custom", path: [field], message, input: written });
    const other = Object.values(DENSITIES)
      .flat()
      .find((field) => field in bath && !own.includes(field));
    const missing = own.find((field) => bath[field] === undefined);
    if (!density) refuse("density", `is missing. Choose from: ${NAMES.join(", ")}.`);
    else if (other) refuse(other, `does not apply to the ${density} density, which takes ${own[0]}`);
    else if (missing) refuse(missing, `is missing; the ${density} density needs it`);
    else if (given.convention && density !== "table")
      refuse("convention", `applies only to a table; the ${density} density is set by its ${own[0]}`);
    return bath;
  });
  return schema as never;
}

function severalOf<T extends z.ZodType<Bath>>(bath: T): z.ZodArray<T> {
  return listOf(bath, "baths", LIMITS.baths).refine(
    (baths) => modeCount(baths) <= LIMITS.modes,
    `have more than the limit of ${LIMITS.modes} modes in all`,
  );
}

type BathsSchema = z.ZodType<Baths, Written | Written[]>;

function orSum(bath: z.ZodType<Bath, Written>): BathsSchema {
  return z.union([bath, severalOf(bath)], "must be a set of fields, such as density, or a list of such sets");
}

/** A bath whose fields each fall back on `defaults`. Another density needs its own strength. */
export function bathSchema(defaults: FormulaBath): z.ZodPrefault<BathsSchema> {
  return orSum(filledFrom(defaults)).prefault({});
}

/** A bath that gives every field itself. */
export const completeBath = orSum(filledFrom({}));

/** A bath that rates take as a continuum, and trajectories as its modes. */
export const continuousBath = orSum(filledFrom({ modes: USUAL_MODES }, true));

/** Baths that each name the matrix through which they couple. */
export const operatorBaths = severalOf(
  filledFrom({ modes: USUAL_MODES }, true, {
    operator: matrixOf(z.number().min(-LIMITS.operatorElement).max(LIMITS.operatorElement)).describe(
      "The symmetric matrix of plain numbers that stands in the place of sigma_z.",
    ),
  }),
);
