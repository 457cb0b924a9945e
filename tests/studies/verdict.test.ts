import { expect, test } from "vitest";
import { verdictSentences } from "../../ts/formats/verdict.js";
import { rank } from "../../ts/studies/ranking.js";
import { verdictOf } from "../../ts/studies/verdict.js";

/** Each row is a method, its error, its noise and its seconds. */
function judged(rows, { doubt = 0, trajectories = 1000 } = {}) {
  const runs = rows.map(([method, , , seconds]) => ({ method, seconds, result: { job: { trajectories } } }));
  const readings = rows.map(([, error, noise]) => ({ mean: [error], stderr: [noise] }));
  const ranking = rank(runs, readings, { mean: [0], stderr: [0] }, doubt);
  return { ranking, verdict: verdictOf(ranking, 0.03, doubt) };
}

test("names the methods that will do, the cheapest, and those that noise hides", () => {
  const rows = [
    ["a", 0.004, 0.003, 5],
    ["b", 0.007, 0.004, 1],
    ["c", 0.05, 0.04, 0.1],
    ["d", 0.2, 0.001, 0.1],
  ];
  expect(verdictSentences(judged(rows))).toEqual([
    "a and b are good enough here, with an error below 0.03, and b is the cheapest of them.",
    "The noise leaves it open for c.",
    "About 20,000 trajectories would separate a and b.",
  ]);
});

test("the trajectories that it asks for break the tie, and half as many do not", () => {
  const at = (trajectories) => {
    const noise = 0.1 / Math.sqrt(trajectories);
    return judged(
      [
        ["a", 0.01, noise, 1],
        ["b", 0.013, noise, 1],
      ],
      { doubt: 5e-4, trajectories },
    ).verdict.close;
  };
  const { trajectories } = at(1000);
  expect([at(trajectories), at(trajectories / 2)?.between]).toEqual([undefined, ["a", "b"]]);
});

test("says so when no method will do, or the reference is too rough to order two", () => {
  expect(
    verdictSentences(
      judged(
        [
          ["a", 0.2, 0, 1],
          ["b", 0.21, 0, 1],
        ],
        { doubt: 0.02 },
      ),
    ),
  ).toEqual([
    "No method is good enough here, with an error below 0.03; a comes closest.",
    "a and b are too close for this reference to separate.",
  ]);
});
