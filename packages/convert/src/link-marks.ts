import { ACTION_MARK, isActionLabel, MAY_BE_ACTION_LABEL, NOFOLLOW_MARK, parseLink } from "@longline/core/light";
import type { Element } from "domhandler";
import { isIndentation, isUnmarked } from "./html/nodes.ts";
import { isElement, isText } from "./html/tree.ts";

const LONGEST_LABEL = 80;
const MOST_LEVELS = 3;
const IS_NOFOLLOW = /(^|[\s,])nofollow([\s,]|$)/i;

/** The first text of a link, which may come after an icon or inside a few elements. */
function labelOf({ children }: Element, level = 1): string | undefined {
  for (const child of children) {
    if (isText(child) && !isIndentation(child) && (child.data.charCodeAt(0) > 0x20 || child.data.trim() !== ""))
      return child.data;
    const isEntered = isElement(child) && level < MOST_LEVELS && child.name !== "svg" && child.name !== "i";
    const label = isEntered ? (child.attribs.alt ?? labelOf(child, level + 1)) : undefined;
    if (label) return label;
  }
  return undefined;
}

/** Rails, Turbo, Yii, Phoenix and htmx send such a link with another method, or ask first. */
function changesSomething({ attribs }: Element): boolean {
  const method = attribs["data-method"] ?? attribs["data-turbo-method"] ?? attribs["data-ajax-method"];
  if (method !== undefined) return /^(post|put|patch|delete)$/i.test(method);
  return (attribs["data-turbo-confirm"] ?? attribs["hx-delete"]) !== undefined;
}

/** Notes what a page's `<a>` elements say of their links, during a walk that is made anyway. */
export function createLinkMarks(resolve: (href: string) => string | undefined) {
  const acting: string[] = [];
  const unfollowed: string[] = [];
  const followed: string[] = [];

  function acts(element: Element, href: string): boolean {
    if (!isUnmarked(element) && changesSomething(element)) return true;
    // No text makes a plain file act, and most links of a manual end so.
    if (href.endsWith(".html") && !href.includes("?")) return false;
    const label = labelOf(element) ?? element.attribs["aria-label"] ?? element.attribs.title;
    if (!label || label.length > LONGEST_LABEL || !MAY_BE_ACTION_LABEL.test(label)) return false;
    const url = parseLink(resolve(href) ?? "");
    return url !== null && isActionLabel(label, url);
  }

  return {
    note(element: Element): void {
      const { href, rel } = element.attribs;
      if (!href || href[0] === "#") return;
      if (acts(element, href)) acting.push(href);
      else (rel !== undefined && IS_NOFOLLOW.test(rel) ? unfollowed : followed).push(href);
    },

    /** A URL that the page also links to in the usual way is not marked as `nofollow`. */
    apply(links: string[]): string[] {
      if (acting.length + unfollowed.length === 0) return links;
      const onlyUnfollowed = new Set(unfollowed);
      if (unfollowed.length > 0) for (const href of followed) onlyUnfollowed.delete(href);
      const marks = new Map([
        ...[...onlyUnfollowed].map((href) => [resolve(href), NOFOLLOW_MARK] as const),
        ...acting.map((href) => [resolve(href), ACTION_MARK] as const),
      ]);
      return links.map((link) => (marks.has(link) && !link.includes("#") ? link + marks.get(link) : link));
    },
  };
}
