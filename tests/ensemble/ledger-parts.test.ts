import { expect, test } from "vitest";
import { Ledger } from "../../ts/workers/ledger.js";

test("a ledger's parts keep their answers apart, count as its work, and are saved with it", async () => {
  const ledger = new Ledger();
  ledger.sampling = "random";
  await ledger.recall("step", async () => 1);
  await ledger
    .part("a")
    .part("b")
    .recall("step", async () => 2);
  expect([ledger.revision, ledger.amount(), ledger.part("a").sampling]).toEqual([2, 2, "random"]);

  const resumed = new Ledger();
  resumed.include(ledger.save());
  const steps = [resumed, resumed.part("a"), resumed.part("a").part("b")].map((own) =>
    own.recall("step", async () => 0),
  );
  expect(await Promise.all(steps)).toEqual([1, 0, 2]);
});
