// The papers to cite for a result.
import type { Diagnostics, SolverName } from "../job/result.js";
import { REFERENCES, type Work } from "./references.js";

export interface Citation {
  /** Authors and year, as in `Tully 1990`. */
  name: string;
  /** Authors, title, journal, volume, page and year. */
  reference: string;
  /** What in the result rests on it, as in `method fssh`. */
  for: string[];
}

type Sources = Partial<Record<string, Work[]>>;

/** An empty list says that there is nothing to cite, or that the solver decides. */
export const METHOD_SOURCES: Sources = {
  exact: [],
  adiabatic: ["Born and Oppenheimer 1927"],
  ehrenfest: ["Ehrenfest 1927"],
  fssh: ["Tully 1990", "Hammes-Schiffer and Tully 1994"],
  mash: ["Mannouch and Richardson 2023", "Runeson and Manolopoulos 2023"],
  "landau-zener": ["Belyaev and Lebedev 2011"],
  "virtual-wavepacket": ["Stolyarov et al. 2020"],
  tbsh: ["Kapral and Ciccotti 1999", "Mac Kernan et al. 2008"],
  ildm: ["Dunkel et al. 2008", "Bonella et al. 2009"],
  pbme: ["Kim et al. 2008"],
  fbts: ["Hsieh and Kapral 2012"],
  jfbts: ["Hsieh and Kapral 2012", "Hsieh and Kapral 2013"],
  "spin-lsc": ["Runeson and Richardson 2020"],
  "spin-pldm": ["Mannouch and Richardson 2020"],
  sqc: ["Cotton and Miller 2019a", "Cotton and Miller 2019b"],
  branching: ["Bai et al. 2014"],
  "gaussian-packets": ["Horenko et al. 2002"],
  redfield: ["Redfield 1957", "Breuer and Petruccione 2002"],
  forster: ["Förster 1948", "Coalson et al. 1994"],
  "golden-rule": [],
  marcus: ["Marcus 1956"],
};

/** By a method's option and its value. */
const OPTION_SOURCES: Sources = {
  "decoherence reset": ["Fang and Hammes-Schiffer 1999"],
  "decoherence energy-based": ["Granucci and Persico 2007"],
  "decoherence augmented": ["Jain et al. 2016"],
  "modifiedVelocity geometric": ["Fang and Hammes-Schiffer 1999"],
  "modifiedVelocity gated": ["Fang and Hammes-Schiffer 1999"],
  "equation ando": ["Ando and Santer 2003"],
};

const SOLVER_SOURCES: Partial<Record<SolverName, Work[]>> = {
  grid: ["Feit et al. 1982"],
  stationary: ["Johnson 1977"],
  "number-basis": ["Tal-Ezer and Kosloff 1984"],
  eigenstates: ["Colbert and Miller 1992", "Zhou et al. 2006"],
  hierarchy: ["Tanimura and Kubo 1989", "Shi et al. 2009"],
  mps: ["Haegeman et al. 2016"],
  rates: ["Nan et al. 2010"],
};

export const MODEL_SOURCES: Sources = {
  custom: [],
  tabulated: [],
  vibronic: [],
  "donor-acceptor": [],
  "spin-boson": ["Leggett et al. 1987"],
  "quartic-oscillator": ["Hsieh and Kapral 2013"],
  fmo: ["Adolphs and Renger 2006", "Ishizaki and Fleming 2009"],
  holstein: ["Holstein 1959"],
  "tully-1": ["Tully 1990"],
  "tully-2": ["Tully 1990"],
  "tully-3": ["Tully 1990"],
  dumbbell: ["Bai et al. 2014"],
  "double-arch": ["Bai et al. 2014"],
  "single-crossing": ["Horenko et al. 2002"],
  "dual-crossing": ["Horenko et al. 2002"],
  pyrazine: ["Schneider et al. 1990"],
  "pyrazine-4": ["Raab et al. 1999"],
  "pyrazine-24": ["Raab et al. 1999"],
  butatriene: ["Cattarius et al. 2001"],
  "double-proton": ["Fang and Hammes-Schiffer 1997"],
  pcet: ["Fang and Hammes-Schiffer 1997"],
  nanocluster: ["Azzouz and Borgis 1993", "Martinez 2018"],
  piet: ["Martinez 2018"],
  "piet-vibronic": ["Martinez 2018"],
  rubrene: ["Nan et al. 2009", "Nan et al. 2010"],
  sexithiophene: ["Nan et al. 2010"],
};

const QUASI_RANDOM: Work[] = ["Joe and Kuo 2008", "Owen 1995", "Burley 2020"];

interface Named {
  name: string;
}

/** For a job with its defaults filled in. Each work comes once, the method's first. */
export function citationsOf(
  { model, method }: { model: Named; method?: Named },
  { solver, sampling }: Diagnostics,
): Citation[] {
  const uses = new Map<Work, string[]>();
  const cite = (use: string, works: Work[] = []): void => {
    for (const work of works) uses.set(work, [...(uses.get(work) ?? []), use]);
  };
  // A task without a solver ignores the job's method.
  if (method && solver) {
    cite(`method ${method.name}`, METHOD_SOURCES[method.name]);
    for (const [option, value] of Object.entries(method)) {
      const choice = `${option} ${value?.name ?? value}`;
      cite(choice, OPTION_SOURCES[choice]);
    }
    cite(`solver ${solver}`, SOLVER_SOURCES[solver]);
  }
  cite(`model ${model.name}`, MODEL_SOURCES[model.name]);
  if (sampling === "quasi-random") cite("quasi-random sampling", QUASI_RANDOM);
  return [...uses].map(([name, own]) => ({ name, reference: REFERENCES[name], for: own }));
}
