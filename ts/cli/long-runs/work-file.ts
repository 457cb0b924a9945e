// The files that hold unfinished work: checkpoints and shards. docs/long-runs.md describes them.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { version } from "../../../package.json";
import type { EngineName } from "../../engine/engine.js";
import { isFields } from "../../files/references.js";
import { otherFormat, WORK_FORMAT } from "../../job/format.js";
import { systemCause } from "../../platform/node-files.js";
import type { Plan } from "../../studies/scan.js";
import type { SavedLedger } from "../../workers/ledger.js";
import type { Shard } from "../../workers/shard.js";
import { Failure } from "../failure.js";
import { fromFormat1 } from "./format-1.js";

export type Kind = "checkpoint" | "shard";

/** Whose work it is. */
export interface Origin {
  engine: EngineName;
  shard?: Shard;
  /** As given, with its files written out. */
  job?: unknown;
  /** In place of `job`. */
  scan?: Plan;
  /** From reading those files. */
  warnings?: string[];
}

export interface WorkFile extends Origin {
  version: string;
  work: SavedLedger;
  sha256: string;
}

const ARRAYS = Object.entries({ float64: Float64Array, float32: Float32Array });

/** JSON has no typed arrays, and loses NaN, the infinities and -0. */
function pack(value: unknown): unknown {
  for (const [name, Numbers] of ARRAYS) {
    // WebAssembly, and so every machine that runs this, is little-endian.
    if (value instanceof Numbers)
      return { [name]: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64") };
  }
  if (Object.is(value, -0)) return { number: "-0" };
  if (typeof value === "number" && !Number.isFinite(value)) return { number: String(value) };
  return mapEntries(value, pack);
}

function unpack(value: unknown): unknown {
  for (const [name, Numbers] of ARRAYS) {
    const text = isFields(value) && value[name];
    if (typeof text !== "string") continue;
    const numbers = new Numbers(Buffer.byteLength(text, "base64") / Numbers.BYTES_PER_ELEMENT);
    Buffer.from(numbers.buffer).write(text, "base64");
    return numbers;
  }
  return isFields(value) && typeof value.number === "string" ? Number(value.number) : mapEntries(value, unpack);
}

function mapEntries(value: unknown, change: (entry: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map(change);
  if (!isFields(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, change(entry)]));
}

function checksumOf(json: string): string {
  return createHash("sha256").update(json).digest("hex");
}

export function workFileText(kind: Kind, origin: Origin, work: SavedLedger): string {
  const json = JSON.stringify({ format: WORK_FORMAT, kind, version, ...origin, work: pack(work) });
  return `${json.slice(0, -1)},"sha256":"${checksumOf(json)}"}\n`;
}

/** The checksum that the text of a work file states, without parsing all of it. */
export function checksumAtEnd(text: string): string | undefined {
  return text.slice(text.lastIndexOf('"sha256"')).match(/[\da-f]{64}/)?.[0];
}

export function checksumIn(path: string): string | undefined {
  try {
    return checksumAtEnd(readFileSync(path, "latin1"));
  } catch {
    return undefined;
  }
}

function describeKind(content: unknown): string {
  if (!isFields(content)) return "";
  if (content.kind === "checkpoint" || content.kind === "shard") return `, but a ${content.kind}`;
  return "diagnostics" in content ? ", but a result" : "model" in content ? ", but a job" : "";
}

export function readWorkFile(path: string, kind: Kind): WorkFile {
  let content: unknown;
  try {
    content = JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new Failure(
      error instanceof SyntaxError
        ? `${path}: is damaged, or no ${kind}: it is not whole JSON`
        : `${path}: cannot be read: ${systemCause(error)}`,
    );
  }
  if (!isFields(content) || content.kind !== kind) throw new Failure(`${path}: is no ${kind}${describeKind(content)}`);
  if (content.format !== 1 && content.format !== WORK_FORMAT)
    throw new Failure(`${path}: format: ${otherFormat(content.format, WORK_FORMAT)}`);
  const { sha256, ...signed } = content;
  if (sha256 !== checksumOf(JSON.stringify(signed)))
    throw new Failure(`${path}: is damaged: its content does not match its checksum`);
  const work = unpack(signed.work) as SavedLedger;
  return { ...signed, sha256, work: content.format === 1 ? fromFormat1(work, signed.job) : work } as WorkFile;
}
