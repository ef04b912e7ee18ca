import { MAX_URL_LENGTH } from "@longline/core";
import { namesUrls } from "./cell.ts";
import { chooseLayout } from "./columns.ts";
import { type LineReader, tooLong } from "./lines.ts";
import { noteHeadings } from "./messages.ts";
import { splitAtHeader, textRow } from "./rows.ts";
import { afterSample } from "./sample.ts";
import type { Context, Entry, Row } from "./types.ts";
import { tableOf } from "./url-column.ts";

/** More than any URL may have, with whatever surrounds it. */
const MOST_LINE_CHARS = 32 * MAX_URL_LENGTH;

const isHeading = (text: string) => namesUrls(text) || /^(address(es)?|(domain|site|page)s?)$/i.test(text);

/** Reads one URL a line. */
export function readText(context: Context): LineReader {
  const { emit, onNote, prefersWholeLines, urlColumn } = context;
  const mostChars = Math.min(MOST_LINE_CHARS, context.maxRowChars);
  let hasNotedSpace = false;

  function entryOf(text: string, line: number): Entry {
    if (text.length > mostChars) return tooLong(text, line, mostChars);
    const space = text.search(/\s/);
    if (space < 0 || !/[./]/.test(text.slice(0, space))) return { line, text };
    if (!prefersWholeLines || !goesOnAfter(space, text)) {
      return { line, text, problem: "The line holds more than a URL. If a space is part of the URL, write it as %20." };
    }
    if (!hasNotedSpace) onNote(`Line ${line}: A space was taken for a part of the URL, as in any later line like it.`);
    hasNotedSpace = true;
    return { line, text };
  }

  const rows = afterSample<Row>((sample) => {
    const { title, header, body } = splitAtHeader(sample);
    const [name = ""] = header?.cells ?? [];
    // Only to refuse an option that names a column which is not there.
    if (sample.length > 0) chooseLayout(tableOf([name], body), { holdsObjects: () => false }, context);
    const isHeader = urlColumn !== undefined || isHeading(name);
    // With `prefersWholeLines`, what is above the first URL is reported like any other line, unless it is above a header.
    const skipped = isHeader || !header ? title : prefersWholeLines ? [] : [...title, header];
    noteHeadings(skipped, onNote);
    const lastSkipped = skipped.at(-1)?.line ?? 0;
    // Files that were joined repeat their header.
    const repeated = isHeader || !prefersWholeLines ? name : "";
    return ({ line, cells: [text = ""] }) => {
      if (line > lastSkipped && text !== repeated) emit(entryOf(text, line));
    };
  });

  return {
    line(text, line) {
      const isTooLong = text.length > mostChars;
      const row = isTooLong ? { line, cells: [text.slice(0, mostChars + 1)] } : textRow(text, line);
      if (row) rows.add(row, text.length);
    },
    end: rows.flush,
  };
}

/** Whether a space is in a query, a folder's name or a file's name, and so is not where a URL ends. */
function goesOnAfter(space: number, text: string): boolean {
  const [before, after] = [text.slice(0, space), text.slice(space)];
  if (!/[^/]\/[^/]/.test(before) && !before.includes("?")) return false;
  return /\?.*=/.test(before.slice(0, MAX_URL_LENGTH)) || /\S\/|\.\w{2,5}$/.test(after);
}
