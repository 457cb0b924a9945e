// A job's text in the fragment of a link, which a browser never sends to the host: deflated, in base64url.
import { LIMITS } from "../job/limits.js";

/** Browsers refuse addresses that are much longer. */
export const LONGEST_LINK = 2 ** 18;
/** Deflate expands by at most 1032 times, so one such piece cannot overshoot the limit by much. */
const PIECE = 512;

const TOO_LARGE = `is larger than the limit of ${LIMITS.yamlBytes / 2 ** 20} MiB for a link`;

export async function packJob(text: string): Promise<string> {
  const plain = new Blob([text]);
  if (plain.size > LIMITS.yamlBytes) throw new Error(`The job ${TOO_LARGE}. Save it and send the file.`);
  const packed = await new Response(plain.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  if (base64.length > LONGEST_LINK) throw new Error("The job makes too long a link. Save it and send the file.");
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Undefined as soon as it passes the limit. */
async function inflate(packed: Uint8Array<ArrayBuffer>): Promise<string | undefined> {
  let offset = 0;
  const source = new ReadableStream<BufferSource>({
    pull(controller) {
      controller.enqueue(packed.slice(offset, offset + PIECE));
      offset += PIECE;
      if (offset >= packed.length) controller.close();
    },
  });
  const reader = source.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let [text, size] = ["", 0];
  for (;;) {
    const { done, value } = await reader.read();
    if (done) return text + decoder.decode();
    size += value.length;
    if (size > LIMITS.yamlBytes) return reader.cancel().then(() => undefined);
    text += decoder.decode(value, { stream: true });
  }
}

export async function unpackJob(code: string): Promise<string> {
  let text: string | undefined;
  try {
    if (code.length <= LONGEST_LINK) {
      const binary = atob(code.replaceAll("-", "+").replaceAll("_", "/"));
      text = await inflate(Uint8Array.from(binary, (letter) => letter.charCodeAt(0)));
    }
  } catch (cause) {
    throw new Error("This link is damaged or was cut short, so its job cannot be read.", { cause });
  }
  if (text === undefined) throw new Error(`The job in this link ${TOO_LARGE}.`);
  return text;
}
