import type { Document, Element } from "domhandler";
import { walkElements } from "./html/tree.ts";
import { isLive, resolveAll } from "./links.ts";
import { imageSourceOf } from "./normalise/images.ts";

const SOCIAL_IMAGE = /^(?:og:image(?::url|:secure_url)?|twitter:image(?::src)?)$/i;
const BACKGROUND = /background(?:-image)?\s*:[^;(]{0,100}url\(\s*(?:"([^"]*)"|'([^']*)'|([^\s"'()]*))/i;

/** The `images` format: the pictures of the whole page, with its posters, inline backgrounds and social previews. */
export function readImages(root: Document, baseUrl: string | undefined, charset?: string): string[] {
  const elements: Element[] = [];
  walkElements(root, (element) => {
    elements.push(element);
    return isLive(element);
  });
  return resolveAll(elements, baseUrl, charset, (element) => {
    const { name, attribs } = element;
    if (name === "img") return imageSourceOf(element);
    if (name === "video") return attribs.poster;
    if (name === "meta") return SOCIAL_IMAGE.test(attribs.property ?? attribs.name ?? "") ? attribs.content : undefined;
    const background = attribs.style ? BACKGROUND.exec(attribs.style) : null;
    return background?.[1] ?? background?.[2] ?? background?.[3];
  });
}
