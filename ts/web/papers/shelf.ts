// The papers of examples/papers, bundled as they are.
import { type Paper, type PaperFigure, readPaper } from "../../papers/paper.js";

const files = import.meta.glob<string>("../../../examples/papers/*.yaml", {
  query: "?raw",
  import: "default",
  eager: true,
});

export interface NamedPaper extends Paper {
  /** Of its file and of its page in the manual. */
  name: string;
}

export interface ChosenFigure {
  paper: NamedPaper;
  figure: PaperFigure;
}

const yearOf = ({ name }: NamedPaper): number => Number(name.match(/\d+/));

/** The oldest first. */
export const PAPERS: NamedPaper[] = Object.entries(files)
  .map(([path, text]) => ({ ...readPaper(text), name: path.replace(/^.*\/|\.yaml$/g, "") }))
  .sort((a, b) => yearOf(a) - yearOf(b));
