import { hasScheme, namesUrls, tidy } from "./cell.ts";
import { chooseColumn, labelOf } from "./column.ts";
import { type Entry, errorAt, quoted, type Reading, type Row } from "./list.ts";
import { splitAtHeader, tableRows, textRows, usualWidthOf } from "./rows.ts";

/** Reads CSV and its relatives or, with no delimiter, one URL a line. */
export function readDelimited(text: string, delimiter: string | undefined, asked: string | undefined): Reading {
  const { title, header, body } = splitAtHeader(delimiter ? tableRows(text, delimiter) : textRows(text));
  const names = header?.cells ?? [];
  const width = header ? names.length : usualWidthOf(body);
  // Files that were joined repeat their header.
  const rows = body.filter(
    ({ cells }) => cells.length !== names.length || cells.some((cell, at) => cell !== names[at]),
  );
  const column = chooseColumn(names, rows, asked);

  const skipped = header && width === 1 && !namesUrls(names[0] ?? "") && !asked ? [...title, header] : title;
  const notes = skipped.map(({ line, cells }) => `Line ${line}: Took ${quoted(cells.join(" ").trim())} for a heading.`);
  if (width > 1 && asked === undefined) {
    notes.push(`Reading column ${labelOf(names, column)}${header ? `, below the header on line ${header.line}` : ""}.`);
  }

  function fromTable({ line, cells }: Row, separator: string): Entry {
    if (cells.some((cell) => swallowsRows(cell, separator, column))) {
      throw errorAt(line, "A quoted value runs on over other rows. Close its quote.");
    }
    if (!cells.slice(width).some(Boolean)) return { line, text: cells[column] ?? "" };
    const problem = `The row has more than ${width} cells, so its URL may be cut short. Quote values that hold "${separator}".`;
    return { line, text: cells.join(separator), problem };
  }
  return { entries: rows.map((row) => (delimiter ? fromTable(row, delimiter) : fromLine(row))), notes };
}

function fromLine({ line, cells: [text = ""] }: Row): Entry {
  if (!/^\S*[./]\S*\s/.test(text)) return { line, text };
  return { line, text, problem: "The line holds more than a URL. If a space is part of the URL, write it as %20." };
}

/** Two stray quotes make one value of every row between them. */
function swallowsRows(cell: string, delimiter: string, column: number): boolean {
  if (!cell.includes("\n")) return false;
  const lines = cell.split("\n").map((line) => line.split(delimiter).map(tidy));
  return lines.some(
    (cells, index) => cells.length > 1 && (index === 0 ? cells.slice(1) : [cells[column] ?? ""]).some(hasScheme),
  );
}
