import { looksLikeUrl, namesUrls, tidy } from "./cell.ts";
import type { LineReader } from "./lines.ts";
import { errorAt } from "./messages.ts";
import { type OpenRow, splitCells } from "./split-cells.ts";
import type { Row } from "./types.ts";

export const filledIn = ({ cells }: Row) => cells.filter(Boolean).length;

/** A comment, or Excel's `sep=`, fills only its first cell. */
const isContent = (row: Row) => filledIn(row) > (/^(#|sep=.?$)/.test(row.cells[0] ?? "") ? 1 : 0);

/** A line as one cell, without its bullet and its comment. A line with nothing else, or with Excel's `sep=`, gives no row. */
export function textRow(text: string, line: number): Row | undefined {
  if (/^https?:[!-~]+$/.test(text)) return { line, cells: [text] };
  const cell = tidy(text.replace(/^\s*([-*•]|\d+[.)])\s+/, "").replace(/\s#\s.*/, ""));
  return /^(#|[,;|]*$|sep=.?$)/.test(cell) ? undefined : { line, cells: [cell] };
}

/** Gathers lines into a table's rows, without comments and blank rows. */
export function tableRows(delimiter: string, maxRowChars: number, onRow: (row: Row) => void): LineReader {
  let open: (OpenRow & { line: number; chars: number }) | undefined;
  return {
    line(text, line) {
      open ??= { cells: [], quoted: undefined, line, chars: 0 };
      open.chars += text.length + 1;
      if (open.chars > maxRowChars + 1) {
        throw errorAt(open.line, `The row has more than ${maxRowChars} characters, or a quote in it is never closed.`);
      }
      splitCells(text, delimiter, open);
      if (open.quoted !== undefined) return;
      const row = { line: open.line, cells: open.cells.map(tidy), exact: open.cells };
      open = undefined;
      if (isContent(row)) onRow(row);
    },
    end() {
      if (open) throw errorAt(open.line, "A quote opens and is never closed.");
    },
  };
}

/** Of the rows above the first URL, the fullest is the header, and any before it are a title. */
export function splitAtHeader(rows: Row[]): { title: Row[]; header: Row | undefined; body: Row[] } {
  // A mistyped URL is a row to report, and no heading.
  const isData = ({ cells }: Row) => cells.some((cell) => looksLikeUrl(cell) || /^(\w*:\/|\/|www\.)\S*$/.test(cell));
  const firstData = rows.findIndex(isData);
  const above = rows.slice(0, firstData < 0 ? 1 : firstData);
  const ranks = above.map((row) => filledIn(row) + (row.cells.some(namesUrls) ? 1.5 : 0));
  const at = ranks.indexOf(Math.max(...ranks));
  const header = above[at];
  if (!header) return { title: [], header, body: rows };
  const body = rows.slice(at + 1);
  const isTitle = filledIn(header) === 1 && !header.cells.some(namesUrls) && body[0] && filledIn(body[0]) > 1;
  return isTitle
    ? { title: rows.slice(0, at + 1), header: undefined, body }
    : { title: rows.slice(0, at), header, body };
}

export function usualWidthOf(rows: Row[]): number {
  const counts = Map.groupBy(rows, ({ cells }) => cells.length);
  return [...counts].sort(([, one], [, other]) => other.length - one.length)[0]?.[0] ?? 0;
}
