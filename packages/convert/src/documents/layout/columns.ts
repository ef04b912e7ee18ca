import { type Line, lineOf, type Span } from "./lines.ts";

const MIN_ROWS = 3;
const MIN_COLUMN_EM = 11;

/** Where a file draws two columns of prose row by row, puts all of the left one before the right one. */
export function untangleColumns(lines: Line[]): Line[] {
  const ordered: Line[] = [];
  let done = 0;
  while (done < lines.length) {
    const rows = rowsBesideGutter(lines, done);
    const gutter = (rows[0]?.cells[1]?.left ?? 0) - 2 * (rows[0]?.size ?? 0);
    const sides = [true, false].map((isLeft) =>
      rows.flatMap(({ cells, page }) =>
        cells.filter((cell) => cell.left < gutter === isLeft).map((cell) => lineOf([cell], page)),
      ),
    );
    for (const line of sides.every(isProse) ? sides.flat() : rows) ordered.push(line);
    done += rows.length;
  }
  return ordered;
}

/** The line at `start` and, if it has two cells, the following ones that leave the gap between them free. */
function rowsBesideGutter(lines: Line[], start: number): Line[] {
  const [, second, third] = lines[start]?.cells ?? [];
  let end = start + 1;
  if (second && !third) {
    const crosses = ({ left, right, size }: Span) => left < second.left - 2 * size && right > second.left;
    for (let line = lines[end]; line && line.cells.length <= 2 && !line.cells.some(crosses); line = lines[end]) {
      const drop = line.y - (lines[end - 1]?.y ?? 0);
      if (drop < 0 || drop > 4 * line.size) break;
      end += 1;
    }
  }
  return lines.slice(start, end);
}

/** Unlike a table's cells, lines of prose are wide, and run on into the next. */
function isProse(column: Line[]): boolean {
  const wide = column.filter((line) => !line.isMono && line.right - line.left >= MIN_COLUMN_EM * line.size);
  const runOn = column.filter((line) => /^[\p{Ll}\p{Lo}]/u.test(line.text));
  return wide.length >= MIN_ROWS && wide.length >= 0.6 * column.length && runOn.length >= 0.3 * column.length;
}
