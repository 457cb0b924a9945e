import { expect, test, vi } from "vitest";
import { Pool } from "../../ts/workers/pool.js";

test("work that was thought brief leaves the calling thread once it runs long", async () => {
  const spawn = () => {
    throw new Error("a worker was asked for");
  };
  const pool = new Pool({ spawn }, { name: "ts" }, {}, 1);
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  const run = ({ milliseconds }, _, report) => {
    now += milliseconds;
    report(0.5);
    return "here";
  };
  const lasting = (milliseconds) => pool.perform({ name: "trial", reportsOften: true, run }, { milliseconds }, 5e7);
  expect(await lasting(50)).toBe("here");
  await expect(lasting(5000)).rejects.toThrow("a worker was asked for");
  await expect(lasting(50)).rejects.toThrow("a worker was asked for");
  clock.mockRestore();
});
