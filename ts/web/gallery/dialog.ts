import { button, fill, h } from "../dom.js";
import type { ChosenFigure, NamedPaper } from "../papers/shelf.js";
import { groupByTopic, summaryOf } from "./catalogue.js";
import { EXAMPLES } from "./examples.js";

const KINDS = ["Jobs", "Figures of the papers"] as const;
type Kind = (typeof KINDS)[number];

interface Card {
  title: string;
  summary: string;
  /** What else a search looks through. */
  text: string;
  attributes: Record<string, string>;
  pick(): void;
}

interface Shelf {
  kind: Kind;
  topic: string;
  paper?: string;
  cards: Card[];
}

export interface Picks {
  example(name: string): void;
  figure(chosen: ChosenFigure): void;
}

function jobShelves(picks: Picks): Shelf[] {
  const card = (name: string): Card => {
    const text = EXAMPLES.get(name) ?? "";
    const attributes = { "data-example": name };
    return { title: name, summary: summaryOf(text), text, attributes, pick: () => picks.example(name) };
  };
  return groupByTopic([...EXAMPLES.keys()]).map(({ examples, ...topic }) => ({
    ...topic,
    kind: "Jobs",
    cards: examples.map(card),
  }));
}

function paperShelf(paper: NamedPaper, picks: Picks): Shelf {
  const cards = paper.figures.map((figure) => ({
    title: `Fig. ${figure.id}`,
    summary: figure.caption,
    text: `figure ${paper.name} ${JSON.stringify([figure.job, figure.runs])}`,
    attributes: { "data-figure": `${paper.name}-${figure.id}` },
    pick: () => picks.figure({ paper, figure }),
  }));
  return { kind: "Figures of the papers", topic: paper.authors, paper: paper.subject, cards };
}

/** Adds the gallery to the page, and gives the function that opens it: on the jobs, or as it was left. */
export function makeGallery(picks: Picks): (asLeft?: boolean) => void {
  const search = h("input", {
    type: "search",
    autofocus: true,
    placeholder: "Model, method or author",
    "aria-label": "Search examples",
  });
  const shelves = jobShelves(picks);
  let shown: Kind = "Jobs";
  let hasOpened = false;
  /** Stands where the papers' figures will. */
  let wanting = "Loading the papers…";
  let picked: HTMLElement | undefined;

  const topics = h("div", { class: "topics" });
  const switches = KINDS.map((kind) => button(kind, () => show(kind)));
  const close = button("Close", () => dialog.close());
  const bar = h("div", { class: "bar" }, h("h2", { id: "gallery-heading" }, "Examples"), search, close);
  const kinds = h("div", { class: "group shelves" }, ...switches);
  const dialog = h("dialog", { "aria-labelledby": "gallery-heading" }, bar, kinds, topics);

  const cardButton = ({ title, summary, attributes, pick }: Card): HTMLElement => {
    const choose = (): void => {
      picked = node;
      dialog.close();
      pick();
    };
    const node = button("", choose, { class: "card", ...attributes });
    node.append(h("strong", {}, title), h("span", {}, summary));
    return node;
  };
  const section = ({ topic, paper = "", cards }: Shelf): HTMLElement[] => {
    const words = search.value.toLowerCase().split(/\s+/);
    const found = cards.filter(({ title, summary, text }) => {
      const all = [topic, paper, title, summary, text].join(" ").toLowerCase();
      return words.every((word) => all.includes(word));
    });
    const heading = h("h3", {}, topic, " ", h("span", {}, paper));
    return found.length > 0 ? [h("section", {}, heading, ...found.map(cardButton))] : [];
  };
  /** A search looks through both kinds. */
  const list = (): void => {
    const isSearch = search.value.trim() !== "";
    for (const [at, kind] of KINDS.entries()) switches[at].ariaPressed = String(!isSearch && kind === shown);
    const sections = shelves.filter(({ kind }) => isSearch || kind === shown).flatMap(section);
    fill(topics, ...sections, sections.length === 0 && h("p", {}, isSearch ? "No example has these words." : wanting));
  };
  const show = (kind: Kind): void => {
    shown = kind;
    search.value = "";
    list();
  };
  const loadPapers = async (): Promise<void> => {
    try {
      const { PAPERS } = await import("../papers/shelf.js");
      shelves.push(...PAPERS.map((paper) => paperShelf(paper, picks)));
    } catch {
      wanting = "The papers could not be downloaded. Check the connection and reload the page.";
    }
    // Listing anew would take the focus from a card.
    if (!topics.contains(document.activeElement)) list();
  };

  search.addEventListener("input", list);
  search.addEventListener("keydown", (event) => {
    // A search field would take the first Escape to empty itself.
    if (event.key === "Escape") dialog.close();
    if (event.key !== "Enter") return;
    // Or the same key press would reach the button that gets the focus back.
    event.preventDefault();
    const name = CSS.escape(search.value);
    (
      topics.querySelector<HTMLElement>(`[data-example="${name}"], [data-figure="${name}"]`) ??
      topics.querySelector("button")
    )?.click();
  });
  dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
  document.body.append(dialog);
  return (asLeft = false) => {
    if (!hasOpened) loadPapers();
    hasOpened = true;
    if (!asLeft) show("Jobs");
    dialog.showModal();
    if (asLeft) picked?.focus();
  };
}
