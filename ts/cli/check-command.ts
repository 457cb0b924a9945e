import { twoDigits } from "../formats/comparison.js";
import { toJson } from "../formats/result.js";
import { brief, printable } from "../job/errors.js";
import { nodePlatform } from "../platform/node.js";
import { type CheckOptions, checkStepOn, type StepCheck } from "../studies/check-step.js";
import { NOT_CONVERGED } from "./failure.js";
import { asFlagFault, chooseFormat, type JobFlags, printOrSave, workOnJob } from "./job-command.js";
import { warn } from "./warnings.js";

export const CHECK_FORMATS = ["text", "json"] as const;

interface CheckFlags extends JobFlags<(typeof CHECK_FORMATS)[number]>, Pick<CheckOptions, "tolerance"> {}

function toText(check: StepCheck): string {
  if (check.verdict === "no-step") {
    return check.errorEstimate === undefined
      ? "No step to check: this job runs, and its task takes no time steps.\n"
      : `No step to check: exact refines its own, and estimates its error as ${twoDigits(check.errorEstimate)}.\n`;
  }
  const { steps, energyDrifts, series, at, tolerance } = check;
  const [change, noise, bound] = [check.change, check.noise, check.bound].map(twoDigits);
  const verdicts = {
    converged: `Converged: halving the step changes nothing by more than ${tolerance}.`,
    "not-converged": `Not converged: halving the step changes the result by more than ${tolerance}, and noise does not explain it.\nSet time.step to ${brief(steps[1])} or less, and check again.`,
    "within-noise": `Within the noise: halving the step makes no change that is clearly too large, but it could be up to ${bound}.\nHops and chaos part some trajectories from their twins, and that is noise. More trajectories sharpen the test.`,
  };
  return `${verdicts[check.verdict]}

step          ${steps.map(brief).join(" and ")} a.u.
change        ${change}${check.noise > 0 ? ` ± ${noise}` : ""} in ${printable(series)}, at ${at.name} ${brief(at.value)} ${at.unit}
energy drift  ${energyDrifts.map((drift) => drift.toExponential(1)).join(" and ")}
`;
}

export async function checkCommand(path: string, flags: CheckFlags): Promise<void> {
  const { tolerance, series, out } = flags;
  const check = await workOnJob(path, flags, (job, options) =>
    checkStepOn(nodePlatform, job, { ...options, tolerance, series }).catch((error) => {
      throw asFlagFault(error, job, ["series"]);
    }),
  );
  try {
    printOrSave(chooseFormat(flags, CHECK_FORMATS) === "json" ? toJson(check) : toText(check), out);
  } finally {
    warn(check.warnings);
  }
  if (check.verdict === "not-converged") process.exitCode = NOT_CONVERGED;
}
