import { expect, test } from "vitest";
import { scanOf } from "../../ts/job/axis.js";

test("a range that passes zero has it exactly", () => {
  expect(scanOf("x", { from: -0.1, to: 0.3, points: 5 }).values).toEqual([-0.1, 0, 0.1, 0.2, 0.3]);
});
