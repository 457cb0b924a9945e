import type { Table } from "../../job/result.js";
import { familiesOf } from "../../plot/selection.js";
import type { Menu } from "../dom.js";

const USUAL = "the usual series";

/** Offers a table's quantities in `menu`, and gives the series of the chosen one; none for the usual choice. */
export function chooseSeries(menu: Menu, table: Table): string[] | undefined {
  const families = familiesOf(table, Object.keys(table.series));
  menu.offer(families.length > 1 ? [USUAL, ...families.map(([{ quantity }]) => quantity)] : [USUAL]);
  return families.find(([{ quantity }]) => quantity === menu.value)?.map(({ name }) => name);
}
