import type { ChildNode, Element } from "domhandler";
import { findElement, isWithin, walkElements } from "../html/tree.ts";
import { imageSourceOf } from "../normalise/images.ts";
import { resolveUrl } from "../normalise/links.ts";
import { HEADINGS } from "../normalise/nodes.ts";
import type { OpenedPage } from "../open-page.ts";

const URL_ATTRIBUTES = ["href", "src", "poster", "data-src"];
const KEPT_ON_IMAGE = /^(?:alt|title|id|class|style|hidden|width|height)$/;
const URL_IN_STYLE = /url\(\s*(["']?)([^"'()]+)\1\s*\)/g;

/** Makes a frame's addresses absolute, as they will stand in a page with another URL and charset. */
export function resolveAddresses({ root, baseUrl, charset }: OpenedPage): void {
  const absolute = (href: string) => (href.trim() && resolveUrl(href, baseUrl, charset)) || href;
  walkElements(root, (element) => {
    const image = element.name === "img" ? imageSourceOf(element) : undefined;
    if (image) {
      const kept = Object.entries(element.attribs).filter(([name]) => KEPT_ON_IMAGE.test(name));
      element.attribs = { ...Object.fromEntries(kept), src: image };
    }
    const { attribs } = element;
    // These lead nowhere else, and are known by being relative.
    if (attribs.href === "#" || (attribs.href?.startsWith("#") && isWithin(element, HEADINGS))) return true;
    for (const name of URL_ATTRIBUTES) if (attribs[name]) attribs[name] = absolute(attribs[name]);
    if (attribs.style)
      attribs.style = attribs.style.replace(URL_IN_STYLE, (_all, _quote, url) => `url("${absolute(url)}")`);
    return true;
  });
}

/** What a frame adds to its page. Its head's scripts go along, since they show whether it needs a browser. */
export function contentOf({ root, declared }: OpenedPage): ChildNode[] {
  const body = findElement(root, ({ name }) => name === "body");
  const isInHead = ({ parent }: Element) => parent !== null && "name" in parent && parent.name === "head";
  return [...(body?.children ?? []), ...declared.script.filter(isInHead)];
}
