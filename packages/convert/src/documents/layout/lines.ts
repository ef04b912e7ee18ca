/** Text in one font. Lengths are points; `y` is the baseline, and grows down the page. */
export interface Span {
  text: string;
  left: number;
  right: number;
  y: number;
  size: number;
  isBold: boolean;
  isMono: boolean;
}

export interface Line extends Span {
  page: number;
  /** Its parts between wide gaps. */
  cells: Span[];
}

export interface Page {
  number: number;
  height: number;
  lines: Line[];
}

export interface BodyStyle extends Pick<Span, "size" | "isBold" | "isMono"> {
  /** From one baseline of a paragraph to the next, in font sizes. */
  leading: number;
}

const WORD_GAP_EM = 0.15;
const CELL_GAP_EM = 1.2;
const RIGHT_TO_LEFT = /[\p{sc=Hebrew}\p{sc=Arabic}]/u;
const MARKER_ALONE = /^([^\p{L}\p{N}]|\(?\w{1,3}[.)])$/u;

/** Gathers spans into lines, in the order in which the file draws them. That is nearly always the reading order. */
export function linesOf(spans: Span[], page: number): Line[] {
  const rows: Span[][] = [];
  let last: Span | undefined;
  for (const span of spans) {
    if (span.text.trim() === "") {
      if (last && span.text !== "") last.text += " ";
      continue;
    }
    // Some writers make text bold by drawing it twice.
    if (last?.text.trim() === span.text.trim() && isOverprint(last, span)) continue;
    const continues = last && isBeside(last, span);
    last = { ...span };
    if (continues) rows.at(-1)?.push(last);
    else rows.push([last]);
  }
  return rows.map((row) => lineOf(cellsOf(inReadingOrder(row)), page));
}

function isBeside(last: Span, span: Span): boolean {
  const size = Math.max(last.size, span.size);
  // A formula's tall brackets and indices leave the baseline, but touch what is before them.
  const touches = Math.abs(span.left - last.right) < 0.5 * size && span.left > last.left;
  return Math.abs(span.y - last.y) < (touches ? 1 : 0.6) * size;
}

const isOverprint = (a: Span, b: Span) => Math.hypot(a.left - b.left, a.y - b.y) < 0.08 * a.size;

function inReadingOrder(row: Span[]): Span[] {
  const isRightToLeft = row.filter(({ text }) => RIGHT_TO_LEFT.test(text)).length * 2 >= row.length;
  if (isRightToLeft) return row.sort((a, b) => b.right - a.right);
  // An accent or a stacked index steps back a little, and is already in its place.
  const jumpsBack = row.some((span, at) => span.right < (row[at - 1]?.left ?? -Infinity) - span.size);
  return jumpsBack ? row.sort((a, b) => a.left - b.left) : row;
}

const gapBetween = (a: Span, b: Span) => Math.max(b.left - a.right, a.left - b.right);

function cellsOf(row: Span[]): Span[] {
  const cells: Span[][] = [];
  for (const [at, span] of row.entries()) {
    const before = row[at - 1];
    const followsMarker = at === 1 && before && MARKER_ALONE.test(before.text.trim());
    const limitEm = followsMarker ? 3 : CELL_GAP_EM;
    if (before && gapBetween(before, span) < limitEm * span.size) cells.at(-1)?.push(span);
    else cells.push([span]);
  }
  return cells.map(merge);
}

export const lineOf = (cells: Span[], page: number): Line => ({ ...merge(cells), cells, page });

/** The longest part gives the size and the baseline, so that a footnote mark or a drop capital does not. */
function merge(parts: Span[]): Span {
  const main = parts.reduce((best, part) => (part.text.length > best.text.length ? part : best));
  const merged = { ...main, text: "" };
  for (const [at, part] of parts.entries()) {
    merged.text += separatorOf(parts[at - 1], part) + part.text;
    merged.left = Math.min(merged.left, part.left);
    merged.right = Math.max(merged.right, part.right);
    merged.isBold &&= part.isBold || !/\p{L}/u.test(part.text);
    merged.isMono &&= part.isMono;
  }
  return { ...merged, text: merged.text.trim() };
}

function separatorOf(before: Span | undefined, span: Span): string {
  if (!before) return "";
  const gap = gapBetween(before, span);
  const hasSpace = before.text.endsWith(" ") || span.text.startsWith(" ");
  if (before.isMono && span.isMono && gap > span.size) {
    return " ".repeat(Math.max(Math.min(Math.round(gap / charWidthOf(span)), 80) - Number(hasSpace), 0));
  }
  if (hasSpace) return "";
  // A raised or lowered digit must not fuse with the number before it.
  const isIndex = span.size < 0.9 * before.size && /\d/.test(before.text.slice(-1)) && /^\d/.test(span.text);
  return isIndex || gap > WORD_GAP_EM * span.size ? " " : "";
}

/** Of a fixed-width font. */
export const charWidthOf = ({ left, right, text, size }: Span) => Math.max((right - left) / text.length, 0.5 * size);

/** How most of the text is set. */
export function bodyStyleOf(pages: Page[]): BodyStyle {
  const lines = pages.flatMap((page) => page.lines);
  const byChars = <Value>(read: (line: Line) => Value) =>
    commonest(lines.map((line) => [read(line), line.text.length]));
  const size = byChars((line) => line.size) ?? 10;
  const leadings = lines.flatMap((line, at): [number, number][] => {
    const next = lines[at + 1];
    const leading = next?.size === size && line.size === size ? (next.y - line.y) / size : 0;
    // A line that stops in the middle of a sentence is the surest sign of the spacing inside a paragraph.
    const isRunOn = /^\p{Ll}/u.test(next?.text ?? "") || !/[.!?:。]/.test(line.text.slice(-1));
    return leading > 0.8 && leading < 2.6 && isRunOn ? [[Math.round(leading * 20) / 20, line.text.length]] : [];
  });
  return {
    size,
    leading: commonest(leadings) ?? 1.2,
    isBold: byChars((line) => line.isBold) ?? false,
    isMono: byChars((line) => line.isMono) ?? false,
  };
}

function commonest<Value>(votes: [Value, weight: number][]): Value | undefined {
  const totals = new Map<Value, number>();
  for (const [value, weight] of votes) totals.set(value, (totals.get(value) ?? 0) + weight);
  return [...totals].sort((a, b) => b[1] - a[1])[0]?.[0];
}
