import { button, h } from "../dom.js";
import { groupByTopic, summaryOf, type Topic } from "./catalogue.js";
import { EXAMPLES } from "./examples.js";

/** Adds the gallery to the page, and gives the function that opens it. */
export function makeGallery(pick: (name: string) => void): () => void {
  const search = h("input", {
    type: "search",
    autofocus: true,
    placeholder: "Model, method or author",
    "aria-label": "Search examples",
  });
  const topics = h("div", { class: "topics" });
  const close = button("Close", () => dialog.close());
  const bar = h("div", { class: "bar" }, h("h2", { id: "gallery-heading" }, "Examples"), search, close);
  const dialog = h("dialog", { "aria-labelledby": "gallery-heading" }, bar, topics);

  const card = (name: string): HTMLElement => {
    const choose = (): void => {
      dialog.close();
      pick(name);
    };
    const node = button("", choose, { class: "card", "data-example": name });
    node.append(h("strong", {}, name), h("span", {}, summaryOf(EXAMPLES.get(name) ?? "")));
    return node;
  };
  const section = ({ topic, paper = "", examples }: Topic): HTMLElement[] => {
    const words = search.value.toLowerCase().split(/\s+/);
    const found = examples.filter((name) => {
      const all = [topic, paper, name, EXAMPLES.get(name)].join(" ").toLowerCase();
      return words.every((word) => all.includes(word));
    });
    const heading = h("h3", {}, topic, " ", h("span", {}, paper));
    return found.length > 0 ? [h("section", {}, heading, ...found.map(card))] : [];
  };
  const list = (): void => {
    const sections = groupByTopic([...EXAMPLES.keys()]).flatMap(section);
    topics.replaceChildren(...(sections.length > 0 ? sections : [h("p", {}, "No example has these words.")]));
  };

  search.addEventListener("input", list);
  search.addEventListener("keydown", (event) => {
    // A search field would take the first Escape to empty itself.
    if (event.key === "Escape") dialog.close();
    if (event.key !== "Enter") return;
    // Or the same key press would reach the button that gets the focus back.
    event.preventDefault();
    (
      topics.querySelector<HTMLElement>(`[data-example="${CSS.escape(search.value)}"]`) ??
      topics.querySelector("button")
    )?.click();
  });
  dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
  document.body.append(dialog);
  return () => {
    search.value = "";
    list();
    dialog.showModal();
  };
}
