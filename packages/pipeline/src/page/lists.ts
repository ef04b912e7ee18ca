import type { Conversion } from "@longline/convert";
import { declareLink } from "@longline/core";
import { type ListFormat, listFormatOf, parseSitemap } from "@longline/net";
import { type CacheEntry, unpackLinks } from "@longline/store";
import { SITEMAP_MAX_BYTES } from "./load.ts";
import type { Response } from "./types.ts";

// What a page declares outside its HTML: in its headers, or by being a feed, an llms.txt or a sitemap.

const TYPES = { sitemap: "application/xml", feed: "application/xml", "llms.txt": "text/markdown" };
const NEXT_IN_HEADER = /<([^<>]*)>[^<]*?;\s*rel\s*=\s*(?:"(?:[^"]*\s)?)?next(?![\w-])/i;

export const formatOf = ({ status, body, url, rendered }: Response): ListFormat | undefined =>
  status < 300 && !rendered ? listFormatOf(body, url) : undefined;

/** Lists are often served as HTML, by a script that sets no type. */
export function contentTypeOf({ headers, rendered }: Response, format: ListFormat | undefined): string | undefined {
  if (rendered) return "text/html; charset=utf-8";
  const declared = headers["content-type"];
  if (!format || (format !== "llms.txt" && !/html/i.test(declared ?? ""))) return declared;
  return TYPES[format] + (declared?.replace(/^[^;]*/, "") ?? "");
}

/** An earlier release kept no links for a feed or a text file. */
export const mayHideList = ({ facts, links }: CacheEntry): boolean =>
  !/html/i.test(facts.contentType) && links !== null && unpackLinks(links).length === 0;

/** Completes a conversion's links: those for a crawl if it is to `discover` them, and the `links` format. */
export async function addDeclaredLinks(
  conversion: Conversion,
  { headers, body, url }: Response,
  { format, discover }: { format: ListFormat | undefined; discover: boolean },
): Promise<void> {
  const { content } = conversion;
  let next = headers.link && NEXT_IN_HEADER.exec(headers.link)?.[1];
  if (format === "llms.txt") conversion.discovered = conversion.discovered.map((link) => declareLink(link, "entry"));
  else if (format && (content.links || (discover && format === "feed"))) {
    const list = await parseSitemap(body, url, { maxBytes: SITEMAP_MAX_BYTES });
    if (content.links) content.links = [...list.pages, ...list.sitemaps];
    if (discover && format === "feed") conversion.discovered = list.pages.map((link) => declareLink(link, "entry"));
    next = list.next ?? next;
  }
  if (!discover) return;
  if (format === "sitemap") conversion.discovered.push(declareLink(url.href, "sitemap"));
  const nextUrl = next && URL.parse(next, url.href)?.href;
  if (nextUrl) conversion.discovered.push(nextUrl, declareLink(nextUrl, "next"));
}
