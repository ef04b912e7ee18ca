import type { BodyStyle, Line, Page } from "./lines.ts";

const MARGIN_SHARE = 0.17;
const MAX_LINES_IN_MARGIN = 3;
const PAGE_NUMBER =
  /^[-–— ]*(?:(?:page|p\.|seite|página|pagina) ?)?(\d+|[ivx]+)(?: ?(?:\/|of|von|de|sur) ?\d+)?[-–— ]*$/i;

/** Drops headers, footers and page numbers: lines that stand apart in a margin, and come back on other pages. */
export function withoutRunningLines(pages: Page[], body: BodyStyle): Page[] {
  const candidates = pages.flatMap((page) => marginLinesOf(page, body));
  const running = new Set(candidates.filter((line) => PAGE_NUMBER.exec(line.text)?.[1] === String(line.page)));

  const leastPages = pages.length < 5 ? 2 : 3;
  for (const alike of Map.groupBy(candidates, (line) => `${positionOf(line)} ${wordingOf(line)}`).values()) {
    if (new Set(alike.map((line) => line.page)).size < leastPages || !countsPages(alike)) continue;
    for (const line of alike) running.add(line);
  }
  // A header that names its section may be on one page only, so it is recognised by having the other headers' position.
  for (const atPosition of Map.groupBy(candidates, positionOf).values()) {
    const known = atPosition.filter((line) => running.has(line)).length;
    const isRunningPosition = known >= 3 && known * 2 >= atPosition.length;
    if (isRunningPosition) for (const line of atPosition) running.add(line);
  }
  return pages.map((page) => ({ ...page, lines: page.lines.filter((line) => !running.has(line)) }));
}

const positionOf = ({ y, size }: Line) => `${Math.round(y / 3)} ${size}`;
const wordingOf = ({ text }: Line) => (PAGE_NUMBER.test(text) ? "#" : text.replace(/\d+/g, "#"));

/**
 * Lines whose numbers differ are content, such as each invoice's total, unless the number rises with the page number.
 */
function countsPages(alike: Line[]): boolean {
  if (new Set(alike.map((line) => line.text)).size * 2 <= alike.length) return true;
  const offsets = alike.flatMap(({ text, page }) => (text.match(/\d+/g) ?? ["0"]).map((n) => Number(n) - page));
  return [...Map.groupBy(offsets, (offset) => offset).values()].some(({ length }) => length * 2 > alike.length);
}

function marginLinesOf({ lines, height }: Page, body: BodyStyle): Line[] {
  const downwards = lines.toSorted((a, b) => a.y - b.y);
  const apart = (fromEdge: Line[], isInMargin: (line: Line) => boolean) => {
    const outermost = fromEdge.slice(0, MAX_LINES_IN_MARGIN);
    const last = outermost.findLastIndex((line, at) => {
      const gap = Math.abs((fromEdge[at + 1]?.y ?? Infinity) - line.y);
      return isInMargin(line) && gap > 1.4 * body.leading * body.size;
    });
    // A line between a heading and the page's text belongs to the text, and is no header or footer.
    const heading = outermost.findIndex((line) => line.size > 1.12 * body.size);
    const count = heading < 0 ? last + 1 : Math.min(last + 1, heading);
    const [edge] = outermost;
    return outermost.slice(0, count).filter((line) => Math.abs(line.y - (edge?.y ?? 0)) < 2.2 * body.size);
  };
  const found = [
    ...apart(downwards, ({ y }) => y >= 0 && y < height * MARGIN_SHARE),
    ...apart(downwards.toReversed(), ({ y }) => y > height * (1 - MARGIN_SHARE)),
  ];
  // Something must be left of the page, unless all it has is a number.
  return found.length < lines.length ? found : found.filter((line) => PAGE_NUMBER.test(line.text));
}
