import { createReadStream } from "node:fs";
import { decodeText, FileError } from "../files/decode.js";
import { readBytes } from "../platform/node-files.js";
import { Failure } from "./failure.js";

/** A text file, or standard input for `-`, with plain line ends. `name` is for messages. */
export async function readText(path: string, name: string): Promise<string> {
  try {
    return decodeText(await readBytes(() => (path === "-" ? process.stdin : createReadStream(path))));
  } catch (error) {
    throw error instanceof FileError ? new Failure(`${name}: ${error.message}`) : error;
  }
}
