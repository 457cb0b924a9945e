import { LIMITS } from "../../job/limits.js";

export interface Edit {
  from: number;
  to: number;
  text: string;
}

/** The least change to a job's text, YAML or JSON, that sets its `trajectories`. Comments and layout stay. */
export function editForTrajectories(job: string, wanted: number): Edit {
  const count = Math.min(wanted, LIMITS.trajectories);
  const bare = job.replace(/(^|\s)#.*|^\s*\/\/.*/gm, (comment) => " ".repeat(comment.length));
  const field = /((?:^|[{,]\s*)["']?trajectories["']?\s*:\s*)([^\s,}]+)/m.exec(bare);
  if (field) return { from: field.index + field[1].length, to: field.index + field[0].length, text: String(count) };
  const brace = /^\s*\{/.exec(bare)?.[0].length;
  if (brace) return { from: brace, to: brace, text: ` "trajectories": ${count},` };
  return { from: job.length, to: job.length, text: `${job.endsWith("\n") ? "" : "\n"}trajectories: ${count}\n` };
}
