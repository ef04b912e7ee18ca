import { LRUCache } from "lru-cache";

const LONGEST_PLAIN_LINK = 500;
/** A start that has to be resolved, then a path and a fragment that a URL parser would leave as they are. */
const PLAIN_LINK =
  /^(?:(?:https?:\/\/[\w.-]+)?\/|(?:\.\.\/)*(?!#|$))(?=(?:[\w-][\w.-]*\/)*(?:[\w-][\w.-]*)?(?:#[\w.-]*)?$)|^#(?=[\w.-]*$)/;

let base: string | undefined;
const starts = new LRUCache<string, string>({ max: 128 });

/**
 * What `URL.parse(href, baseUrl).href` gives, for a link of an http(s) page that needs no escaping, else nothing.
 * A page's links share a few starts, such as `/` and `../`, and each start is parsed once.
 */
export function resolvePlainLink(href: string, baseUrl: string | undefined): string | undefined {
  const start = href.length > LONGEST_PLAIN_LINK ? undefined : PLAIN_LINK.exec(href)?.[0];
  if (start === undefined) return undefined;
  if (baseUrl !== base) {
    base = baseUrl;
    starts.clear();
  }
  let resolved = starts.get(start);
  if (resolved === undefined) {
    if (!/^https?:/.test(baseUrl ?? "")) return undefined;
    resolved = URL.parse(`${start}x`, baseUrl)?.href.slice(0, -1);
    starts.set(start, resolved);
  }
  return resolved && resolved + href.slice(start.length);
}
