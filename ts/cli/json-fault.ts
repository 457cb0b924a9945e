// Where JSON goes wrong. `JSON.parse` gives no place for its commonest complaints.
import { quote } from "../job/errors.js";

const TOKEN = /[ \t\n\r]*([{}[\],:]|"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)/y;
/** Within a string: an escape, or a run of what needs none. */
const LETTERS = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})|[ !#-[\]-\uffff]+/y;

type Expected = "a value" | "a name in double quotes" | "a colon" | "a comma or a closing bracket" | "nothing more";

/** The offset of the first character that cannot stand where it does, and what could. */
function scan(text: string): [number, string] {
  const closers: string[] = [];
  let [expected, offset, previous]: [Expected, number, string] = ["a value", 0, ""];
  for (;;) {
    TOKEN.lastIndex = offset;
    const token = TOKEN.exec(text)?.[1] ?? "";
    const mayClose = expected === "a comma or a closing bracket" || previous === "[" || previous === "{";
    const closes = mayClose && token === closers.at(-1);
    if (closes) closers.pop();
    if (closes || (expected === "a value" && /^["\d\-tfn]/.test(token))) {
      expected = closers.length > 0 ? "a comma or a closing bracket" : "nothing more";
    } else if (expected === "a value" && (token === "[" || token === "{")) {
      closers.push(token === "[" ? "]" : "}");
      if (token === "{") expected = "a name in double quotes";
    } else if (expected === "a name in double quotes" && token === '"') expected = "a colon";
    else if (expected === "a colon" && token === ":") expected = "a value";
    else if (expected === "a comma or a closing bracket" && token === ",") {
      expected = closers.at(-1) === "]" ? "a value" : "a name in double quotes";
    } else return [offset + text.slice(offset).search(/[^ \t\n\r]|$/), expected];
    [offset, previous] = [TOKEN.lastIndex, token];
    if (token !== '"') continue;
    for (LETTERS.lastIndex = offset; LETTERS.test(text); ) offset = LETTERS.lastIndex;
    if (text[offset] !== '"') return [offset, "a closing quote"];
    offset++;
  }
}

/** For a text that `JSON.parse` has refused. */
export function findJsonFault(text: string): { line: number; column: number; cause: string } {
  const [offset, expected] = scan(text);
  const lines = text.slice(0, offset).split("\n");
  const rest = text.slice(offset, offset + 20);
  const isCutShort = /^[\w.+-]*\s*$/.test(text.slice(offset)) && expected !== "nothing more";
  return {
    line: lines.length,
    column: (lines.at(-1) as string).length + 1,
    cause: isCutShort
      ? "it ends too early, as if it was cut short"
      : `JSON needs ${expected} here, not ${quote(rest.split("\n")[0] || "\n")}`,
  };
}
