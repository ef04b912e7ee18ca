import { BROWSER_MARK, parseLink } from "@longline/core/light";
import type { Element } from "domhandler";
import { isWithin } from "../html/tree.ts";
import type { OpenedPage } from "../open-page.ts";
import { regionOf } from "../quality/region.ts";
import { surveyPage } from "../quality/survey.ts";
import { PARAGRAPH, PLENTY, SENTENCE } from "../quality/text-length.ts";
import { withQueryIn } from "../query-charset.ts";
import { fillsWindow, isSmall, isWidget, mayBeWidget } from "./widgets.ts";

/** A frame, iframe, embed or object that shows a document. */
export interface Frame {
  element: Element;
  /** None for an iframe that holds its document in `srcdoc`. */
  url: URL | undefined;
  isPdf: boolean;
  /** It is what the page is for, and is to be read. */
  isContent: boolean;
}

const NEVER_SHOWN = new Set(["noscript", "noframes"]);
const FRAMESET = new Set(["frameset"]);
const APP_ROOT_ID = /^_{0,3}(?:root|app|next|nuxt)$/;
const PAGE_PATH = /\.(?:html?|php|aspx?|jsp)$|\/[^./]*$/i;
/** Viewers that are told their file in a parameter: PDF.js, Google's and Microsoft's. */
const VIEWER =
  /\/viewer\.(?:html|php)$|^docs\.google\.com\/(?:gview|viewer(?:ng\/viewer)?)$|^view\.officeapps\.live\.com\/op\//;

/** The page's frames that are its content, and its embedded PDFs. */
export function chooseFrames(page: OpenedPage): Frame[] {
  const frames = page.declared.frames.flatMap((element) => frameOf(page, element) ?? []);
  const inline = frames.filter(({ isContent }) => !isContent);
  const survey = inline.length > 0 ? surveyPage(page.root, PLENTY) : undefined;
  // Beside an application that has yet to start, a frame is one of its helpers.
  const isApp = survey?.contentElements.some(
    ({ attribs, children }) => children.length === 0 && APP_ROOT_ID.test(attribs.id ?? ""),
  );
  if (survey && !isApp) {
    const inContent = new Set(survey.contentElements);
    const ownText = survey.lines.reduce((sum, { prose, inNoscript }) => sum + (inNoscript ? 0 : prose), 0);
    for (const frame of inline) frame.isContent = inContent.has(frame.element) && outweighs(frame, ownText);
  }
  return frames.filter(({ isContent, isPdf }) => isContent || isPdf);
}

/** The more a page says by itself, the plainer it must be that the frame is its content. */
function outweighs({ element, url, isPdf }: Frame, ownText: number): boolean {
  if (isSmall(element)) return false;
  if (ownText < SENTENCE) return true;
  if (!isPdf && mayBeWidget(element, url)) return false;
  return ownText < PARAGRAPH || fillsWindow(element);
}

function frameOf({ baseUrl, charset }: OpenedPage, element: Element): Frame | undefined {
  const { name, attribs } = element;
  const isInline = name === "iframe" && attribs.srcdoc !== undefined;
  // A frame that loads lazily has its address in `data-src`, and a placeholder in `src`.
  const written = [attribs["data-src"], attribs["data-lazy-src"], name === "object" ? attribs.data : attribs.src];
  const href = isInline ? undefined : written.find((each) => each?.trim());
  if (!isInline && (!href || isWidget(element, href))) return undefined;
  if (isWithin(element, NEVER_SHOWN) || regionOf(element, "content") === "hidden") return undefined;
  if (attribs[BROWSER_MARK] === "hidden" || attribs[BROWSER_MARK] === "omitted") return undefined;
  if (!href) return { element, url: undefined, isPdf: false, isContent: false };

  const shown = parseLink(withQueryIn(charset, href), baseUrl);
  if (!shown) return undefined;
  const viewed = fileInViewer(shown);
  const url = viewed ?? shown;
  url.username = url.password = "";
  const isPdf = /\.pdf$/i.test(url.pathname) || /pdf$/i.test(attribs.type ?? "");
  const isPage =
    /html/i.test(attribs.type ?? "") ||
    (name === "object" && !attribs.type ? PAGE_PATH : /\.html?$/i).test(url.pathname);
  if ((name === "embed" || name === "object") && !isPdf && !isPage) return undefined;
  return { element, url, isPdf, isContent: name === "frame" && isWithin(element, FRAMESET) };
}

function fileInViewer(viewer: URL): URL | null {
  if (!viewer.search || !VIEWER.test(viewer.host + viewer.pathname)) return null;
  const file = ["file", "url", "src"].map((name) => viewer.searchParams.get(name)).find(Boolean);
  return file ? parseLink(file, viewer) : null;
}
