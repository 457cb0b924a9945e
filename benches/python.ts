import { type ChildProcessByStdio, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";

/** A script of benches/ on one thread, which answers each line of JSON with another. It sleeps in between. */
export class PythonScript<Answer> {
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  private readonly lines: AsyncIterator<string>;

  constructor(
    python: string,
    private readonly script: string,
  ) {
    const threads = ["OMP", "OPENBLAS", "MKL", "NUMBA"].map((library) => [`${library}_NUM_THREADS`, "1"]);
    const env = { ...process.env, ...Object.fromEntries(threads) };
    this.child = spawn(python, ["-u", `benches/${script}`], { env, stdio: ["pipe", "pipe", "inherit"] });
    this.lines = createInterface(this.child.stdout)[Symbol.asyncIterator]();
  }

  async ask(request: object): Promise<Answer> {
    this.child.stdin.write(`${JSON.stringify(request)}\n`);
    const { done, value } = await this.lines.next();
    if (done) throw new Error(`benches/${this.script} ended without an answer`);
    return JSON.parse(value);
  }

  end(): void {
    this.child.stdin.end();
  }
}
