import { escapeHtml } from "../document.ts";
import type { Block, Item } from "./blocks.ts";

// Numbers are set flush right, so the left edges of one list differ a little.
const INDENT_POINTS = 8;
const MAX_LIST_DEPTH = 8;

export function blocksToHtml(blocks: Block[]): string {
  const sizes = new Set(blocks.flatMap((block) => (block.kind === "heading" ? [block.size] : [])));
  const levels = new Map([...sizes].sort((a, b) => b - a).map((size, rank) => [size, Math.min(rank + 1, 6)]));
  const lists = createLists();
  const parts = blocks.map((block) => (block.kind === "item" ? lists.add(block) : lists.end() + htmlOf(block, levels)));
  return parts.join("") + lists.end();
}

const element = (tag: string, text: string) => `<${tag}>${escapeHtml(text)}</${tag}>`;

function htmlOf(block: Exclude<Block, Item>, levels: Map<number, number>): string {
  switch (block.kind) {
    case "heading":
      return element(`h${levels.get(block.size)}`, block.text);
    case "paragraph":
      return element("p", block.text);
    case "code":
      return `<pre>${element("code", block.text)}</pre>`;
    case "table": {
      const rows = block.rows.map((row, at) => row.map((cell) => element(at === 0 ? "th" : "td", cell)).join(""));
      return `<table><tr>${rows.join("</tr><tr>")}</tr></table>`;
    }
  }
}

/** Nests items by how far they are indented. */
function createLists() {
  /** The latest item of each open list. */
  const open: Item[] = [];
  const tagOf = ({ number }: Item) => (number === undefined ? "ul" : "ol");

  function closeWhile(shouldClose: (last: Item) => boolean): string {
    let html = "";
    for (let last = open.at(-1); last && shouldClose(last); last = open.at(-1)) {
      html += `</li></${tagOf(last)}>`;
      open.pop();
    }
    return html;
  }

  function add(item: Item): string {
    const isLevel = (last: Item) => item.left < last.left + INDENT_POINTS || open.length === MAX_LIST_DEPTH;
    // A list that skips a number is ended, as Markdown would count its items anew.
    const isNext = (last: Item) => item.number === (last.number === undefined ? undefined : last.number + 1);
    const closed = closeWhile((last) => item.left <= last.left - INDENT_POINTS || (isLevel(last) && !isNext(last)));
    const last = open.at(-1);
    const isSibling = last && isLevel(last);
    if (isSibling) open.pop();
    open.push(item);
    const opening = item.number === undefined ? "<ul>" : `<ol start="${item.number}">`;
    return `${closed}${isSibling ? "</li>" : opening}<li>${escapeHtml(item.text)}`;
  }

  return { add, end: () => closeWhile(() => true) };
}
