// The papers' figures, for the command line and for pages. Nothing here touches Node, and none of it is public.
//
//   const paper = readPaper(yaml);
//   for await (const { figure, runs } of runFigures(paper.figures, { run }))
//     show(drawFigure(paperFigure(paper, figure, runs), document), warningsOf(runs));
export { drawFigure } from "../plot/draw-figure.js";
export { toSvgText } from "../plot/svg.js";
export { figureCsv } from "./csv.js";
export { paperFigure } from "./figure.js";
export { type FinishedRun, runFigures, runsOf, warningsOf } from "./jobs.js";
export { figuresOf, type Paper, type PaperFigure, readPaper } from "./paper.js";
