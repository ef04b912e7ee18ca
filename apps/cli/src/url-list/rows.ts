import { CsvError, parse } from "csv-parse/sync";
import { looksLikeUrl, namesUrls, tidy } from "./cell.ts";
import { errorAt, lineBreaksIn, type Row } from "./list.ts";

export const filledIn = ({ cells }: Row) => cells.filter(Boolean).length;

const isContent = (row: Row) => filledIn(row) > (row.cells[0]?.startsWith("#") ? 1 : 0);

/** One cell for each line, without bullets, comments and blank lines. */
export function textRows(text: string): Row[] {
  const bare = (line: string) => tidy(line.replace(/^\s*([-*•]|\d+[.)])\s+/, "").replace(/\s#\s.*/, ""));
  return text
    .split("\n")
    .map((line, index) => ({ line: index + 1, cells: [bare(line)] }))
    .filter((row) => isContent(row) && !/^[,;|]+$/.test(row.cells[0] ?? ""));
}

/** The rows of a table, without comments and blank rows. A `sample` may end anywhere. */
export function tableRows(text: string, delimiter: string, { sample = false } = {}): Row[] {
  const rows: Row[] = [];
  let line = 1;
  try {
    parse(text, {
      delimiter,
      record_delimiter: "\n",
      // The parser would take a tab before a value for padding.
      ltrim: delimiter !== "\t",
      relax_quotes: true,
      relax_column_count: true,
      on_record(cells: string[]) {
        const row = { line, cells: cells.map(tidy) };
        if (isContent(row)) rows.push(row);
        line += cells.reduce((lines, cell) => lines + lineBreaksIn(cell), 1);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (sample) return rows;
    throw errorAt(line, error.code === "CSV_QUOTE_NOT_CLOSED" ? "A quote opens and is never closed." : error.message);
  }
  return rows;
}

/** Of the rows above the first URL, the fullest is the header, and any before it are a title. */
export function splitAtHeader(rows: Row[]): { title: Row[]; header: Row | undefined; body: Row[] } {
  // A mistyped URL is a row to report, and no heading.
  const isData = ({ cells }: Row) => cells.some((cell) => looksLikeUrl(cell) || /^(\w*:\/|\/|www\.)\S*$/.test(cell));
  const firstData = rows.findIndex(isData);
  const above = rows.slice(0, firstData < 0 ? 1 : firstData);
  const rank = (row: Row) => filledIn(row) + (row.cells.some(namesUrls) ? 1.5 : 0);
  const at = above.reduce((best, row, index) => (rank(row) > rank(above[best] ?? row) ? index : best), 0);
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
