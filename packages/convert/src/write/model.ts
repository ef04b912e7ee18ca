/** Formatting that opens and closes within a line. */
export type Mark = { kind: "strong" | "emphasis" | "strike" | "sub" | "sup" } | { kind: "link"; href: string };

/** Marks are balanced within each line, never empty, and have no white space just inside them. */
export type Inline =
  | { kind: "text" | "code" | "formula"; text: string }
  | { kind: "image"; text: string; source: string }
  | { kind: "open" | "close"; mark: Mark };

export type Line = Inline[];

export interface Item {
  /** None in a bulleted list. */
  number: number | undefined;
  /** Undefined unless the item has a checkbox. */
  checked: boolean | undefined;
  blocks: Block[];
}

export type Block =
  | { kind: "paragraph"; lines: Line[] }
  | { kind: "heading"; level: number; line: Line }
  | { kind: "code"; text: string; language: string }
  | { kind: "formula"; text: string }
  | { kind: "rule" }
  | { kind: "quote"; blocks: Block[] }
  | { kind: "list"; items: Item[] }
  /** The first row is the header, and each cell is a few lines. */
  | { kind: "table"; rows: Line[][][] };

export const textInline = (text: string): Inline => ({ kind: "text", text });

/** Blocks as bare lines, for a place that can hold nothing else. */
export function linesOf(blocks: Block[]): Line[] {
  if (blocks.length === 1 && blocks[0]?.kind === "paragraph") return blocks[0].lines;
  return blocks.flatMap((block): Line[] => {
    switch (block.kind) {
      case "paragraph":
        return block.lines;
      case "heading":
        return [block.line];
      case "code":
        return block.text
          .split("\n")
          .flatMap((text) => (text.trim() ? [[{ kind: "code", text: text.trimEnd() }]] : []));
      case "formula":
        return [[{ kind: "formula", text: block.text }]];
      case "quote":
        return linesOf(block.blocks);
      case "list":
        return block.items.flatMap(({ number, blocks: inside }) => {
          const [first = [], ...rest] = linesOf(inside);
          return [joinLines([[textInline(number === undefined ? "-" : `${number}.`)], first]), ...rest];
        });
      case "table":
        return block.rows.map((row) => joinLines(row.flat())).filter((line) => line.length > 0);
      default:
        return [];
    }
  });
}

const continuesMark = (before: Inline | undefined, after: Inline | undefined) =>
  before?.kind === "close" && after?.kind === "open" && before.mark === after.mark;

export function joinLines(lines: Line[]): Line {
  if (lines.length === 1 && lines[0]) return lines[0];
  const joined: Line = [];
  for (const line of lines) {
    // Formatting that a line break interrupted carries on.
    let start = 0;
    for (; continuesMark(joined.at(-1), line[start]); start++) joined.pop();
    if (joined.length > 0) appendText(joined, " ");
    for (const inline of line.slice(start)) {
      if (inline.kind === "text") appendText(joined, inline.text);
      else joined.push(inline);
    }
  }
  return joined;
}

export function appendText(line: Line, text: string, kind: "text" | "code" = "text"): void {
  const last = line.length > 0 ? line[line.length - 1] : undefined;
  if (last?.kind === kind) last.text += text;
  else line.push({ kind, text });
}
