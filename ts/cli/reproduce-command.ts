import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { JobError } from "../job/errors.js";
import { unknown } from "../job/suggest.js";
import { figuresOf, type Paper, type PaperFigure, readPaper } from "../papers/paper.js";
import { nodePlatform } from "../platform/node.js";
import { systemCause } from "../platform/node-files.js";
import { runOn } from "../run.js";
import type { Job } from "../tasks/index.js";
import { aligned } from "./aligned.js";
import { examplesFolder } from "./example-command.js";
import { BAD_INPUT, Failure, OTHER_FAILURE } from "./failure.js";
import { checkWritable, print, writeWhole } from "./output.js";
import { startProgressBar } from "./progress.js";
import { warn } from "./warnings.js";

interface ReproduceFlags {
  figure?: string[];
  full?: boolean;
  trajectories?: number;
  out?: string;
  workers?: number;
}

const EXTENSION = ".yaml";
const directory = join(examplesFolder(), "papers");

/** A fault of the job is told after `place`. */
function placed(error: unknown, place: string): unknown {
  return error instanceof JobError ? new Failure(place + error.message, BAD_INPUT, error) : error;
}

function paperNamed(name: string): Paper {
  try {
    return readPaper(readFileSync(join(directory, name + EXTENSION), "utf8"));
  } catch (error) {
    throw placed(error, `${name}${EXTENSION}: `);
  }
}

function listing(name: string): string {
  const { authors, subject, citation, figures } = paperNamed(name);
  const rows = figures.map(({ id, caption }) => ["", id, caption]);
  return `${name}: ${authors}. ${subject}\n${aligned(rows, () => true)}\n  ${citation}\n`;
}

function chosen(paper: Paper, asked?: string[]): PaperFigure[] {
  try {
    return asked ? figuresOf(paper, asked) : paper.figures;
  } catch (error) {
    throw placed(error, "--");
  }
}

function makeFolder(path: string): void {
  if (path === "") throw new Failure("--out: the name of the folder is empty");
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === "EEXIST" ? "it is a file" : systemCause(error);
    throw new Failure(`${path}: cannot be made a folder: ${cause}`, OTHER_FAILURE);
  }
}

/** Lists the papers, or saves the figures of one, each as soon as it is computed. */
export async function reproduceCommand(name: string | undefined, flags: ReproduceFlags): Promise<void> {
  const files = readdirSync(directory).filter((file) => file.endsWith(EXTENSION));
  const names = files.map((file) => file.slice(0, -EXTENSION.length)).sort();
  if (name === undefined) {
    const [flag] = Object.keys(flags);
    if (flag) throw new Failure(`--${flag}: needs a paper, one of ${names.join(", ")}`);
    return print(names.map(listing).join("\n"));
  }
  if (!names.includes(name)) throw new Failure(unknown("paper", name, names));
  const { out = name, workers, full, trajectories } = flags;
  const paper = paperNamed(name);
  const figures = chosen(paper, flags.figure);
  const pathsOf = ({ id }: PaperFigure): string[] => ["svg", "csv"].map((end) => join(out, `${name}-${id}.${end}`));
  makeFolder(out);
  for (const path of figures.flatMap(pathsOf)) checkWritable("--out", path, []);

  // Listing and refusing do without the plotting library.
  const [{ drawFigure, figureCsv, paperFigure, runFigures, toSvgText, warningsOf }, { parseHTML }] = await Promise.all([
    import("../papers/index.js"),
    import("linkedom"),
  ]);
  const [saved, warnings]: string[][] = [[], []];
  const bar = await startProgressBar();
  const finished = runFigures(figures, {
    full,
    trajectories,
    onProgress: bar?.update,
    run: (job, options) => runOn(nodePlatform, job as Job, { ...options, workers, directory }),
  });
  try {
    for await (const { figure, runs } of finished) {
      const [drawn, [svg, csv]] = [paperFigure(paper, figure, runs), pathsOf(figure)];
      writeWhole(csv, await figureCsv(drawn));
      writeWhole(svg, toSvgText(drawFigure(drawn, parseHTML("<html></html>").document)));
      saved.push(`${svg}  ${figure.caption}\n`);
      warnings.push(...warningsOf(runs).map((warning) => `Fig. ${figure.id}, ${warning}`));
    }
  } catch (error) {
    throw placed(error, `${name}: `);
  } finally {
    bar?.stop();
    warn(warnings);
    print(saved.join(""));
  }
}
