import { trim } from "./cell.ts";

/** A row that is being split. `quoted` is the text so far of a value whose closing quote is on a later line. */
export interface OpenRow {
  cells: string[];
  quoted: string | undefined;
}

/**
 * Adds a line's cells to `row`. A value in quotes is kept exactly, and any other loses its padding. CSV libraries do
 * not tell the two apart, which an id needs.
 */
export function splitCells(text: string, delimiter: string, row: OpenRow): void {
  for (let at = 0; at <= text.length; ) {
    if (row.quoted === undefined) {
      const start = afterSpaces(text, at);
      if (text[start] !== '"') {
        const end = endOfCell(text, delimiter, at);
        row.cells.push(trim(text.slice(at, end)));
        at = end + 1;
        continue;
      }
      row.quoted = "";
      at = start + 1;
    }

    let close = text.indexOf('"', at);
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    row.quoted += text.slice(at, close < 0 ? undefined : close).replaceAll('""', '"');
    if (close < 0) {
      row.quoted += "\n";
      return;
    }
    const end = endOfCell(text, delimiter, close);
    const after = text.slice(close + 1, end);
    // In `"Big" shop`, the quotes were part of the value.
    row.cells.push(trim(after) === "" ? row.quoted : trim(`"${row.quoted}"${after}`));
    row.quoted = undefined;
    at = end + 1;
  }
}

/** Files that were joined have a byte order mark at the start of a line. */
function afterSpaces(text: string, from: number): number {
  let at = from;
  while (text[at] === " " || text[at] === "\u00a0" || text[at] === "\uFEFF") at++;
  return at;
}

function endOfCell(text: string, delimiter: string, from: number): number {
  const end = text.indexOf(delimiter, from);
  return end < 0 ? text.length : end;
}
