import { JobError } from "../job/errors.js";
import { BAD_INPUT, Failure } from "./failure.js";
import { print, writeWhole } from "./output.js";
import { checkPlotPath, svgOf } from "./plot-file.js";
import { nameOfInput, readSaved } from "./saved-result.js";

interface PlotFlags {
  out?: string;
  table?: string;
  series?: string[];
  at?: string;
  width?: number;
}

/** Beside the result and under its name. What comes down a pipe goes on down one. */
function defaultOut(path: string): string {
  return path === "-" || /^\/(?:dev|proc)\/(?:stdin|fd\/|self\/)/.test(path)
    ? "-"
    : `${path.replace(/\.json$/i, "")}.svg`;
}

export async function plotCommand(path: string, { out, table, series, at, width }: PlotFlags): Promise<void> {
  const target = out ?? defaultOut(path);
  const saved = await readSaved(path);
  if (target !== "-") checkPlotPath("--out", target, path === "-" ? [] : [{ path, role: "the result itself" }]);
  const svg = await svgOf(saved, { table, series, at, width }).catch((error) => {
    if (!(error instanceof JobError)) throw error;
    const message = error.path.length > 0 ? `--${error.message}` : `${nameOfInput(path)}: ${error.message}`;
    throw new Failure(message, BAD_INPUT, error);
  });
  if (target === "-") print(svg);
  else writeWhole(target, svg);
  if (out === undefined && target !== "-") console.error(`wrote ${target}`);
}
