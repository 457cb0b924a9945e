// Run by the build, which ships the schema for editors.
import { writeFileSync } from "node:fs";
import { jobJsonSchema } from "../ts/tasks/index.js";

writeFileSync(process.argv[2], `${JSON.stringify(jobJsonSchema(), null, 1)}\n`);
