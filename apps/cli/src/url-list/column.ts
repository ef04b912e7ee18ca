import { usageError } from "../errors.ts";
import { hasScheme, looksLikeUrl, namesUrls } from "./cell.ts";
import { quoted, type Row } from "./list.ts";

const widthOf = (rows: Row[]) => rows.reduce((width, { cells }) => Math.max(width, cells.length), 0);

export const labelOf = (names: string[], index: number) => (names[index] ? quoted(names[index]) : String(index + 1));

const plain = (name: string) => name.normalize().trim().toLowerCase();
export const isSameName = (one: string, other: string) => plain(one) === plain(other);

/** The index of the column that --column names, or else of the only one with URLs. `names` may be empty. */
export function chooseColumn(names: string[], rows: Row[], asked: string | undefined): number {
  const all = Array.from({ length: Math.max(names.length, widthOf(rows)) }, (_, index) => index);
  const listing = all.map((index) => labelOf(names, index)).join(", ");
  if (asked !== undefined) {
    const [named, twin] = all.filter((index) => isSameName(names[index] ?? "", asked));
    if (named !== undefined && twin !== undefined) {
      throw usageError(`Columns ${named + 1} and ${twin + 1} are both ${quoted(asked)}. Give --column the number.`);
    }
    const found = named ?? all.find((index) => String(index + 1) === asked);
    if (found === undefined) throw usageError(`There is no column ${quoted(asked)}. The columns are ${listing}.`);
    return found;
  }
  if (all.length <= 1 || rows.length === 0) return 0;

  const columns = all.map((index) => survey(rows, index, names[index] ?? ""));
  const mostlyUrls = columns.filter(({ urls, filled, isNamed }) => urls > filled / 2 || (isNamed && filled > 0));
  let candidates = mostlyUrls.length > 0 ? mostlyUrls : columns.filter(({ urls }) => urls > 0);
  // Beside a column of whole URLs that is headed "url", one of bare domains only describes them.
  if (candidates.some(({ isNamed, whole }) => isNamed && whole > 0)) {
    candidates = candidates.filter(({ isNamed, whole }) => isNamed || whole > 0);
  }
  const [only, second] = candidates;
  if (!only) throw usageError(`No column holds URLs. The columns are ${listing}.`);
  if (!second) return only.index;

  const choices = candidates.map(({ index, first }) => {
    const example = first && `, such as ${quoted(first.cells[index] ?? "")} on line ${first.line}`;
    return `  ${index + 1}${names[index] ? ` ${labelOf(names, index)}` : ""}${example ?? ""}`;
  });
  const advice = "More than one column holds URLs. Choose one with --column, by its name or number:";
  throw usageError([advice, ...choices].join("\n"));
}

function survey(rows: Row[], index: number, name: string) {
  const counts = { filled: 0, urls: 0, whole: 0 };
  let first: Row | undefined;
  for (const row of rows) {
    const cell = row.cells[index];
    if (!cell) continue;
    counts.filled++;
    if (!looksLikeUrl(cell)) continue;
    counts.urls++;
    if (hasScheme(cell)) counts.whole++;
    first ??= row;
  }
  return { ...counts, index, first, isNamed: namesUrls(name) };
}
