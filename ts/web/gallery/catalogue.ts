// The gallery's topics. An example that none of them names goes under the last.

export interface Topic {
  topic: string;
  paper?: string;
  examples: string[];
}

export const TOPICS: Topic[] = [
  { topic: "Where the playground opens", examples: ["which-method"] },
  {
    topic: "Avoided crossings",
    paper: "Tully 1990",
    examples: ["tully-1", "tully-2", "tully-3", "compare", "adiabatic"],
  },
  { topic: "Proton transfer", paper: "Fang and Hammes-Schiffer 1997", examples: ["double-proton", "pcet"] },
  { topic: "Consistent surface hopping", paper: "Fang and Hammes-Schiffer 1999", examples: ["pyrazine", "vibronic"] },
  {
    topic: "Molecules at conical intersections",
    examples: ["pyrazine-4", "pyrazine-24", "butatriene", "landau-zener", "hopping-pulse"],
  },
  { topic: "Master equations", examples: ["redfield", "forster"] },
  { topic: "Spin mapping and windows", examples: ["mash", "spin-lsc", "spin-pldm", "sqc"] },
  { topic: "Energy and charge transport", examples: ["fmo", "holstein"] },
  { topic: "Absorption spectra", examples: ["absorption", "fmo-absorption"] },
  { topic: "Gaussian packets", paper: "Horenko et al. 2002", examples: ["single-crossing", "dual-crossing"] },
  { topic: "The Liouville equation in a bath", paper: "Bonella et al. 2009", examples: ["spin-boson", "tbsh", "ildm"] },
  {
    topic: "Charge transfer rates",
    paper: "Nan et al. 2010",
    examples: ["rubrene", "sexithiophene", "donor-acceptor", "rate-from-populations"],
  },
  { topic: "Correlation functions", paper: "Hsieh and Kapral 2013", examples: ["quartic-oscillator", "fbts", "jfbts"] },
  { topic: "Trajectory branching", paper: "Bai, Xie and Shi 2014", examples: ["branching", "dumbbell", "double-arch"] },
  {
    topic: "Spectroscopy and clusters",
    paper: "Martinez 2018",
    examples: ["pbme", "piet", "piet-vibronic", "pump-probe", "nanocluster", "free-energy"],
  },
  { topic: "Virtual wavepackets", paper: "Stolyarov, White and Mozyrsky 2020", examples: ["virtual-wavepacket"] },
  {
    topic: "Your own model",
    examples: [
      "custom",
      "friction",
      "spin-orbit",
      "structured-bath",
      "tabulated",
      "curves-from-file",
      "adiabatic-from-file",
      "matrix-from-file",
      "mctdh-from-file",
      "sharc-from-file",
      "modes-from-file",
      "density-from-file",
      "rate-from-file",
      "rate-from-frequencies",
    ],
  },
];

export function groupByTopic(names: string[]): Topic[] {
  const placed = new Set(TOPICS.flatMap(({ examples }) => examples));
  return [...TOPICS, { topic: "More models and methods", examples: names.filter((name) => !placed.has(name)) }];
}

/** An example's first line is a comment that sums it up. */
export function summaryOf(text: string): string {
  return text.split("\n", 1)[0].replace(/^#\s*/, "").replaceAll("`", "").trim();
}
