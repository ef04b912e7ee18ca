import { Tokenizer } from "htmlparser2";

export type Found = (kind: "pages" | "sitemaps" | "next", location: string) => void;

// Far more than any URL that is followed. Millions of pieces joined into one would fill the heap.
const MAX_VALUE_LENGTH = 65_536;

/** For each element that lists a URL: the child that holds it, and what it leads to. */
const ENTRIES = new Map<string, { child: string; kind: "pages" | "sitemaps" }>([
  ["url", { child: "loc", kind: "pages" }],
  ["sitemap", { child: "loc", kind: "sitemaps" }],
  ["item", { child: "link", kind: "pages" }],
  ["entry", { child: "link", kind: "pages" }],
]);
// These have `loc`, `url` or `link` children of their own, which are not pages.
const ATTACHMENTS = new Set(["image", "video", "news", "source", "content", "summary", "description", "author"]);

/**
 * Reads sitemaps, sitemap indexes, RSS and Atom. It works on tokens and keeps no stack of open elements, so time is
 * linear however broken the nesting is. `write` takes the consecutive slices of `text`.
 */
export function createXmlReader(text: string, found: Found): { write(slice: string): void } {
  let entry: { name: string; prefix: string; child: string; kind: "pages" | "sitemaps" } | undefined;
  let attachment: string | undefined;
  let location: string | undefined;
  // An RSS item with no link may name its page in `guid`.
  let isLinked = false;
  let permalink: string | undefined;
  let tag = "";
  let attributes: Map<string, string> | undefined;
  let attributeName = "";
  let attributeValue = "";

  // Any tag ends a location, so a missing end tag loses nothing. The end of input does not: that URL may be cut.
  function endLocation(): void {
    if (tag === "guid") permalink ??= location;
    else if (entry && location) {
      found(entry.kind, location);
      isLinked = true;
    }
    location = undefined;
  }

  function open(selfClosing: boolean): void {
    const prefix = tag.slice(0, tag.indexOf(":") + 1);
    const local = tag.slice(prefix.length);
    const listing = ENTRIES.get(local);
    if (listing && !selfClosing && (!entry || tag === entry.name)) {
      entry = { name: tag, prefix, ...listing };
      attachment = undefined;
      isLinked = false;
      permalink = undefined;
    } else if (!entry) {
      const isOlderPage = local === "link" && /^(next|prev-archive)$/.test(attributes?.get("rel") ?? "");
      if (isOlderPage) found("next", attributes?.get("href") ?? "");
    } else if (attachment) {
      return;
    } else if (tag === "guid" && attributes?.get("isPermaLink") !== "false") {
      location = "";
    } else if (ATTACHMENTS.has(local) && !selfClosing) {
      attachment = tag;
    } else if (local === entry.child && (prefix === entry.prefix || prefix === "")) {
      const href = attributes?.get("href");
      if (href && (attributes?.get("rel") ?? "alternate") === "alternate") found(entry.kind, href);
      else if (!href && !selfClosing) location = "";
    }
  }

  function addText(piece: string): void {
    if (location !== undefined) location = location.length > MAX_VALUE_LENGTH ? undefined : location + piece;
  }

  function addToAttribute(piece: string): void {
    if (attributeValue.length <= MAX_VALUE_LENGTH) attributeValue += piece;
  }

  const ignore = () => {};
  return new Tokenizer(
    { xmlMode: true, decodeEntities: true },
    {
      onopentagname(start, end) {
        endLocation();
        tag = text.slice(start, end).toLowerCase();
        attributes = undefined;
      },
      onopentagend: () => open(false),
      onselfclosingtag: () => open(true),
      onclosetag(start, end) {
        endLocation();
        const name = text.slice(start, end).toLowerCase();
        if (name === attachment) attachment = undefined;
        if (name !== entry?.name) return;
        if (!isLinked && permalink && /^\s*https?:/.test(permalink)) found("pages", permalink);
        entry = undefined;
      },
      onattribname(start, end) {
        attributeName = text.slice(start, end);
        attributeValue = "";
      },
      onattribdata: (start, end) => addToAttribute(text.slice(start, end)),
      onattribentity: (codePoint) => addToAttribute(String.fromCodePoint(codePoint)),
      onattribend() {
        if (attributeName !== "href" && attributeName !== "rel" && attributeName !== "isPermaLink") return;
        attributes ??= new Map();
        attributes.set(attributeName, attributeValue);
      },
      ontext: (start, end) => addText(text.slice(start, end)),
      ontextentity: (codePoint) => addText(String.fromCodePoint(codePoint)),
      oncdata: (start, end, closerLength) => addText(text.slice(start, end - closerLength)),
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
}
