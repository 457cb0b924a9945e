// Preloaded into the command, this lets the mishap in $MISHAP strike at an exact moment of the checkpoint's life:
// during the first save that holds trajectories.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const { writeFileSync, renameSync } = fs;
const workers = [];
let saves = 0;
const isDue = (mishap) => saves === 1 && process.env.MISHAP === mishap;
const die = () => process.kill(process.pid, "SIGKILL");

process.on("worker", (worker) => workers.push(worker));

fs.writeFileSync = (file, text) => {
  if (String(text).includes('"tally"')) saves++;
  if (isDue("kill while writing") || isDue("full disk")) writeFileSync(file, text.slice(0, text.length / 2));
  if (isDue("kill while writing")) die();
  if (isDue("full disk")) throw Object.assign(new Error("ENOSPC"), { code: "ENOSPC" });
  writeFileSync(file, text);
};

fs.renameSync = (from, to) => {
  if (isDue("kill before renaming")) die();
  renameSync(from, to);
  if (isDue("kill after renaming")) die();
  if (isDue("dead worker")) workers[0].terminate();
  for (const signal of ["SIGINT", "SIGTERM"]) if (isDue(signal)) process.kill(process.pid, signal);
};

syncBuiltinESMExports();
