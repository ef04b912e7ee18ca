import type { Element } from "domhandler";
import { elementsIn } from "./nodes.ts";

const WIDEST_SPAN = 100;
const POSITIONS_PER_CELL = 16;
const POSITIONS_FOR_ANY_TABLE = 400;

/** A cell, with the position where it starts. Every grid position that it covers holds the same object. */
export interface Cell {
  element: Element;
  row: number;
  column: number;
  width: number;
  height: number;
}

export type Grid = (Cell | undefined)[][];

/** A table's own rows in the order shown, which puts the head first and the foot last. */
export function rowsOf(table: Element): Element[] {
  const children = elementsIn(table);
  const head = children.find(({ name }) => name === "thead");
  const feet = children.filter(({ name }) => name === "tfoot");
  const bodies = children.filter((child) => child !== head && child.name !== "tfoot" && child.name !== "caption");
  return [...(head ? [head] : []), ...bodies, ...feet].flatMap(rowsIn);
}

function rowsIn(element: Element): Element[] {
  return element.name === "tr" ? [element] : elementsIn(element).flatMap(rowsIn);
}

function cellsIn(parent: Element): Element[] {
  return elementsIn(parent).flatMap((child) => (child.name === "td" || child.name === "th" ? [child] : cellsIn(child)));
}

/** Places cells as a browser does. Gives nothing if the grid would be out of all proportion to the cells in it. */
export function gridOf(rows: Element[]): Grid | undefined {
  const cells = rows.map(cellsIn);
  const maxPositions =
    POSITIONS_FOR_ANY_TABLE + POSITIONS_PER_CELL * cells.reduce((count, row) => count + row.length, 0);
  const widestRow = Math.floor(maxPositions / Math.max(rows.length, 1));
  // Authors write a huge colspan to mean "the whole row".
  const mostCells = cells.reduce((most, row) => Math.max(most, row.length), 1);
  return place(rows, cells, WIDEST_SPAN, widestRow) ?? place(rows, cells, mostCells, widestRow);
}

function place(rows: Element[], cells: Element[][], widestSpan: number, widestRow: number): Grid | undefined {
  const grid: Grid = rows.map(() => []);
  for (const [row, covered] of grid.entries()) {
    let column = 0;
    for (const element of cells[row] ?? []) {
      while (covered[column]) column++;
      const { colspan, rowspan } = element.attribs;
      const wanted = Math.min(spanOf(colspan), widestSpan);
      let width = 1;
      while (width < wanted && !covered[column + width]) width++;
      if (column + width > widestRow) return undefined;

      const cell = { element, row, column, width, height: 0 };
      const tallest = rowspan === "0" ? rows.length : spanOf(rowspan);
      // A span ends with its group of rows.
      for (; cell.height < tallest && rows[row + cell.height]?.parent === rows[row]?.parent; cell.height++) {
        const covered = grid[row + cell.height] ?? [];
        for (let offset = 0; offset < width; offset++) covered[column + offset] = cell;
      }
      column += width;
    }
  }
  return grid;
}

const spanOf = (value: string | undefined) => (value === undefined ? 1 : Math.max(Number.parseInt(value, 10) || 1, 1));
