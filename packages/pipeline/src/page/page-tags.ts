import { type PageMetadata, parseLink } from "@longline/core";
import type { PageTags } from "@longline/store";

const OWN_NAME = "longline";
/** Directives that have a value, and so look like a crawler's name. */
const HAS_VALUE = /^(max-[\w-]+|unavailable_after)$/;

/** In `X-Robots-Tag: otherbot: noindex, nofollow`, a name holds for all that follows it. */
function ownDirectives(header: string): string {
  let isOwn = true;
  const own: string[] = [];
  for (const part of header.toLowerCase().split(",")) {
    const [, name, rest = part] = /^\s*([a-z*][\w*-]*)\s*:(.*)/.exec(part) ?? [];
    if (name && HAS_VALUE.test(name)) continue;
    if (name) isOwn = name === OWN_NAME || name === "*" || name === "robots";
    if (isOwn) own.push(rest);
  }
  return own.join();
}

function canonicalIn(header: string, url: URL): string | undefined {
  for (const [, href = "", parameters = ""] of header.matchAll(/<([^<>]*)>([^<]*)/g)) {
    if (/;\s*rel\s*=\s*("[^"]*\bcanonical\b|canonical\b)/i.test(parameters)) return parseLink(href, url)?.href;
  }
  return undefined;
}

/** What a page's `<head>` and headers ask of crawlers. */
export function tagsOf(metadata: PageMetadata, headers: Record<string, string | undefined>, url: URL): PageTags {
  const canonical = metadata.canonicalUrl ?? (headers.link && canonicalIn(headers.link, url));
  const tags: PageTags = canonical && canonical !== url.href ? { canonical } : {};
  const header = headers["x-robots-tag"];
  const named = metadata.longline ?? metadata.Longline ?? metadata.LONGLINE;
  if (!metadata.robots && !named && !header) return tags;

  const said = [metadata.robots, named, header && ownDirectives(header)].join().toLowerCase();
  // `max-image-preview: none` forbids nothing.
  const directives = said.replace(/[\w-]+\s*:\s*[\w-]+/g, "").split(/[\s,;]+/);
  if (directives.includes("noindex") || directives.includes("none")) tags.noindex = true;
  if (directives.includes("nofollow") || directives.includes("none")) tags.nofollow = true;
  return tags;
}
