// The sentences that end a ranking.
import type { Comparison } from "../studies/compare.js";
import type { Verdict } from "../studies/verdict.js";

function listed(names: string[]): string {
  return new Intl.ListFormat("en-GB").format(names);
}

/** For a row of the ranking. */
export function verdictCell({ goodEnough, undecided }: Verdict, method: string): string {
  return goodEnough.includes(method) ? "yes" : undecided.includes(method) ? "too noisy to tell" : "no";
}

function whichWillDo({ threshold, goodEnough, undecided, cheapest }: Verdict, best: string): string {
  const bound = `an error below ${threshold}`;
  if (goodEnough.length > 1)
    return `${listed(goodEnough)} are good enough here, with ${bound}, and ${cheapest} is the cheapest of them.`;
  if (goodEnough.length === 1) return `${goodEnough[0]} is good enough here, with ${bound}.`;
  return `No method is ${undecided.length > 0 ? "yet shown to be " : ""}good enough here, with ${bound}; ${best} comes closest.`;
}

export function verdictSentences({ verdict, ranking }: Comparison): string[] {
  if (!verdict) return [];
  const { undecided, close } = verdict;
  return [
    whichWillDo(verdict, ranking[0].method),
    undecided.length > 0 && `The noise leaves it open for ${listed(undecided)}.`,
    close &&
      (close.trajectories
        ? `About ${close.trajectories.toLocaleString("en-GB")} trajectories would separate ${listed(close.between)}.`
        : `${listed(close.between)} are too close for this reference to separate.`),
  ].filter((sentence) => typeof sentence === "string");
}
