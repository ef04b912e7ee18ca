import type { Line, Span } from "./lines.ts";
import { LEADER } from "./paragraphs.ts";

const MAX_COLUMNS = 40;

/** The table that starts at a line: rows whose cells each fall under one cell of the first. A cell is its lines. */
export function tableAt(lines: Line[], start: number): { rows: Span[][][]; lineCount: number } | undefined {
  const head = lines[start];
  if (!head || head.cells.length < 2 || head.cells.length > MAX_COLUMNS) return undefined;
  const rows = [head.cells.map((cell) => [cell])];
  let end = start + 1;
  for (let line = lines[end], above = head; line; above = line, line = lines[++end]) {
    const dropEm = (line.y - above.y) / line.size;
    const row = line.page === above.page && dropEm > 0 && dropEm < 3.2 && rowOf(line.cells, head.cells);
    if (!row || LEADER.test(line.text)) break;
    // A line with nothing in the first column, close under a row, is the rest of that row's cells.
    if (row[0]?.length === 0 && dropEm < 1.35) {
      for (const [column, parts] of row.entries()) rows.at(-1)?.[column]?.push(...parts);
    } else if (line.cells.length > 1) rows.push(row);
    else break;
  }
  return rows.length > 1 ? { rows, lineCount: end - start } : undefined;
}

function rowOf(cells: Span[], columns: Span[]): Span[][] | undefined {
  const row = columns.map((): Span[] => []);
  for (const [at, cell] of cells.entries()) {
    const under = columns.flatMap(({ left, right }, column) =>
      cell.left < right && cell.right > left ? [column] : [],
    );
    // A number set to the right may miss a title that is set to the left.
    const column = under[0] ?? (cells.length === columns.length ? at : undefined);
    if (column === undefined || under.length > 1 || row[column]?.length) return undefined;
    row[column] = [cell];
  }
  return row;
}
