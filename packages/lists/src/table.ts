import type { Label } from "@longline/core";
import { hasScheme, tidy } from "./cell.ts";
import { chooseLayout, type Layout } from "./columns.ts";
import { createLabeller } from "./label.ts";
import type { LineReader } from "./lines.ts";
import { errorAt, noteHeadings } from "./messages.ts";
import { splitAtHeader, tableRows, usualWidthOf } from "./rows.ts";
import { afterSample } from "./sample.ts";
import type { Context, Entry, Row } from "./types.ts";
import { nameOf, type Table, tableOf } from "./url-column.ts";

/** Reads CSV and its relatives. */
export function readTable(delimiter: string, context: Context): LineReader {
  const rows = afterSample<Row>((sample) => {
    const { title, header, body } = splitAtHeader(sample);
    const names = header?.cells ?? [];
    const width = header ? names.length : usualWidthOf(body);
    // Files that were joined repeat their header.
    const isData = ({ cells }: Row) => cells.length !== names.length || cells.some((cell, at) => cell !== names[at]);
    const isTooWide = ({ cells }: Row) => cells.length > width && cells.slice(width).some(Boolean);
    // A stray delimiter moves a row's values into other columns, so such rows say nothing of the layout.
    const data = body.filter(isData);
    const table = tableOf(names, data.every(isTooWide) ? data : data.filter((row) => !isTooWide(row)));
    const holdsObjects = (index: number) => table.rows.some(({ cells }) => objectIn(cells[index] ?? ""));
    noteHeadings(title, context.onNote);
    const layout = chooseLayout(table, { holdsObjects }, context);
    const labelled = createLabeller(layout.id !== undefined, context);

    function entryOf(row: Row): Entry {
      const { line, cells } = row;
      if (cells.some((cell) => swallowsRows(cell, delimiter, layout.url))) {
        throw errorAt(line, "A quoted value runs on over other rows. Close its quote.");
      }
      if (isTooWide(row)) {
        const problem = `The row has more than ${width} cells, so its URL may be cut short. Quote values that hold "${delimiter}".`;
        return { line, text: cells.join(delimiter), problem };
      }
      return labelled({ line, text: cells[layout.url] ?? "" }, ...valuesOf(row, table, layout));
    }
    const firstLine = body[0]?.line ?? (sample.at(-1)?.line ?? 0) + 1;
    return (row) => {
      if (row.line >= firstLine && isData(row)) context.emit(entryOf(row));
    };
  });

  const charsIn = ({ cells }: Row) => cells.reduce((sum, cell) => sum + cell.length + 1, 0);
  const reader = tableRows(delimiter, context.maxRowChars, (row) => rows.add(row, charsIn(row)));
  return {
    line: reader.line,
    end() {
      reader.end();
      rows.flush();
    },
  };
}

function valuesOf({ exact = [] }: Row, table: Table, layout: Layout): [id: unknown, metadata: unknown] {
  // `="007"` is how a file keeps a spreadsheet from reading a number.
  const valueAt = (index: number) => (exact[index] ?? "").replace(/^="([^"]*)"$/, "$1");
  const id = layout.id === undefined ? undefined : valueAt(layout.id);
  if (layout.metadataObject !== undefined) {
    const text = valueAt(layout.metadataObject);
    return [id, objectIn(text) ?? text];
  }
  if (layout.metadata.length === 0) return [id, undefined];
  return [id, Object.fromEntries(layout.metadata.map((index) => [nameOf(table, index), valueAt(index)]))];
}

function objectIn(cell: string): Label["custom"] {
  if (!cell.startsWith("{")) return undefined;
  try {
    return JSON.parse(cell);
  } catch {
    return undefined;
  }
}

/** Two stray quotes make one value of every row between them. */
function swallowsRows(cell: string, delimiter: string, column: number): boolean {
  if (!cell.includes("\n") || !cell.includes("://")) return false;
  const lines = cell.split("\n").map((line) => line.split(delimiter).map(tidy));
  return lines.some(
    (cells, index) => cells.length > 1 && (index === 0 ? cells.slice(1) : [cells[column] ?? ""]).some(hasScheme),
  );
}
