import { hasScheme, isUrl, looksLikeUrl, namesUrls } from "./cell.ts";
import { isFence } from "./lines.ts";
import { errorAt, quoted } from "./messages.ts";
import { filledIn, splitAtHeader, tableRows, textRow } from "./rows.ts";
import { type ListOptions, type Row, SAMPLE } from "./types.ts";

const DELIMITERS = ["\t", ",", ";", "|"];
/** A space, a quote, or words straight after the slash that ends a URL. */
const SECOND_VALUE = /[\s"]|\/[,;|]\p{Lu}\p{L}*$/u;
/** With `prefersWholeLines`, a few odd lines must not make a table of URLs that hold commas. */
const SHARE_THAT_SHOWS_A_TABLE = 0.1;

/** What separates the columns, or undefined for one URL a line. URLs may hold commas and semicolons themselves. */
export function findDelimiter(sample: string, options: ListOptions): string | undefined {
  const { format, urlColumn, idColumn, metadataColumns, prefersWholeLines = false, spell } = options;
  const isTable = format === "csv" || [urlColumn, idColumn, metadataColumns].some((name) => name && name !== "none");
  const lines = sample
    .slice(0, 2 * SAMPLE.chars)
    .split("\n")
    .map((line) => (isFence(line) ? "" : line));
  const [best] = DELIMITERS.filter((delimiter) => sample.includes(delimiter))
    .map((delimiter) => weigh(lines, delimiter))
    .filter(({ share, hasHeader }) => share > (hasHeader || isTable ? 0 : 0.5))
    .sort((one, other) => other.score - one.score);
  if (!best || best.hasHeader || best.delimiter === "\t" || !best.hasSecondValue) return best?.delimiter;

  const { header, body } = splitAtHeader(lines.flatMap((text, index) => textRow(text, index + 1) ?? []));
  const cut = body.filter(({ cells: [line = ""] }) => line.includes(best.delimiter));
  const split = cut.filter(({ cells: [line = ""] }) => SECOND_VALUE.test(line) || !isUrl(line, prefersWholeLines));
  const showsTable = prefersWholeLines
    ? split.filter(({ line }) => best.linesWithUrl.has(line)).length > cut.length * SHARE_THAT_SHOWS_A_TABLE
    : split.length > 0;
  if (showsTable) return best.delimiter;
  if (namesUrls(header?.cells[0] ?? "")) return undefined;
  if (isTable) return best.delimiter;
  const isUncutUrl = ({ cells: [line = ""] }: Row) => !line.includes(best.delimiter) && looksLikeUrl(line);
  if (!cut[0] || body.some(isUncutUrl)) return undefined;

  const { line, cells } = cut[0];
  const doubt = `In ${quoted(cells[0] ?? "")}, the "${best.delimiter}" may be part of the URL or begin another column.`;
  const [text, csv] = [spell("format", "text"), spell("format", "csv")];
  if (!prefersWholeLines) throw errorAt(line, `${doubt} Add ${text} to keep lines whole, or ${csv} to split them.`);
  options.onNote(`Line ${line}: ${doubt} Lines were kept whole. Add ${csv} to split them, or ${text} to confirm.`);
  return undefined;
}

function weigh(lines: string[], delimiter: string) {
  const rows: Row[] = [];
  // A quote that never closes ends the sample early, and is reported when the whole file is read.
  const reader = tableRows(delimiter, Infinity, (row) => rows.push(row));
  for (const [index, text] of lines.entries()) reader.line(text, index + 1);

  const { header, body } = splitAtHeader(rows);
  const split = body.filter(({ cells }) => cells.length > 1);
  const shareOf = (some: unknown[]) => some.length / Math.max(body.length, 1);
  const asWide = split.filter(({ cells }) => cells.length === header?.cells.length);
  // A title or a comment can hold a comma too, so a header must name URLs, or be no comment and fit most rows.
  const fitsRows = shareOf(asWide) > 0.5 && !header?.cells[0]?.startsWith("# ");
  const hasHeader = !!header && header.cells.length > 1 && (header.cells.some(namesUrls) || fitsRows);
  const isCleanUrl = (cell: string) => looksLikeUrl(cell) && !(hasScheme(cell) && /[\s"]/.test(cell));
  const withUrl = split.filter(({ cells }) => cells.some(isCleanUrl));
  const share = hasHeader && body.length === 0 ? 1 : shareOf(split);
  return {
    delimiter,
    hasHeader,
    share,
    score: (hasHeader ? 2 : 0) + share + shareOf(withUrl),
    hasSecondValue: split.some((row) => filledIn(row) > 1),
    linesWithUrl: new Set(withUrl.map(({ line }) => line)),
  };
}
