import { createJoiner } from "./join.ts";
import { type BodyStyle, charWidthOf, type Line } from "./lines.ts";
import { BULLET, LEADER, NUMBER, paragraphsOf } from "./paragraphs.ts";
import { tableAt } from "./tables.ts";

export type Item = { kind: "item"; text: string; left: number; number: number | undefined };
export type Block =
  | { kind: "paragraph" | "code"; text: string }
  | { kind: "heading"; text: string; size: number }
  | { kind: "table"; rows: string[][] }
  | Item;

const LARGER = 1.12;
const MAX_HEADING_CHARS = 200;
const MAX_BOLD_HEADING_CHARS = 100;

/** Reads structure out of a document's lines, which are in reading order. */
export function findBlocks(lines: Line[], body: BodyStyle): Block[] {
  const join = createJoiner(lines);
  const blocks: Block[] = [];
  let prose: Line[] = [];
  const endProse = () => {
    for (const paragraph of paragraphsOf(prose, body)) blocks.push(blockOf(paragraph, join(paragraph), body));
    prose = [];
  };

  let at = 0;
  for (let line = lines[at]; line; line = lines[at]) {
    const code = codeAt(lines, at, body);
    const table =
      code.length > 0 || LEADER.test(line.text) || line.size > LARGER * body.size ? undefined : tableAt(lines, at);
    if (code.length > 0 || table) {
      endProse();
      blocks.push(
        table
          ? { kind: "table", rows: table.rows.map((row) => row.map(join)) }
          : { kind: "code", text: codeText(code) },
      );
    } else prose.push(line);
    at += table?.lineCount ?? Math.max(code.length, 1);
  }
  endProse();
  return blocks;
}

function blockOf(lines: Line[], joined: string, body: BodyStyle): Block {
  const text = joined.replace(new RegExp(LEADER, "g"), " … ").replace(/\s+/g, " ");
  const { size, left } = lines[0] ?? { size: body.size, left: 0 };
  const bullet = BULLET.exec(text);
  if (bullet) return { kind: "item", text: text.slice(bullet[0].length), left, number: undefined };

  const isLarge = size >= LARGER * body.size && text.length <= MAX_HEADING_CHARS;
  const isBold = !body.isBold && size >= 0.95 * body.size && lines.every((line) => line.isBold);
  const standsOut = isLarge || (isBold && text.length <= MAX_BOLD_HEADING_CHARS && !/[.,;。]$/.test(text));
  if (standsOut && lines.length <= 3 && /\p{L}/u.test(text) && !LEADER.test(joined)) {
    return { kind: "heading", text, size };
  }
  const number = NUMBER.exec(text);
  if (number) return { kind: "item", text: text.slice(number[0].length), left, number: Number(number[1]) };
  return { kind: "paragraph", text };
}

/** The lines in a fixed-width font from `start` on, unless they only finish the sentence above them. */
function codeAt(lines: Line[], start: number, body: BodyStyle): Line[] {
  const isCode = (line: Line | undefined) => line?.isMono && !body.isMono && line.size < 1.2 * body.size;
  let end = start;
  while (isCode(lines[end])) end += 1;
  const [above, first] = [lines[start - 1], lines[start]];
  if (end === start + 1 && above && first && !above.text.endsWith(":")) {
    const drop = first.y - above.y;
    if (drop > 0 && drop < 1.1 * body.leading * body.size && first.left <= above.left + 1) return [];
  }
  return lines.slice(start, end);
}

function codeText(lines: Line[]): string {
  const margin = lines.reduce((least, line) => Math.min(least, line.left), Infinity);
  const drops = lines.map((line, at) => line.y - (lines[at - 1]?.y ?? Infinity));
  const pitch = drops.reduce((least, drop) => (drop > 1 ? Math.min(least, drop) : least), Infinity);
  return lines
    .map((line, at) => {
      const indent = " ".repeat(Math.min(Math.round((line.left - margin) / charWidthOf(line)), 120));
      return `${(drops[at] ?? 0) > 1.6 * pitch ? "\n" : ""}${indent}${line.text}`;
    })
    .join("\n");
}
