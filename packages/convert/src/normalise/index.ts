import type { ChildNode, Document, Element, ParentNode, Text } from "domhandler";
import { isIndentation, newText } from "../html/nodes.ts";
import { isElement, isText, setChildren } from "../html/tree.ts";
import { adopt } from "./adopt.ts";
import { isBlockOfCode, normaliseCodeBlock, normaliseCodeTable } from "./code.ts";
import { normaliseImage } from "./images.ts";
import { isPermalink, normaliseEmbed, normaliseLink } from "./links.ts";
import { normaliseList } from "./lists.ts";
import { liftFormulas, mayHoldTex } from "./maths.ts";
import { BLOCK, BLOCKS, HEADING, HEADINGS, LINK, LIST, padWithSpaces, QUOTE, REMOVED, rewrite, TEXT } from "./nodes.ts";
import { separateFromPrevious } from "./seams.ts";
import { normaliseTable } from "./tables.ts";

export interface NormaliseOptions {
  baseUrl: string | undefined;
  charset?: string | undefined;
  removeBase64Images: boolean;
}

/** Rewrites the many ways in which pages mark up code, tables, maths, images and links into one way each. */
export function normalise(root: Document, { baseUrl, charset, removeBase64Images }: NormaliseOptions): void {
  const possibleTex: Text[] = [];
  let headingDepth = 0;
  let linkDepth = 0;
  let codeDepth = 0;
  let quoteDepth = 0;
  /** The destination of the link that has just ended, with no text since. */
  let touchingHref: string | undefined;

  /** Gives the bits for what the children hold. */
  function visitChildren(parent: ParentNode): number {
    const { children } = parent;
    let holds = 0;
    let kept: ChildNode[] | undefined;
    for (let index = 0; index < children.length; index++) {
      const child = children[index] as ChildNode;
      const ofChild = isText(child) ? visitText(child) : isElement(child) ? visitElement(child) : REMOVED;
      if (ofChild === REMOVED) kept ??= children.slice(0, index);
      else {
        holds |= ofChild;
        kept?.push(child);
      }
    }
    if (kept) setChildren(parent, kept);
    return holds;
  }

  function visitText(text: Text): number {
    if (text.data) touchingHref = undefined;
    if (isIndentation(text) || !/\S/.test(text.data)) return 0;
    if (codeDepth === 0 && mayHoldTex(text.data)) possibleTex.push(text);
    return TEXT;
  }

  function visitElement(element: Element): number {
    const adopted = adopt(element, headingDepth > 0);
    if (adopted !== undefined) return adopted;
    switch (element.name) {
      case "span":
      case "time":
      case "small":
        if (codeDepth === 0 && element.attribs.class !== undefined) separateFromPrevious(element);
        return visitChildren(element);
      case "a":
        return visitLink(element);
      case "img":
        return normaliseImage(element, baseUrl, removeBase64Images, charset);
      case "br":
        if (linkDepth > 0) rewrite(element, "span", " ");
        touchingHref = undefined;
        return 0;
      case "pre":
        return normaliseCodeBlock(element);
      case "code":
        return visitCode(element);
      case "table":
        return normaliseCodeTable(element) ?? normaliseTable(element, visitChildren(element));
      case "ul":
      case "ol":
        normaliseList(element);
        return visitChildren(element) | BLOCK | LIST;
      case "blockquote":
        return visitChildren(element) | BLOCK | QUOTE;
      case "iframe":
      case "video":
      case "audio":
        return normaliseEmbed(element, baseUrl, charset);
      case "q":
        return visitQuotation(element);
      case "rt":
        return enclose(element, visitChildren(element), "()");
      case "button":
      case "label":
        padWithSpaces(element);
        return visitChildren(element);
      // A table's own parts say nothing about what its cells hold.
      case "caption":
      case "thead":
      case "tbody":
      case "tfoot":
      case "tr":
      case "td":
      case "th":
        touchingHref = undefined;
        return visitChildren(element);
      default:
        if (!BLOCKS.has(element.name)) return visitChildren(element);
        touchingHref = undefined;
        return (HEADINGS.has(element.name) ? visitHeading(element) : visitChildren(element)) | BLOCK;
    }
  }

  function visitHeading(heading: Element): number {
    headingDepth++;
    const holds = visitChildren(heading);
    headingDepth--;
    return holds & TEXT ? holds | HEADING : holds;
  }

  function visitLink(link: Element): number {
    if (isPermalink(link, headingDepth > 0)) return REMOVED;
    const touched = touchingHref;
    const href = link.attribs.href;
    if (href) linkDepth++;
    const inside = visitChildren(link);
    if (href) linkDepth--;
    const holds = normaliseLink(link, inside, headingDepth > 0, baseUrl, charset);
    if (!(holds & (TEXT | LINK)) || href === undefined) return holds;
    // Two links with nothing between them are kept apart only by a style sheet, so they need a space.
    if (touched !== undefined && touched !== href && codeDepth === 0)
      setChildren(link, [newText(" "), ...link.children]);
    touchingHref = href;
    return holds;
  }

  function visitCode(code: Element): number {
    if (codeDepth === 0 && headingDepth === 0 && isBlockOfCode(code)) return normaliseCodeBlock(code);
    codeDepth++;
    const holds = visitChildren(code);
    codeDepth--;
    return holds;
  }

  function visitQuotation(quotation: Element): number {
    quoteDepth++;
    const holds = visitChildren(quotation);
    quoteDepth--;
    return enclose(quotation, holds, quoteDepth % 2 === 0 ? "“”" : "‘’");
  }

  visitChildren(root);
  liftFormulas(possibleTex);
}

function enclose(element: Element, holds: number, marks: string): number {
  element.name = "span";
  if (holds & TEXT) setChildren(element, [newText(marks.charAt(0)), ...element.children, newText(marks.charAt(1))]);
  return holds;
}
