import Turndown from "turndown";

/** The part of Turndown's DOM that the rules read. */
interface DomNode {
  nodeName: string;
  nodeValue: string | null;
  isBlock?: boolean;
  parentNode: DomNode | null;
  childNodes: ArrayLike<DomNode>;
  getAttribute(name: string): string | null;
  querySelector(selector: string): DomNode | null | undefined;
}

const MAX_COLSPAN = 50;
// Decoding removes every NUL from a page, so these marks cannot come from its text.
const CELL_END = "\0c";
const ROW_END = "\0r";

const turndown = new Turndown({
  headingStyle: "atx",
  bulletListMarker: "-",
  emDelimiter: "*",
  hr: "---",
  // Turndown shows an empty element to no rule, but an empty cell must keep its column.
  blankReplacement(_, node: DomNode) {
    if (node.nodeName === "TD" || node.nodeName === "TH") return writeCell("", node);
    return node.isBlock ? "\n\n" : "";
  },
});

function addRule(tags: string[], write: (content: string, node: DomNode) => string): void {
  turndown.addRule(tags.join(), {
    filter: (node: DomNode) => tags.includes(node.nodeName.toLowerCase()),
    replacement: write,
  });
}

const oneLine = (text: string) => text.replace(/\s+/g, " ").trim();
const destination = (url: string) => url.replace(/[()\\]/g, "\\$&").replace(/[\s<>]/g, encodeURIComponent);

addRule(["a"], (content, node) => {
  const href = node.getAttribute("href");
  // A link cannot span blocks, and a fence cannot be put on one line.
  if (!href || !content.trim() || node.querySelector("pre, table")) return content;
  const link = `[${oneLine(content.replace(/^#{1,6} /gm, ""))}](${destination(href)})`;
  return content.startsWith("\n\n") ? `\n\n${link}\n\n` : link;
});

addRule(["img"], (_, node) => {
  const source = node.getAttribute("src");
  return source ? `![${turndown.escape(oneLine(node.getAttribute("alt") ?? ""))}](${destination(source)})` : "";
});

addRule(["sub", "sup"], (content, { nodeName }) => {
  const tag = nodeName.toLowerCase();
  return content && `<${tag}>${content}</${tag}>`;
});

addRule(["pre"], (_, node) => {
  const code = codeOf(node).replace(/\n$/, "");
  const classes = [node.querySelector("code"), node].map((holder) => holder?.getAttribute("class")).join(" ");
  const language = /\blang(?:uage)?-([\w+#-]+)/.exec(classes)?.[1] ?? "";
  const longestRun = (code.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = "`".repeat(longestRun + 1);
  return `\n\n${fence}${language}\n${code}\n${fence}\n\n`;
});

function codeOf(node: DomNode): string {
  if (node.nodeName === "#text") return node.nodeValue ?? "";
  if (node.nodeName === "BR") return "\n";
  const text = Array.from(node.childNodes, codeOf).join("");
  return node.nodeName === "DIV" && !text.endsWith("\n") ? `${text}\n` : text;
}

const isLayout = (table: DomNode) => Boolean(table.querySelector("table, pre, h1, h2"));
const layoutTables = new WeakMap<DomNode, boolean>();

/** Whether a row or cell belongs to a table that only arranges blocks, which a pipe table cannot hold. */
function isInLayout(node: DomNode): boolean {
  let table: DomNode | null = node;
  while (table && table.nodeName !== "TABLE") table = table.parentNode;
  if (!table) return true;
  if (!layoutTables.has(table)) layoutTables.set(table, isLayout(table));
  return layoutTables.get(table) === true;
}

function writeCell(content: string, node: DomNode): string {
  if (isInLayout(node)) return `\n\n${content}\n\n`;
  const span = Math.min(Math.max(Number(node.getAttribute("colspan")) || 1, 1), MAX_COLSPAN);
  return oneLine(content).replaceAll("|", "\\|") + CELL_END.repeat(span);
}

addRule(["td", "th"], writeCell);
addRule(["tr"], (content, node) => (isInLayout(node) ? content : content + ROW_END));
addRule(["thead", "tbody", "tfoot"], (content) => content);
addRule(["caption"], (content, node) => (isInLayout(node) ? content : `${oneLine(content)}${ROW_END}`));

addRule(["table"], (content, node) => {
  if (isInLayout(node)) return `\n\n${content}\n\n`;
  const parts = content.split(ROW_END);
  const captions = parts.filter((part) => !part.includes(CELL_END)).map(oneLine);
  const [header, ...rows] = parts
    .filter((part) => part.includes(CELL_END))
    .map((row) => row.split(CELL_END).slice(0, -1).map(oneLine));
  const blocks = captions.filter(Boolean);
  if (header) {
    const width = rows.reduce((widest, row) => Math.max(widest, row.length), header.length);
    const columns = Array.from({ length: width }, (_, index) => header[index] ?? "");
    blocks.push([columns, columns.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n"));
  }
  return `\n\n${blocks.join("\n\n")}\n\n`;
});

/** Writes GitHub Flavored Markdown. URLs must be absolute already. */
export function writeMarkdown(html: string): string {
  return turndown.turndown(html);
}
