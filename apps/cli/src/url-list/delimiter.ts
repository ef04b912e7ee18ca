import { hasScheme, looksLikeUrl, namesUrls, problemWith } from "./cell.ts";
import { errorAt, quoted } from "./list.ts";
import { filledIn, splitAtHeader, tableRows, textRows } from "./rows.ts";

const DELIMITERS = ["\t", ",", ";", "|"];
const SAMPLE_CHARS = 64 * 1024;

/** What separates the columns, or undefined for one URL a line. URLs may hold commas and semicolons themselves. */
export function findDelimiter(text: string, { isTable }: { isTable: boolean }): string | undefined {
  const end = text.indexOf("\n", SAMPLE_CHARS);
  const sample = end < 0 ? text : text.slice(0, end);
  const [best] = DELIMITERS.map((delimiter) => weigh(sample, delimiter))
    .filter(({ share, hasHeader }) => share > (hasHeader || isTable ? 0 : 0.5))
    .sort((one, other) => other.score - one.score);
  if (!best || best.hasHeader || best.delimiter === "\t") return best?.delimiter;

  const { header, body } = splitAtHeader(textRows(sample));
  const isWhole = (line: string) => !/[\s"]/.test(line) && problemWith(line) === undefined;
  const cut = body.filter(({ cells: [line = ""] }) => line.includes(best.delimiter));
  if (!best.hasSecondValue || !cut.every(({ cells: [line = ""] }) => isWhole(line))) return best.delimiter;
  if (namesUrls(header?.cells[0] ?? "")) return undefined;
  if (isTable) return best.delimiter;
  if (best.share < 1 || !cut[0]) return undefined;
  throw errorAt(
    cut[0].line,
    `In ${quoted(cut[0].cells[0] ?? "")}, the "${best.delimiter}" may be part of the URL or begin another column. ` +
      "Add --format text to keep lines whole, or --format csv to split them.",
  );
}

function weigh(sample: string, delimiter: string) {
  const { header, body } = splitAtHeader(tableRows(sample, delimiter, { sample: true }));
  const split = body.filter(({ cells }) => cells.length > 1);
  const shareOf = (rows: unknown[]) => rows.length / Math.max(body.length, 1);
  const asWide = split.filter(({ cells }) => cells.length === header?.cells.length);
  // A title can hold a comma too, so a header must name URLs or fit most rows.
  const hasHeader = !!header && header.cells.length > 1 && (header.cells.some(namesUrls) || shareOf(asWide) > 0.5);
  const isCleanUrl = (cell: string) => looksLikeUrl(cell) && !(hasScheme(cell) && /[\s"]/.test(cell));
  const withUrl = split.filter(({ cells }) => cells.some(isCleanUrl));
  // A quote that never closes ends the sample early, and is reported when the whole file is read.
  const share = hasHeader && body.length === 0 ? 1 : shareOf(split);
  const score = (hasHeader ? 2 : 0) + share + shareOf(withUrl);
  return { delimiter, hasHeader, share, score, hasSecondValue: split.some((row) => filledIn(row) > 1) };
}
