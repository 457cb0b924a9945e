import * as z from "zod";
import type { Element } from "../engine/potential.js";
import { quantity, wholeNumber } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { atomic } from "../job/units.js";
import { harmonicModel } from "./harmonic-model.js";
import { defineModel } from "./model.js";

/** The defaults are those of QC Lab 1.3's Holstein lattice. */
export const holstein = defineModel(
  {
    name: "holstein",
    summary: "One carrier on a chain or ring of sites, each with a mode of its own",
    fields: {
      sites: wholeNumber(2, LIMITS.states).default(10).describe("How many; each has one state and one mode."),
      hopping: quantity("energy").default(1).describe("Neighbours are coupled by minus this."),
      frequency: quantity("energy", "positive").default(0.5).describe("ω, of every site's mode."),
      coupling: quantity("number").default(0.5).describe("g: a site's Huang-Rhys factor is its square."),
      periodic: z.boolean().default(true).describe("Whether the last site is a neighbour of the first."),
    },
  },
  ({ sites, periodic, ...given }) => {
    const [hopping, frequency, coupling] = [given.hopping, given.frequency, given.coupling].map(atomic);
    const bond = (row: number, column: number): Element => ({ row, column, value: -hopping });
    const bonds = Array.from({ length: sites - 1 }, (_, site) => bond(site, site + 1));
    const modes = Array.from({ length: sites }, (_, site) => ({
      mass: 1 / frequency,
      frequency,
      coupling: [{ row: site, column: site, value: Math.SQRT2 * coupling * frequency }],
    }));
    const constant = periodic && sites > 2 ? [...bonds, bond(0, sites - 1)] : bonds;
    const scale = Math.abs(hopping) || frequency;
    const initial = { nuclei: { kind: "wigner", temperature: scale } } as const;
    return { ...harmonicModel(sites, constant, modes, { initial, end: 5 / scale }), reducedUnits: true };
  },
);
