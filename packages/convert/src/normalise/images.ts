import type { Element } from "domhandler";
import { resolveUrl } from "./links.ts";
import { classOf, elementsIn, IMAGE, neighbourOf, onlyChildOf, parentOf, REMOVED, rewrite, TEXT } from "./nodes.ts";

const LAZY_SOURCES = (
  "data-src data-original data-lazy-src data-lazy data-lazyload data-original-src data-actualsrc data-echo " +
  "data-delayed-url data-cfsrc data-ezsrc data-runner-src data-img-src data-image-src data-hi-res-src nitro-lazy-src"
).split(" ");
const LAZY_SETS = ["data-srcset", "data-lazy-srcset", "data-original-set", "nitro-lazy-srcset"];
const PLACEHOLDER_FILE =
  /(?:^|[/_.-])(?:placeholder|lqip|(?:blank|spacer|clear|empty|gr[ae]y|lazy(?:load)?|load(?:er|ing)|pixel|spinner|transparent|1x1|1px)\.(?:gif|png|svg|jpe?g|webp))\b/i;
const SPACER_FILE = /(?:^|\/)(?:blank|spacer|clear|pixel|transparent|1x1|1px)\.(?:gif|png)\b/i;
const SET_CANDIDATE = /[\s,]*(?![\s,])(\S*[^\s,])(?:,+|\s+([^,]*))?/gy;
const EMOJI = /^\p{Extended_Pictographic}[^\p{L}\p{N}]*$/u;

const isInline = (url: string) => /^data:/i.test(url);
const isFetchable = (url: string | undefined): url is string =>
  url !== undefined && url !== "" && !/^(?:(?:data|about|blob|javascript):|#|(?:true|false|\d)$|\{\{)/i.test(url);

/** The address of the image that a reader ends up seeing, as the page wrote it. None for a tracking pixel. */
export function imageSourceOf(image: Element): string | undefined {
  const lazy = lazySourceOf(image);
  if (lazy) return lazy;
  const source = image.attribs.src?.trim();
  const isReal = isFetchable(source) && !PLACEHOLDER_FILE.test(source) && !/lazyload/.test(classOf(image));
  const alternative = isReal ? undefined : (largestOf(image.attribs.srcset) ?? pictureSourceOf(image));
  if (alternative) return alternative;
  if (!source || isPixel(image) || SPACER_FILE.test(source)) return undefined;
  return isInline(source) || isFetchable(source) ? source : undefined;
}

function lazySourceOf({ attribs }: Element): string | undefined {
  for (const name of LAZY_SOURCES) {
    const source = attribs[name]?.trim();
    if (isFetchable(source)) return source;
  }
  for (const name of LAZY_SETS) {
    const source = largestOf(attribs[name]);
    if (source) return source;
  }
  return undefined;
}

function pictureSourceOf(image: Element): string | undefined {
  const picture = parentOf(image);
  if (picture?.name !== "picture" || picture.children.length > 100) return undefined;
  for (const { name, attribs } of elementsIn(picture)) {
    const source = name === "source" && (largestOf(attribs["data-srcset"]) ?? largestOf(attribs.srcset));
    if (source) return source;
  }
  return undefined;
}

function largestOf(sourceSet: string | undefined): string | undefined {
  if (!sourceSet) return undefined;
  let largest: string | undefined;
  let largestSize = 0;
  for (const [, url, descriptor] of sourceSet.matchAll(SET_CANDIDATE)) {
    const size = Number.parseFloat(descriptor ?? "") || 1;
    if (size > largestSize && isFetchable(url)) [largest, largestSize] = [url, size];
  }
  return largest;
}

function isPixel({ attribs: { width, height, style } }: Element): boolean {
  if (/^[01](?:px)?$/.test(width ?? "") && /^[01](?:px)?$/.test(height ?? "1")) return true;
  return style !== undefined && /(?:^|[;\s])width:\s*[01]px/.test(style) && /(?:^|[;\s])height:\s*[01]px/.test(style);
}

/** The image in a `<noscript>`, which cleaning leaves as a bare `<span>`. */
function fallbackIn(wrapper: Element | undefined): Element | undefined {
  if (wrapper?.name !== "noscript" && (wrapper?.name !== "span" || wrapper.attribs.class)) return undefined;
  const child = onlyChildOf(wrapper);
  const image = child?.name === "picture" ? elementsIn(child).at(-1) : child;
  return image?.name === "img" ? image : undefined;
}

function hasTwin(image: Element, source: string): boolean {
  const parent = parentOf(image);
  const outer = parent?.name === "picture" && !neighbourOf(image, "next") ? parent : image;
  const twin = fallbackIn(neighbourOf(outer, "next")) ?? fallbackIn(neighbourOf(outer, "prev"));
  const twinSource = twin && imageSourceOf(twin);
  if (!twin || !twinSource) return false;
  if (twinSource === source || isInline(source) || PLACEHOLDER_FILE.test(source)) return true;
  return source !== image.attribs.src && (twin.attribs.alt ?? "") === (image.attribs.alt ?? "");
}

export function normaliseImage(
  image: Element,
  baseUrl: string | undefined,
  removeBase64: boolean,
  charset?: string,
): number {
  const source = imageSourceOf(image);
  const alt = image.attribs.alt?.trim() ?? "";
  if (hasTwin(image, source ?? "data:") || (!source && (isPixel(image) || image.attribs.src))) return REMOVED;

  const isEmoji = EMOJI.test(alt) && /emoji|smil/i.test(classOf(image) + source);
  const kept = source && isInline(source) && !removeBase64 && /^data:image\//i.test(source) ? source : undefined;
  const url = source && !isEmoji ? (kept ?? resolveUrl(source, baseUrl, charset)) : undefined;
  if (url) {
    // The URLs in `srcset` would stay relative, and a browser would prefer them to `src`.
    if (image.attribs.srcset) delete image.attribs.srcset;
    image.attribs.src = url;
    return IMAGE;
  }
  if (!alt) return REMOVED;
  rewrite(image, "span", isEmoji ? alt : ` ${alt} `);
  return TEXT;
}
