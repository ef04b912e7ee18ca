import type { ChildNode, Element } from "domhandler";
import { newText } from "../html/nodes.ts";
import { createElement, findElement, isElement, isText, setChildren } from "../html/tree.ts";
import {
  BLOCK,
  CODE_BLOCK,
  elementsIn,
  HEADING,
  hasContent,
  LIST,
  onlyChildOf,
  parentOf,
  QUOTE,
  setOf,
  shortTextOf,
  TABLE,
} from "./nodes.ts";
import { type Cell, type Grid, gridOf, rowsOf } from "./table-grid.ts";

const PARTS = setOf("caption thead tbody tfoot tr td th");
const LONGEST_DATA_CELL = 1_000;
const LONGEST_REPEATED_LABEL = 80;
const LONGEST_REPEATED_VALUE = 24;
const MOST_HEADER_ROWS = 4;

type Row = Grid[number];
/** The cells that are already in the new table, with the size of their content. */
type Sizes = Map<Cell, number>;

/** Leaves a full grid with one header row and no spans, or plain blocks if the table only arranges the page. */
export function normaliseTable(table: Element, holds: number): number {
  const rows = rowsOf(table);
  const grid = /^(?:presentation|none)$/.test(table.attribs.role ?? "") ? undefined : gridOf(rows);
  const filled = grid?.filter((row, index) => row.some((cell) => cell?.row === index && isFilled(cell))) ?? [];
  const columns = columnsOf(filled);
  const titles = columns.length > 1 && filled.length > 1 && isOneCell(filled[0], columns) ? filled.splice(0, 1) : [];
  const headerCount = countHeaderRows(filled);
  if (isLayout(filled, columns, headerCount > 0, holds)) {
    unwrap(table);
    return holds | BLOCK | (holds ? TABLE : 0);
  }

  const captions = elementsIn(table).filter(({ name }) => name === "caption");
  for (const cell of titles.flatMap(cellsOf)) captions.push(createElement("caption", {}, cell.element.children));
  const header = filled.splice(0, headerCount || (startsWithData(filled) ? 0 : 1));
  const placed = new Map<Cell, number>();
  const head = createElement(
    "tr",
    {},
    columns.map((column) => headerCell(header, column, placed)),
  );
  const body = filled.map((row) =>
    createElement(
      "tr",
      {},
      columns.map((column) => bodyCell(row, column, placed)),
    ),
  );
  setChildren(table, [...captions, createElement("thead", {}, [head]), createElement("tbody", {}, body)]);
  return holds | BLOCK | TABLE;
}

const isFilled = (cell: Cell) => hasContent(cell.element);
const cellsOf = (row: Row) => row.filter((cell, column): cell is Cell => cell?.column === column);
const isOneCell = (row: Row | undefined, columns: number[]) => columns.every((column) => row?.[column] === row?.[0]);

/** Columns that only spans reach, and the spacers of a long table, are left out. */
function columnsOf(rows: Grid): number[] {
  const used = new Set<number>();
  for (const row of rows) {
    for (const cell of cellsOf(row)) {
      if (!used.has(cell.column) && (rows.length < 3 || isFilled(cell))) used.add(cell.column);
    }
  }
  return [...used].sort((left, right) => left - right);
}

function isHeaderRow(row: Row): boolean {
  const cells = cellsOf(row);
  const isInHead = ({ element }: Cell) => parentOf(parentOf(element) ?? element)?.name === "thead";
  if (cells.every(isInHead)) return true;
  const [, ...rest] = cells;
  const isHeader = ({ element }: Cell) => element.name === "th" && element.attribs.scope !== "row";
  // The corner above the row headers is often an ordinary cell.
  return rest.length === 0
    ? cells.every(isHeader)
    : rest.some(isHeader) && cells.every((cell) => isHeader(cell) || !isFilled(cell));
}

function countHeaderRows(rows: Grid): number {
  let count = 0;
  for (const row of rows.slice(0, MOST_HEADER_ROWS)) {
    const isSectionTitle = count > 0 && row.length > 1 && row[0] === row.at(-1);
    if (!isHeaderRow(row) || isSectionTitle) break;
    count++;
  }
  return count === rows.length ? Math.min(count, 1) : count;
}

