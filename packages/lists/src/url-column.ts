import { hasScheme, looksLikeUrl, namesUrls } from "./cell.ts";
import { ListError, listed, quoted } from "./messages.ts";
import type { ListOptions, OptionName, Row } from "./types.ts";

/** As many as a spreadsheet has. */
const MOST_COLUMNS = 16_384;

/** The start of a list. `names` has an entry for every column, which is empty for one with no heading. */
export interface Table {
  names: string[];
  rows: Row[];
}

export function tableOf(headings: string[], rows: Row[]): Table {
  const length = rows.reduce((width, { cells }) => Math.max(width, cells.length), headings.length);
  if (length > MOST_COLUMNS) throw new ListError(`The list has more than ${MOST_COLUMNS} columns.`);
  return { names: Array.from({ length }, (_, index) => headings[index] ?? ""), rows };
}

export const nameOf = ({ names }: Table, index: number) => names[index] || String(index + 1);
export const labelOf = ({ names }: Table, index: number) => (names[index] ? quoted(names[index]) : String(index + 1));
const listingOf = (table: Table) => listed(table.names.map((_, index) => labelOf(table, index)));

const plain = (name: string) => name.normalize().trim().toLowerCase();
export const isSameName = (one: string, other: string) => plain(one) === plain(other);

export const indexesOf = ({ names }: Table, isWanted: (name: string, index: number) => boolean) =>
  names.flatMap((name, index) => (isWanted(name, index) ? [index] : []));

/** The index of the column that `option` names. */
export function findColumn(table: Table, asked: string, option: OptionName, { spell }: ListOptions): number {
  const [named, twin] = indexesOf(table, (name) => isSameName(name, asked));
  if (named !== undefined && twin !== undefined) {
    const advice = `Give ${spell(option)} the number.`;
    throw new ListError(`Columns ${named + 1} and ${twin + 1} are both ${quoted(asked)}. ${advice}`);
  }
  const found = named ?? indexesOf(table, (_, index) => String(index + 1) === asked.trim())[0];
  if (found !== undefined) return found;
  throw new ListError(`${spell(option)}: There is no column ${quoted(asked)}. The columns are ${listingOf(table)}.`);
}

/** The column that the user names, or else the only one with URLs. Those `taken` for labels count only as a last resort. */
export function chooseUrlColumn(table: Table, options: ListOptions, taken: Set<number>): number {
  const { names, rows } = table;
  if (options.urlColumn !== undefined) return findColumn(table, options.urlColumn, "urlColumn", options);
  if (names.length <= 1 || rows.length === 0) return Math.max(names.findIndex(namesUrls), 0);

  const columns = names.map((name, index) => survey(rows, index, name));
  const free = candidatesAmong(columns.filter(({ index }) => !taken.has(index)));
  const candidates = free.length > 0 ? free : candidatesAmong(columns);
  const [only = columns.find(({ isNamed }) => isNamed), second] = candidates;
  if (!only) throw new ListError(`No column holds URLs. The columns are ${listingOf(table)}.`);
  if (!second) return only.index;

  const choices = candidates.map(({ index, first }) => {
    const example = first && `, such as ${quoted(first.cells[index] ?? "")} on line ${first.line}`;
    return `  ${index + 1}${names[index] ? ` ${labelOf(table, index)}` : ""}${example ?? ""}`;
  });
  const advice = `More than one column holds URLs. Choose one with ${options.spell("urlColumn")}, by its name or number:`;
  throw new ListError(`${advice}\n${listed(choices, "\n")}`);
}

function candidatesAmong(columns: ReturnType<typeof survey>[]) {
  const mostlyUrls = columns.filter(({ urls, filled, isNamed }) => urls > filled / 2 || (isNamed && filled > 0));
  const candidates = mostlyUrls.length > 0 ? mostlyUrls : columns.filter(({ urls }) => urls > 0);
  // Beside a column of whole URLs that is headed "url", one of bare domains only describes them.
  if (!candidates.some(({ isNamed, whole }) => isNamed && whole > 0)) return candidates;
  return candidates.filter(({ isNamed, whole }) => isNamed || whole > 0);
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
