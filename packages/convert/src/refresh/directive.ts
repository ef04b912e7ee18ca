import type { Element } from "domhandler";
import { isWithin } from "../html/tree.ts";

/** A page's order to load another address, or itself again, after a delay. */
export interface Directive {
  seconds: number;
  /** As written. Empty for the page itself. */
  target: string;
}

const DELAY = /^\s*(?=[\d.])(\d*)[\d.]*(?:$|(?=[\s;,])\s*[;,]?\s*(?:url\s*=\s*)?)/i;
const REPEATED_HEADER = /, \d+ ?; ?url=.*/is;
// A browser that runs scripts and shows frames takes the inside of these for text.
const NEVER_OBEYED = new Set(["noscript", "noframes"]);

/** Reads `5; url='/next'` by the HTML standard's steps, where the separator, `url=` and the quotes all vary. */
export function parseDirective(content: string): Directive | undefined {
  const delay = DELAY.exec(content);
  if (!delay) return undefined;
  const rest = content.slice(delay[0].length);
  const quote = rest[0];
  const target = quote === '"' || quote === "'" ? (rest.split(quote)[1] ?? "") : rest;
  return { seconds: Number(delay[1]), target: target.trim() };
}

/** The `content` of a `<meta http-equiv="refresh">`. */
function refreshContentOf({ attribs }: Element): string | undefined {
  const name = attribs["http-equiv"];
  return name?.length === "refresh".length && name.toLowerCase() === "refresh" ? attribs.content : undefined;
}

/** The directive that a browser obeys: the one with the shortest delay, and of those the last. */
export function firstDue(header: string | undefined, metas: Element[]): Directive | undefined {
  let due = header ? parseDirective(escapeBytes(header.replace(REPEATED_HEADER, ""))) : undefined;
  for (const meta of metas) {
    const content = refreshContentOf(meta);
    const directive = content && !isWithin(meta, NEVER_OBEYED) ? parseDirective(content) : undefined;
    if (directive && directive.seconds <= (due?.seconds ?? Infinity)) due = directive;
  }
  return due;
}

/** A header's bytes arrive as Latin-1, which is how `escape` writes them back. */
const escapeBytes = (header: string) => header.replace(/[\x80-\xff]+/g, (bytes) => escape(bytes));
