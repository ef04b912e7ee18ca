import type { Element } from "domhandler";
import { createElement, isElement } from "../html/tree.ts";
import { hasContent, rewrite } from "./nodes.ts";

const ROLE_NAMES = new Map([
  ["row", "tr"],
  ["columnheader", "th"],
  ["rowheader", "th"],
  ["cell", "td"],
  ["gridcell", "td"],
]);

/** Gives a table made of `role` attributes its real elements, if all its content is in cells. */
export function adoptAriaTable(table: Element): void {
  const rows: Element[][] = [];
  function collect(parent: Element, row: Element[] | undefined): boolean {
    return parent.children.every((child) => {
      if (!isElement(child)) return !hasContent(child);
      const name = ROLE_NAMES.get(child.attribs.role ?? "");
      if (!name) return collect(child, row);
      if (name !== "tr") return row?.push(child) !== undefined;
      rows.push([]);
      return collect(child, rows.at(-1));
    });
  }
  if (!collect(table, undefined) || rows.length === 0) return;
  for (const cell of rows.flat()) {
    const { role = "", "aria-colspan": colspan = "1", "aria-rowspan": rowspan = "1" } = cell.attribs;
    rewrite(cell, ROLE_NAMES.get(role) ?? "td", cell.children, { colspan, rowspan });
  }
  rewrite(
    table,
    "table",
    rows.map((cells) => createElement("tr", {}, cells)),
  );
}
