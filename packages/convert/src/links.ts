import { parseLink } from "@longline/core/light";
import type { Element, ParentNode } from "domhandler";
import { walkElements } from "./html/tree.ts";
import { createLinkMarks } from "./link-marks.ts";
import { resolvePlainLink } from "./plain-link.ts";
import { withQueryIn } from "./query-charset.ts";
import { parseDirective } from "./refresh/directive.ts";
import { noteRelation } from "./relations.ts";

/** Within the limits that `parseLink` puts on a URL and on its host. */
const SURELY_SHORT_URL = 250;

export const mayLink = (name: string): boolean =>
  name === "a" || name === "link" || name === "meta" || name === "area" || name === "iframe" || name === "frame";

/** A template's links are patterns such as `{{url}}`, unless it is a shadow root. */
export const isLive = ({ name, attribs }: Element): boolean =>
  name !== "template" || attribs.shadowrootmode !== undefined;

/** Adds the elements below `parent` that can lead to another page. */
export function findLinking(parent: ParentNode, found: Element[] = []): Element[] {
  walkElements(parent, (element) => {
    if (mayLink(element.name)) found.push(element);
    return isLive(element);
  });
  return found;
}

/** The `links` format: where a reader can go from the whole page. Jumps within the page are left out. */
export function readLinks(linking: Element[], baseUrl: string | undefined, charset?: string): string[] {
  return resolveAll(linking, baseUrl, charset, ({ name, attribs }) =>
    (name === "a" || name === "area") && !/^\s*#(?![/!].)/.test(attribs.href ?? "") ? attribs.href : undefined,
  );
}

/** Every page that this one leads to, for a crawl. Then come the links that it declares: see `splitDeclared`. */
export function discoverLinks(linking: Element[], baseUrl: string | undefined, charset?: string): string[] {
  const marks = createLinkMarks((href) => parseLink(withQueryIn(charset, href), baseUrl)?.href);
  const declared: string[] = [];
  const links = resolveAll(linking, baseUrl, charset, (element) => {
    const { name, attribs } = element;
    if (name === "a") marks.note(element);
    const relation = name === "a" || name === "link" ? noteRelation(element, baseUrl, declared) : undefined;
    if (name === "a" || name === "area" || relation === "next") return attribs.href;
    if (name === "frame" || name === "iframe") return attribs.src;
    const refreshes = name === "meta" && attribs["http-equiv"]?.toLowerCase() === "refresh";
    return refreshes ? parseDirective(attribs.content ?? "")?.target : undefined;
  });
  return marks.apply(links).concat(declared);
}

/**
 * Drops the fragment, so that links to places in one page count once. An app's routes, and links with white space, are
 * left to the URL parser.
 */
function withoutJump(href: string): string {
  const hash = href.indexOf("#");
  const isJump = hash >= 0 && href.charCodeAt(hash + 1) > 0x2f && (hash === 0 || href.charCodeAt(hash - 1) > 0x20);
  return isJump ? href.slice(0, hash) : href;
}

/** The distinct http(s) URLs that the elements name, in their order. */
export function resolveAll(
  elements: Element[],
  baseUrl: string | undefined,
  charset: string | undefined,
  targetOf: (element: Element) => string | undefined,
): string[] {
  const hrefs = new Set<string>();
  for (const element of elements) {
    const href = targetOf(element);
    if (href?.trim()) hrefs.add(withoutJump(href));
  }
  const links = new Set<string>();
  for (const href of hrefs) {
    const plain = href.includes("#") ? undefined : resolvePlainLink(href, baseUrl);
    const url =
      plain && plain.length <= SURELY_SHORT_URL ? plain : parseLink(withQueryIn(charset, href), baseUrl)?.href;
    if (url) links.add(url);
  }
  return [...links];
}
