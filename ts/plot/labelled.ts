// A job's own words in what is shown of its result.
import { labelsOf } from "../job/labels.js";
import type { Table } from "../job/result.js";
import type { Result } from "../run.js";

/** With the names of the diabatic states, if the job gave any. */
export interface LabelledTable extends Table {
  labels?: readonly string[];
}

/** One of the result's `tables`, or without a name the main one. */
export function labelledTable(result: Result, name?: string): LabelledTable {
  return { ...(name === undefined ? result : (result.tables?.[name] as Table)), labels: labelsOf(result) };
}
