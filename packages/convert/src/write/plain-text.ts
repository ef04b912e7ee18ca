import type { Block, Line } from "./model.ts";

const PLAIN = "0123456789+-−=()";
const SMALL = { sup: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾", sub: "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎" };

/** Keeps a raised or lowered number from fusing with the one before it. */
function writeScript(text: string, kind: "sub" | "sup"): string {
  const small = [...text].map((character) => SMALL[kind][PLAIN.indexOf(character)]);
  if (!small.includes(undefined)) return small.join("");
  return /^\d/.test(text) ? (kind === "sup" ? "^" : "_") + text : text;
}

function writeLine(line: Line): string {
  const outer: string[] = [];
  let text = "";
  for (const inline of line) {
    if (inline.kind === "image") text += " ";
    else if (!("mark" in inline)) text += inline.text;
    else if (inline.mark.kind !== "sub" && inline.mark.kind !== "sup") continue;
    else if (inline.kind === "close") text = outer.pop() + writeScript(text, inline.mark.kind);
    else {
      outer.push(text);
      text = "";
    }
  }
  return text.replace(/ {2,}/g, " ").trim();
}

const writeLines = (lines: Line[], separator: string) => lines.map(writeLine).filter(Boolean).join(separator);

function writeBlock(block: Block): string {
  switch (block.kind) {
    case "paragraph":
      return writeLines(block.lines, "\n");
    case "heading":
      return writeLine(block.line);
    case "code":
    case "formula":
      return block.text;
    case "rule":
      return "";
    case "quote":
      return plainTextOf(block.blocks);
    case "list":
      return block.items
        .flatMap(({ number, blocks }) => {
          const marker = number === undefined ? "- " : `${number}. `;
          const text = plainTextOf(blocks, "\n");
          return text ? [marker + text.replace(/\n(?=[^\n])/g, `\n${" ".repeat(marker.length)}`)] : [];
        })
        .join("\n");
    case "table":
      return block.rows
        .map((row) => row.map((cell) => writeLines(cell, " ")).join("\t"))
        .filter((row) => row.trim())
        .join("\n");
  }
}

export function plainTextOf(blocks: Block[], separator = "\n\n"): string {
  return blocks.map(writeBlock).filter(Boolean).join(separator);
}
