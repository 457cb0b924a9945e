import { fill, h, messageOf } from "../dom.js";
import type { Reading } from "../inspect/read.js";
import type { View, Work } from "./view.js";

type Names = Pick<View, "title" | "noun" | "verb">;
export type Content = Omit<View, keyof Names | "element">;

/** A tab whose code is downloaded when it is first opened. `load` fills the element. */
export function lazyView(names: Names, load: (element: HTMLElement) => Promise<Content>): View {
  const element = h("div", { class: "body" }, h("p", { class: "hint" }, "Loading…"));
  let loading: Promise<Content> | undefined;
  let content: Content | undefined;
  let latest: Reading | undefined;
  const loaded = (): Promise<Content> => {
    loading ??= load(element).then(
      (own) => {
        content = own;
        if (latest) own.understood?.(latest);
        return own;
      },
      (cause) => {
        throw new Error("this tab could not be downloaded. Check the connection and reload the page", { cause });
      },
    );
    return loading;
  };
  return {
    ...names,
    element,
    opened: () => loaded().catch((error) => fill(element, h("p", { class: "hint" }, `Sorry, ${messageOf(error)}.`))),
    start: async (work: Work) => (await loaded()).start(work),
    clear: () => content?.clear?.(),
    understood(reading) {
      latest = reading;
      content?.understood?.(reading);
    },
  };
}
