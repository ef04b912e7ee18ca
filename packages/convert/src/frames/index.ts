import type { Quality } from "@longline/core";
import { messageOf } from "@longline/core/light";
import type { ChildNode, Element } from "domhandler";
import { type ContentKind, type DeclaredType, parseContentType, recogniseContent } from "../content-kind.ts";
import type { FrameSource, Source } from "../conversion.ts";
import { decode, wholeText } from "../decode.ts";
import { newText } from "../html/nodes.ts";
import { createElement, insertBefore } from "../html/tree.ts";
import { type OpenedPage, openPage } from "../open-page.ts";
import { judgePage } from "../quality/index.ts";
import { findRefresh } from "../refresh/index.ts";
import { chooseFrames, type Frame } from "./choose.ts";
import { contentOf, resolveAddresses } from "./content.ts";

const MOST_FRAMES = 12;
const DEEPEST = 4;
const INLINE_TYPE = { mediaType: "text/html", charset: "utf-8" };

export const unreadFrameWarning = (url: string, reason: string): string =>
  `The frame ${url} could not be read, so its content is missing. ${reason}`;

/** The bytes of a page with its frames. */
export function sizeOf({ bytes, frames }: Source): number {
  return frames
    ? [...frames.values()].reduce((sum, frame) => sum + (frame?.bytes.length ?? 0), bytes.length)
    : bytes.length;
}

interface Placing {
  given: Source["frames"];
  skim: boolean;
  /** Tags that the caller has excluded. */
  excluded: string[];
}

export interface PlacedFrames {
  /** The URLs of frames that are content, and were not given. */
  wanted: string[];
  /** A frame that is content could not be fetched. */
  hasGap: boolean;
  /** A frame is empty until its scripts have run, and no other has content. */
  needsBrowser: boolean;
  warnings: string[];
}

/**
 * Puts the documents of the frames that are a page's content into its tree, each before its element. An iframe that
 * could not be read leaves a link, and so does a PDF that is not the content.
 */
export function placeFrames(page: OpenedPage, { given, skim, excluded }: Placing): PlacedFrames {
  const placed: PlacedFrames = { wanted: [], hasGap: false, needsBrowser: false, warnings: [] };
  const seen = new Set([page.url]);
  const beyondLimits: string[] = [];
  const qualities = new Set<Quality>();
  let count = 0;

  function placeIn(holder: OpenedPage, frames: Frame[], depth: number): void {
    for (const frame of frames) {
      const { element, url, isContent } = frame;
      if (excluded.includes(element.name) || (url && seen.has(url.href))) continue;
      if (url) seen.add(url.href);
      const read = isContent ? readFrame(holder, frame, depth) : undefined;
      // A frameset with no frame to show falls back on its <noframes>, which a link would prevent.
      const isLinked = frame.isPdf || (given !== undefined && element.name !== "frame");
      const { id, class: classes } = element.attribs;
      if (read)
        insertBefore(element, createElement("div", { ...(id && { id }), ...(classes && { class: classes }) }, read));
      else if (url && isLinked) insertBefore(element, createElement("div", {}, [linkTo(url, element)]));
      else continue;
      holder.linking = undefined;
      // A frame with a title would be written as a link once more.
      delete element.attribs.title;
    }
  }

  function readFrame(holder: OpenedPage, { element, url }: Frame, depth: number): ChildNode[] | undefined {
    if (url) return readUrl(url.href, depth);
    if (!isWithinLimits("srcdoc", depth)) return undefined;
    const source = { bytes: Buffer.from(element.attribs.srcdoc ?? ""), url: holder.baseUrl ?? holder.url };
    return readDocument(openPage(source, INLINE_TYPE, skim), depth);
  }

  function isWithinLimits(name: string, depth: number): boolean {
    if (depth <= DEEPEST && ++count <= MOST_FRAMES) return true;
    beyondLimits.push(name);
    return false;
  }

  function readUrl(url: string, depth: number): ChildNode[] | undefined {
    if (!isWithinLimits(url, depth)) return undefined;
    const source = given?.get(url);
    if (source === undefined)
      ((given?.size ?? 0) + placed.wanted.length < MOST_FRAMES ? placed.wanted : beyondLimits).push(url);
    if (source === null) placed.hasGap = true;
    return source ? readSource(source, depth) : undefined;
  }

  function readSource(source: FrameSource, depth: number): ChildNode[] | undefined {
    const type = parseContentType(source.contentType);
    const kind = kindOf(source, type);
    if (!kind) return undefined;
    if (kind !== "html")
      return [createElement("pre", {}, [newText(wholeText(decode(source.bytes, kind, type.charset)))])];
    const frame = openPage(source, type, skim);
    const { refresh } = findRefresh(frame, source);
    const leadsOn = refresh && !refresh.isReload && refresh.holds !== "content" && !seen.has(refresh.url);
    if (!leadsOn) return readDocument(frame, depth);
    seen.add(refresh.url);
    return readUrl(refresh.url, depth + 1) ?? readDocument(frame, depth);
  }

  function kindOf({ bytes, url }: FrameSource, type: DeclaredType): ContentKind | undefined {
    try {
      return recogniseContent(bytes, type);
    } catch (error) {
      placed.warnings.push(unreadFrameWarning(url, messageOf(error)));
      return undefined;
    }
  }

  function readDocument(frame: OpenedPage, depth: number): ChildNode[] {
    const inner = chooseFrames(frame);
    resolveAddresses(frame);
    placeIn(frame, inner, depth + 1);
    const { root, url, metadata } = frame;
    const { quality, warning } = judgePage(root, { status: 200, url, metadata });
    qualities.add(quality);
    // Framesets have empty frames for their margins.
    if (warning && quality !== "thin") placed.warnings.push(`In the frame ${url}: ${warning}`);
    if (frame.metadata.title) page.metadata.title ??= frame.metadata.title;
    return contentOf(frame);
  }

  placeIn(page, chooseFrames(page), 1);
  placed.needsBrowser = qualities.has("appShell") && !qualities.has("ok");
  if (beyondLimits.length > 0) {
    const others = beyondLimits.length > 1 ? ` and ${beyondLimits.length - 1} more were` : " was";
    const limits = `A page is read with at most ${MOST_FRAMES} frames, ${DEEPEST} deep.`;
    placed.warnings.push(`The frame ${beyondLimits[0]}${others} not read. ${limits}`);
  }
  return placed;
}

function linkTo(url: URL, { attribs }: Element): Element {
  const label = attribs.title?.trim() || url.pathname.split("/").at(-1) || url.host;
  return createElement("a", { href: url.href }, [newText(label)]);
}
