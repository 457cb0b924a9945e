// Replaces the bodies of a WebAssembly module's functions, and leaves every other byte as it is.
// The format: WebAssembly Core Specification 2.0, section 5.5.

const HEADER_BYTES = 8;
const CODE_SECTION = 10;

/** The LEB128 number at `at`, and where it ends. */
function readNumber(bytes: Uint8Array, at: number): [value: number, end: number] {
  if (bytes[at] < 0x80) return [bytes[at], at + 1];
  const [rest, end] = readNumber(bytes, at + 1);
  return [(bytes[at] & 0x7f) + 0x80 * rest, end];
}

const number = (value: number): number[] => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...number(value >> 7)]);

const sized = (bytes: Uint8Array): Buffer => Buffer.concat([Buffer.from(number(bytes.length)), bytes]);

/** The instructions that write a byte below 64 to a fixed address: i32.const 0, i32.const, i32.store8. */
export const storeByte = (address: number, value: number): number[] => [
  0x41,
  0,
  0x41,
  value,
  0x3a,
  0,
  ...number(address),
];

/** A body that first runs `instructions`, which go after the declarations of its locals. */
export function beginningWith(instructions: number[], body: Uint8Array): Uint8Array {
  let [groups, at] = readNumber(body, 0);
  for (; groups > 0; groups--) at = readNumber(body, at)[1] + 1;
  return Buffer.concat([body.subarray(0, at), Buffer.from(instructions), body.subarray(at)]);
}

/** No locals, `unreachable`, `end`: a body that suits every signature. */
export const TRAP: Uint8Array = Uint8Array.of(0, 0, 0x0b);

export function withBodies(
  module: Uint8Array,
  replace: (body: Uint8Array, index: number) => Uint8Array,
): Buffer<ArrayBuffer> {
  let section = HEADER_BYTES;
  while (module[section] !== CODE_SECTION) {
    const [length, start] = readNumber(module, section + 1);
    section = start + length;
  }
  let [count, at] = readNumber(module, readNumber(module, section + 1)[1]);
  const code: Uint8Array[] = [Buffer.from(number(count))];
  for (let index = 0; index < count; index++) {
    const [length, start] = readNumber(module, at);
    at = start + length;
    code.push(sized(replace(module.subarray(start, at), index)));
  }
  return Buffer.concat([module.subarray(0, section + 1), sized(Buffer.concat(code)), module.subarray(at)]);
}
