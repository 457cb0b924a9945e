import type { About } from "../../methods/method.js";
import { h } from "../dom.js";

/** A method's full name, which opens its page of the manual in a new tab, so that the results stay. */
export function methodLink({ title, page }: About): HTMLElement {
  return h("a", { href: `manual/${page}.html`, target: "_blank" }, title);
}
