import { createReadStream } from "node:fs";
import { LIMITS } from "../job/limits.js";
import { Failure, systemCause } from "./failure.js";

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

/** UTF-8 or UTF-16, with or without a byte-order mark; what is neither is taken for Windows-1252. */
function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    // Streaming keeps Node from its shortcut, which reads this encoding as Latin-1.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

/** A text file, or standard input for `-`, with plain line ends. `name` is for messages. */
export async function readText(path: string, name: string): Promise<string> {
  const pieces: Buffer[] = [];
  let size = 0;
  try {
    for await (const piece of path === "-" ? process.stdin : createReadStream(path)) {
      size += piece.length;
      if (size > LIMITS.fileBytes) break;
      pieces.push(piece);
    }
  } catch (error) {
    throw new Failure(`${name}: cannot be read: ${systemCause(error)}`);
  }
  if (size > LIMITS.fileBytes)
    throw new Failure(`${name}: is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB`);
  const text = decode(Buffer.concat(pieces));
  if (text.includes("\0")) throw new Failure(`${name}: is not a text file`);
  return text.replace(/\r\n?/g, "\n");
}
