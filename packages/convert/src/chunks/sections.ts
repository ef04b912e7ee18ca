import { compileChunkPattern } from "@longline/core/light";
import { type Range, splitsPair } from "./range.ts";

const BARE_HEADING_CHARS = 50;
const HEADING = /^ {0,3}#{1,6}(\s|$)/;
const UNDERLINE = /^ {0,3}(=+|-{2,})\s*$/;
// A fence may open inside a list item or a quote.
const FENCE = /^([\s>]*(?:(?:[-*+]|\d{1,9}[.)]) +){0,9})(`{3,}|~{3,})/;

/** One range for each heading and what follows it. A short heading with nothing under it joins the next. */
export function* topicsOf(text: string): Generator<Range> {
  let start = 0;
  let last: Range | undefined;
  for (const heading of headingsOf(text)) {
    const isBare = last && last.end - last.start < BARE_HEADING_CHARS && !text.slice(last.end, heading.start).trim();
    if (!isBare) {
      yield { start, end: heading.start };
      start = heading.start;
    }
    last = heading;
  }
  yield { start, end: text.length };
}

function* headingsOf(text: string): Generator<Range> {
  let fence: { marks: string; indent: number } | undefined;
  /** Where the line above starts, if it opens a paragraph. */
  let opener: number | undefined;
  let followsBreak = true;
  let start = 0;
  for (const line of text.split("\n")) {
    const end = start + line.length;
    const [whole = "", before = "", marks] = FENCE.exec(line) ?? [];
    const info = line.slice(whole.length);
    let isText = false;
    if (fence) {
      const isInPlace = before.length < fence.indent + 4 && !/[^\s>]/.test(before);
      if (marks?.startsWith(fence.marks) && isInPlace && !info.trim()) fence = undefined;
    } else if (marks && !(marks.startsWith("`") && info.includes("`"))) fence = { marks, indent: before.length };
    else if (HEADING.test(line)) yield { start, end };
    else if (opener !== undefined && UNDERLINE.test(line)) yield { start: opener, end };
    else isText = line.trim() !== "";
    opener = isText && followsBreak && /^[^-*+>|\s]/.test(line) ? start : undefined;
    followsBreak = !isText;
    start = end + 1;
  }
}

/** The ranges between a pattern's matches. A match that has a letter or digit is text, and starts the next range. */
export function* splitAt(text: string, pattern: string): Generator<Range> {
  let start = 0;
  for (const match of compileChunkPattern(pattern)(text)) {
    if (splitsPair(text, match.start) || splitsPair(text, match.end)) continue;
    yield { start, end: match.start };
    start = /[\p{L}\p{N}]/u.test(text.slice(match.start, match.end)) ? match.start : match.end;
  }
  yield { start, end: text.length };
}
