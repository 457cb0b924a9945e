// Builds the command that the Python package carries. pip runs this through python/hatch_build.py.
import { buildStandaloneIfStale, installIfStale } from "./stale.mjs";

installIfStale();
buildStandaloneIfStale();