function isLayout(rows: Grid, columns: number[], hasHeader: boolean, holds: number): boolean {
  if (columns.length === 0) return true;
  if (hasHeader && rows.length > 1)
    return columns.length === 1 && (holds & (TABLE | CODE_BLOCK | LIST | HEADING)) !== 0;
  if (columns.length === 1 || holds & TABLE) return true;
  const cells = rows.flatMap(cellsOf);
  if (rows.length === 1 && (holds & BLOCK || cells.filter(isFilled).length < 2)) return true;
  if (cells.some(({ element }) => element.name === "th")) return false;
  if (holds & (CODE_BLOCK | QUOTE)) return true;
  const hasTitle = ({ element }: Cell) => findElement(element, ({ name }) => name === "h1" || name === "h2");
  if (holds & HEADING && (rows.length < 3 || cells.some(hasTitle))) return true;
  return cells.some(({ element }) => shortTextOf(element, LONGEST_DATA_CELL).length > LONGEST_DATA_CELL);
}

/** Whether the first row is one more pair of label and value, which would mislead as a header. */
function startsWithData(rows: Grid): boolean {
  const cells = cellsOf(rows[0] ?? []);
  const [label, value] = cells;
  if (!label || !value || rows.length === 1) return false;
  if (cells.some((cell) => cell.height > 1)) return true;
  const isLabel = ({ element }: Cell) =>
    element.name === "th" ||
    /^(?:b|strong)$/.test(onlyChildOf(element)?.name ?? "") ||
    shortTextOf(element, LONGEST_REPEATED_LABEL).endsWith(":");
  return isLabel(label) && !isLabel(value) && isFilled(value);
}

function unwrap(part: Element): void {
  for (const child of elementsIn(part))
    if (part.name !== "td" && part.name !== "th" && PARTS.has(child.name)) unwrap(child);
  part.name = "div";
}

/** A cell's own content the first time, and after that a copy, if it is short enough to bear repeating. */
function contentOf(cell: Cell, placed: Sizes, longestRepeat: number): ChildNode[] {
  const size = placed.get(cell);
  if (size === undefined) {
    placed.set(cell, sizeOf(cell.element));
    return cell.element.children;
  }
  return size <= longestRepeat ? cell.element.children.map((child) => child.cloneNode(true)) : [];
}

function sizeOf(node: ChildNode): number {
  if (isText(node)) return node.data.trim().length;
  if (!isElement(node)) return 0;
  const addressSize = (node.attribs.href ?? node.attribs.src ?? "").length / 10;
  return node.children.reduce((size, child) => size + sizeOf(child), 1 + addressSize);
}

function headerCell(rows: Grid, column: number, placed: Sizes): Element {
  const cells = [...new Set(rows.map((row) => row[column]))].filter((cell) => cell !== undefined);
  const content = cells.flatMap((cell, index) => [
    ...(index > 0 ? [newText(" ")] : []),
    ...contentOf(cell, placed, LONGEST_REPEATED_LABEL),
  ]);
  return createElement("th", cells.length === 1 ? withoutSpans(cells[0]) : {}, content);
}

function bodyCell(row: Row, column: number, placed: Sizes): Element {
  const cell = row[column];
  if (!cell) return createElement("td");
  if (cell.element.attribs.colspan === undefined && cell.element.attribs.rowspan === undefined) return cell.element;
  // A wide cell that starts its row is a title or a total's label, not a value of each column.
  const longestAcross = cell.column === 0 ? 0 : LONGEST_REPEATED_VALUE;
  const content = contentOf(cell, placed, cell.column === column ? LONGEST_REPEATED_LABEL : longestAcross);
  return createElement(cell.element.name, withoutSpans(cell), content);
}

function withoutSpans(cell: Cell | undefined): Record<string, string> {
  const { colspan: _across, rowspan: _down, ...attribs } = cell?.element.attribs ?? {};
  return attribs;
}
