import { type ChildProcessByStdio, spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { attempt, demand } from "../scripts/shell.mjs";
import { cacheFolder } from "../scripts/toolchain.mjs";

const VERSION = "1.3.0";
const environment = join(cacheFolder, `qclab-${VERSION}`);
const python = join(environment, process.platform === "win32" ? "Scripts" : "bin", "python");

export function installQcLab(): void {
  if (attempt(python, ["-c", "import qclab, numba"], { stdio: "ignore" })) return;
  demand("python3", ["-m", "venv", environment]);
  demand(python, ["-m", "pip", "install", "--quiet", `qclab==${VERSION}`, "numba"], { stdio: ["ignore", 2, 2] });
}

export interface QcLabRun {
  nanoseconds: number;
  batch: number;
  /** Of diabatic state 0, at each output. */
  population: number[];
}

/** A script of benches/ on one thread, which answers each line of JSON with another. It sleeps in between. */
export class PythonScript<Answer> {
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  private readonly lines: AsyncIterator<string>;

  constructor(private readonly script: string) {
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
