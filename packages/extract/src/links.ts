import { parseLink } from "@longline/core";
import type { CheerioAPI } from "cheerio/slim";
import type { Element } from "domhandler";
import { findOwn } from "./parse.ts";

/** What relative URLs resolve against: the first `<base href>` if it is usable, else the page's own URL. */
export function baseUrlOf($: CheerioAPI, pageUrl: string): string | undefined {
  const own = URL.parse(pageUrl)?.href;
  const href = findOwn($, "base[href]")[0]?.attribs.href;
  return (href === undefined ? undefined : parseLink(href, own)?.href) ?? own;
}

/** The `links` format: where a reader can go from the whole page. Jumps within the page are left out. */
export function readLinks($: CheerioAPI, baseUrl: string | undefined): string[] {
  const hrefs = $("a[href], area[href]").toArray().map(targetOf);
  return resolveAll(
    hrefs.filter((href) => !/^\s*#(?![/!].)/.test(href ?? "")),
    baseUrl,
  );
}

/** Every page that this one leads to, for a crawl. */
export function discoverLinks($: CheerioAPI, baseUrl: string | undefined): string[] {
  const elements = $("a[href], area[href], frame[src], iframe[src], meta[http-equiv=refresh i]").toArray();
  return resolveAll(elements.map(targetOf), baseUrl);
}

function targetOf({ name, attribs }: Element): string | undefined {
  if (name === "meta") return refreshTarget(attribs.content ?? "");
  return name === "a" || name === "area" ? attribs.href : attribs.src;
}

/** Reads `5; url='/next'`, where the separator, `url=` and the quotes all vary. */
function refreshTarget(content: string): string | undefined {
  const target = /^\s*[\d.]+[\s;,]+(?:url\s*=\s*)?(.*)/is.exec(content)?.[1];
  const quote = target?.[0];
  return quote === '"' || quote === "'" ? target?.split(quote)[1] : target;
}

function resolveAll(hrefs: (string | undefined)[], baseUrl: string | undefined): string[] {
  const links = new Set<string>();
  for (const href of new Set(hrefs)) {
    const url = href?.trim() ? parseLink(href, baseUrl) : null;
    if (url) links.add(url.href);
  }
  return [...links];
}
