import { fenceFor } from "./escape.ts";
import { guardTex, writeLines } from "./inline.ts";
import type { Block, Item, Line } from "./model.ts";

/** Two spaces rather than a backslash, which a bare URL would swallow and a reader would trip over. */
const LINE_BREAK = "  \n";

const indent = (text: string, prefix: string) =>
  text.includes("\n") ? text.replace(/\n(?=[^\n])/g, `\n${prefix}`) : text;

/** Whether a list may follow a line of text with no blank line between. */
const interruptsText = (block: Block) => block.kind === "list" && (block.items[0]?.number ?? 1) === 1;

export function writeBlocks(blocks: Block[], inItem = false): string {
  let written = "";
  let previous: Block | undefined;
  // Two lists in a row would be read as one, unless their markers differ.
  const markers = { isAlternate: false, last: undefined as Item | undefined };
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at] as Block;
    if (block.kind === "rule" && (!previous || previous.kind === "rule" || block === blocks.at(-1))) continue;
    if (previous)
      written +=
        inItem && previous.kind !== "table" && previous.kind !== "quote" && interruptsText(block) ? "\n" : "\n\n";
    if (block.kind !== "list") markers.last = undefined;
    written += block.kind === "list" ? writeList(block.items, markers) : writeBlock(block);
    previous = block;
  }
  return written;
}

function writeBlock(block: Exclude<Block, { kind: "list" }>): string {
  switch (block.kind) {
    case "paragraph":
      return writeLines(block.lines, "paragraph").join(LINE_BREAK);
    case "heading": {
      const title = writeLines([block.line], "heading").join("");
      return `${"#".repeat(block.level)} ${title.endsWith("#") ? title.replace(/(^| )(#+)$/, "$1\\$2") : title}`;
    }
    case "code": {
      const fence = fenceFor(block.text);
      return `${fence}${block.language}\n${block.text}\n${fence}`;
    }
    case "formula":
      return writeFormula(block.text);
    case "rule":
      return "---";
    case "quote":
      return `> ${writeBlocks(block.blocks).replace(/\n(?=([^\n])?)/g, (_, next) => (next ? "\n> " : "\n>"))}`;
    case "table":
      return writeTable(block.rows);
  }
}

export function writeFormula(tex: string): string {
  // On a line of its own, such a start would be read as a list, a quote or the like.
  return /^(?:[-+*>#=<`~|:_]|\d+[.)] )/.test(tex) ? `$$${guardTex(tex)}$$` : `$$\n${guardTex(tex)}\n$$`;
}

function writeList(items: Item[], markers: { isAlternate: boolean; last: Item | undefined }): string {
  const written = items.map((item, index) => {
    const { number, checked, blocks } = item;
    const { last } = markers;
    const isSameKind = last !== undefined && (last.number === undefined) === (number === undefined);
    // Renderers count on from a list's first number, so a jump starts a new list.
    const startsList = index === 0 || (number !== undefined && number - 1 !== last?.number);
    if (startsList) markers.isAlternate = isSameKind && !markers.isAlternate;
    markers.last = item;

    const [bullet, stop] = markers.isAlternate ? "*)" : "-.";
    const marker = number === undefined ? `${bullet} ` : `${number}${stop} `;
    const box = checked === undefined || blocks[0]?.kind !== "paragraph" ? "" : checked ? "[x] " : "[ ] ";
    return marker + box + indent(writeBlocks(blocks, true), " ".repeat(marker.length));
  });
  const isLoose = items.some(({ blocks }) => blocks.some((block, index) => index > 0 && !interruptsText(block)));
  return written.join(isLoose ? "\n\n" : "\n");
}

function writeTable(rows: Line[][][]): string {
  return pipeTable(rows.map((row) => row.map((cell) => writeLines(cell, "cell").join("<br>"))));
}

/** Cells are not padded to one width: that costs an LLM tokens and tells it nothing. */
export function pipeTable([header = [], ...body]: string[][]): string {
  return [header, header.map(() => "---"), ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
