import { type Child, h } from "./dom.ts";
import { Lexer, type MarkedToken, type Token, type Tokens } from "./marked.js";
import { outLink } from "./parts.ts";

// A document's headings move two levels down, below the console's own.
const HEADINGS = ["h3", "h4", "h5"] as const;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0" };

const decode = (text: string) =>
  text.replace(/&(amp|lt|gt|quot|apos|nbsp);/g, (all, name: string) => ENTITIES[name] ?? all);

/** Markdown as nodes. HTML in it stays text, and an image is only a link, so a preview loads nothing. */
export function renderMarkdown(markdown: string, baseUrl: string): Child {
  const all = (tokens: Token[]): Child => tokens.map((token) => one(token as MarkedToken));
  const cells = (tag: "th" | "td", row: Tokens.TableCell[]) =>
    h(
      "tr",
      {},
      row.map((cell) => h(tag, {}, all(cell.tokens))),
    );

  function one(token: MarkedToken): Child {
    switch (token.type) {
      case "heading":
        return h(HEADINGS[token.depth - 1] ?? "h6", {}, all(token.tokens));
      case "paragraph":
        return h("p", {}, all(token.tokens));
      case "blockquote":
      case "strong":
      case "em":
      case "del":
        return h(token.type, {}, all(token.tokens));
      case "list":
        return h(token.ordered ? "ol" : "ul", { start: token.ordered && token.start }, all(token.items));
      case "list_item":
        return h("li", {}, all(token.tokens));
      case "table": {
        const rows = token.rows.map((row) => cells("td", row));
        return h("table", {}, h("thead", {}, cells("th", token.header)), h("tbody", {}, rows));
      }
      case "code":
        return h("pre", {}, h("code", {}, token.text));
      case "codespan":
        return h("code", {}, token.text);
      case "link":
        return outLink(token.href, baseUrl, all(token.tokens));
      case "image":
        return outLink(
          token.href,
          baseUrl,
          h("span", { class: "image" }, token.text ? `Image: ${token.text}` : "Image"),
        );
      case "br":
      case "hr":
        return h(token.type);
      case "text":
        return token.tokens ? all(token.tokens) : decode(token.text);
      case "escape":
        return token.text;
      case "space":
      case "def":
        return null;
      default:
        return token.raw;
    }
  }

  try {
    return all(Lexer.lex(markdown, { gfm: true }));
  } catch {
    // Thousands of nested quotes overflow the stack.
    return h("pre", {}, markdown);
  }
}
