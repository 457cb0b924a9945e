// npm's `prepare`, which an install from git runs twice.
import { buildIfStale } from "./stale.mjs";

buildIfStale({ types: true });
