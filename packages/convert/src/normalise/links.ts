import type { ChildNode, Element } from "domhandler";
import { newText } from "../html/nodes.ts";
import { createElement, findElement, isElement, isText, setChildren, walkElements } from "../html/tree.ts";
import { resolvePlainLink } from "../plain-link.ts";
import { withQueryIn } from "../query-charset.ts";
import {
  BLOCK,
  BLOCKS,
  CODE_BLOCK,
  classOf,
  HEADING,
  HEADINGS,
  IMAGE,
  isBlank,
  LINK,
  LIST,
  onlyChildOf,
  padWithSpaces,
  QUOTE,
  REMOVED,
  rewrite,
  shortTextOf,
  TABLE,
  TEXT,
} from "./nodes.ts";

const LONGEST_LABEL = 200;
const ANCHOR_SYMBOL = /^[#¶§🔗⚓∞\u200b\s\p{Co}\p{VS}]*$/u;
const ANCHOR_WORDS = /^(?:(?:perma|anchor |copy |direct )link(?: (?:to|for) .*)?|link to this .*|section titled .*)$/i;
const ANCHOR_CLASS = /headerlink|permalink|anchor|hash-link|heading-link|id_link/i;
const PLAYER_URL = /embed|player|video|maps/i;

/** An absolute URL, or none for one that runs a script or holds its own data. */
export function resolveUrl(url: string, baseUrl: string | undefined, charset?: string): string | undefined {
  const plain = resolvePlainLink(url, baseUrl);
  if (plain) return plain;
  const absolute = URL.parse(withQueryIn(charset, url), baseUrl)?.href ?? (baseUrl ? undefined : url.trim());
  return absolute && !/^(?:javascript|vbscript|data|about|blob):/i.test(absolute) ? absolute : undefined;
}

function isWithinPage(href: string, baseUrl: string | undefined, charset?: string): boolean {
  const hash = href.indexOf("#");
  if (hash < 0 || /^#[/!]./.test(href.slice(hash))) return false;
  return hash === 0 || resolveUrl(href.slice(0, hash), baseUrl, charset) === baseUrl?.split("#", 1)[0];
}

/** Whether a link, such as `¶` beside a heading, is only there to copy a section's address. */
export function isPermalink(link: Element, inHeading: boolean): boolean {
  const isNamedSo = ANCHOR_CLASS.test(classOf(link));
  const href = link.attribs.href ?? "";
  if (!isNamedSo && !(inHeading ? href.includes("#") : href.startsWith("#"))) return false;
  const text = shortTextOf(link, LONGEST_LABEL);
  if (!inHeading && !isNamedSo) return text === "¶";
  if (ANCHOR_SYMBOL.test(text)) return !findElement(link, ({ name, attribs }) => name === "img" && !!attribs.alt);
  const isLabel = ANCHOR_WORDS.test(text) || (isNamedSo && /^(?:link|anchor)$/i.test(text));
  return inHeading && isLabel && link.parent !== null && onlyChildOf(link.parent) !== link;
}

/** Leaves at most one link, with an absolute destination and no blocks inside. `holds` describes its content. */
export function normaliseLink(
  link: Element,
  holds: number,
  inHeading: boolean,
  baseUrl: string | undefined,
  charset?: string,
): number {
  const written = link.attribs.href?.trim() ?? "";
  const isSelfLink = (inHeading || holds & HEADING) && isWithinPage(written, baseUrl, charset);
  const isUseful = written !== "" && written !== "#" && !isSelfLink && holds & (TEXT | IMAGE) && !(holds & LINK);
  const href = isUseful ? resolveUrl(written, baseUrl, charset) : undefined;
  if (!href) {
    link.name = "span";
    if (link.attribs.href !== undefined) delete link.attribs.href;
    return holds;
  }

  link.attribs.href = href;
  if (!(holds & BLOCK)) return holds | LINK;
  if (
    holds & (HEADING | LIST | CODE_BLOCK | TABLE | QUOTE) ||
    shortTextOf(link, LONGEST_LABEL).length > LONGEST_LABEL
  ) {
    linkTitleOnly(link);
  } else {
    flatten(link);
    rewrite(link, "div", [createElement("a", link.attribs, link.children)]);
  }
  return holds | LINK;
}

function flatten(link: Element): void {
  walkElements(link, (element) => {
    if (element.name === "tex-display") element.name = "tex-inline";
    if (!BLOCKS.has(element.name)) return;
    element.name = "span";
    padWithSpaces(element);
  });
}

const hasWords = (node: ChildNode) => shortTextOf(node, 1) !== "";

/** A Markdown link cannot hold blocks, so a card keeps its shape and its title carries the link. */
function linkTitleOnly(card: Element): void {
  const { attribs } = card;
  card.name = "div";
  card.attribs = {};
  const heading = findElement(card, (element) => HEADINGS.has(element.name) && hasWords(element));
  if (heading) flatten(heading);
  linkFirstLine(heading ?? card, attribs);
}

function linkFirstLine(parent: Element, attribs: Record<string, string>): boolean {
  const { children } = parent;
  const isBlock = (node: ChildNode) =>
    isElement(node) && (BLOCKS.has(node.name) || findElement(node, ({ name }) => BLOCKS.has(name)) !== undefined);
  for (const [start, child] of children.entries()) {
    if (isBlank(child) || !hasWords(child)) continue;
    if (isText(child) || !isBlock(child)) {
      const next = children.findIndex((node, index) => index > start && isBlock(node));
      const end = next < 0 ? children.length : next;
      setChildren(
        parent,
        children.toSpliced(start, end - start, createElement("a", attribs, children.slice(start, end))),
      );
      return true;
    }
    if (isElement(child) && child.name !== "pre" && child.name !== "tex-display" && linkFirstLine(child, attribs)) {
      return true;
    }
  }
  return false;
}

/** A player or a titled frame becomes a link to what it shows. */
export function normaliseEmbed(embed: Element, baseUrl: string | undefined, charset?: string): number {
  const { attribs, name } = embed;
  const source =
    attribs["data-src"] || attribs.src || findElement(embed, (child) => child.name === "source")?.attribs.src;
  const href = source?.trim() ? resolveUrl(source, baseUrl, charset) : undefined;
  const title = (attribs.title ?? attribs["aria-label"])?.trim();
  const isHidden = /^[01](?:px)?$/.test(attribs.width ?? attribs.height ?? "");
  const isDecoration = attribs.autoplay !== undefined && attribs.controls === undefined;
  if (!href || isHidden || isDecoration || (name === "iframe" && !title && !PLAYER_URL.test(href))) return REMOVED;
  const address = href.replace(/[?#].*/s, "").replace(/^https?:\/\/(?:www\.)?/, "");
  const label = title || (name !== "iframe" && address.split("/").at(-1)) || address;
  rewrite(embed, "span", [createElement("a", { href }, [newText(label)])]);
  padWithSpaces(embed);
  return TEXT | LINK;
}
