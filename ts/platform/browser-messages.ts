// What a page and its coordinating worker say to each other. One port carries it all, so progress precedes the answer.
import { JobError, type Path } from "../job/errors.js";
import type { Progress } from "../run.js";
import type { ScanOptions } from "../studies/scan.js";
import type { PlainError } from "../workers/plain-error.js";
import type { Outcome } from "../workers/worker.js";

export type Call =
  | { name: "run"; job: unknown }
  | { name: "compare"; job: unknown; methods: unknown }
  | { name: "scan"; job: unknown; over: unknown };

export interface Request {
  call: Call;
  options: Omit<ScanOptions, "onProgress" | "signal">;

  wantsPartials: boolean;
  /** The `ts` engine needs none. */
  kernel?: WebAssembly.Module;
}

/** From the page to the coordinator. */
export type PageMessage = ({ kind: "begin" } & Request) | { kind: "exited"; id: number; error: PlainError };

/** From the coordinator, through the page, to a new worker of its pool. */
export interface Handshake {
  port: MessagePort;
  first: unknown;
}

/** From the coordinator to the call that it serves. */
export type CallMessage =
  | { kind: "progress"; progress: Progress }
  | { kind: "partial"; partial: unknown }
  | { kind: "ended"; outcome: Outcome };

/** From any worker to the page, in place of all that it would say once the small kernel has failed it. */
export const MISSED_CODE = { kind: "missed-code" } as const;

/** From the coordinator to the page. */
export type CoordinatorMessage =
  CallMessage | typeof MISSED_CODE | { kind: "spawn"; id: number; handshake: Handshake } | { kind: "stop"; id: number };

/** Far beyond any job, and far below what overflows the stack. */
const DEEPEST = 100;

/** A copy that `postMessage` accepts. It refuses proxies, in which frameworks such as Vue and Svelte hold their state. */
export function plainCopy<T>(value: T, path: Path = [], copies: Map<unknown, unknown> = new Map()): T {
  if (typeof value === "function" || typeof value === "symbol")
    throw new JobError(path, `must be plain data, not a ${typeof value}`);
  if (typeof value !== "object" || value === null) return value;
  if (!Array.isArray(value) && Object.prototype.toString.call(value) !== "[object Object]") return value;
  if (path.length > DEEPEST) throw new JobError(path.slice(0, 1), "is nested too deeply, or contains itself");
  const inner = (item: unknown, key: string | number): unknown =>
    typeof item === "number" ? item : plainCopy(item, [...path, key], copies);
  if (!copies.has(value)) {
    const copy = Array.isArray(value)
      ? value.map(inner)
      : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item, key)]));
    copies.set(value, copy);
  }
  return copies.get(value) as T;
}
