// Runs the Python that has the tests' and linters' packages, with this script's arguments.
import { pythonEnvironment } from "./python.mjs";
import { demand } from "./shell.mjs";

demand(pythonEnvironment(), process.argv.slice(2));
