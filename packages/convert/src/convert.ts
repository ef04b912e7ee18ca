import { withoutBrowserMarks } from "@longline/core/light";
import { chunkMarkdown } from "./chunks/index.ts";
import { contentHashOf } from "./content-hash.ts";
import { type ContentKind, type DeclaredType, parseContentType, recogniseContent } from "./content-kind.ts";
import type { Conversion, ConversionOptions, OnProgress, Source } from "./conversion.ts";
import { decode, wholeText } from "./decode.ts";
import { type PlacedFrames, placeFrames, sizeOf } from "./frames/index.ts";
import { fromHtml } from "./from-html.ts";
import { fromText, unusedSelectors } from "./from-text.ts";
import { parseHtml } from "./html/parse.ts";
import { textOf } from "./html/tree.ts";
import { type OpenedPage, openPage } from "./open-page.ts";
import { judgePage, judgeText, type QualityRating } from "./quality/index.ts";
import { rateAs } from "./quality/rating.ts";
import { findRefresh, withQuality } from "./refresh/index.ts";
import { readScripts } from "./scripts/index.ts";
import { loadMoreWarning } from "./scripts/load-more.ts";
import { viewOf } from "./scripts/view.ts";
import { narrowsPage } from "./select/narrow.ts";
import { readTextLinks } from "./text-links.ts";

type Reading = Omit<Conversion, "kind">;

const EMPTY_AFTER_RENDERING: QualityRating = {
  quality: "thin",
  warning: "The page has almost no text, even in a browser.",
};

/** Turns a response body into content and metadata. Throws `unsupported_content` for a binary file. */
export async function convert(
  source: Source,
  options: ConversionOptions,
  onProgress?: OnProgress,
): Promise<Conversion> {
  const declared = parseContentType(source.contentType);
  const kind = recogniseContent(source.bytes, declared);
  const { chunks, formats, hash } = options;
  const isUnparsed = kind === "pdf" && options.pdf?.parse === false;
  const needed: ConversionOptions = chunks || hash ? { ...options, formats: [...formats, "markdown"] } : options;
  const reading: Reading = isUnparsed
    ? unparsedPdf(source, options)
    : await read(source, kind, declared, needed, onProgress);
  const { content } = reading;
  if (hash) reading.contentHash = contentHashOf(content.markdown ?? "");
  if (isUnparsed) return { kind, ...reading };

  if (chunks) content.chunks = chunkMarkdown(content.markdown ?? "", chunks);
  if (!formats.includes("markdown")) delete content.markdown;
  return { kind, ...reading };
}

function read(
  source: Source,
  kind: ContentKind,
  declared: DeclaredType,
  options: ConversionOptions,
  onProgress?: OnProgress,
) {
  if (kind === "html") return readPage(source, declared, options);
  if (kind === "pdf" || kind === "docx") return readDocument(source, kind, options, onProgress);
  const decoded = decode(source.bytes, kind, declared.charset);
  const text = wholeText(decoded);
  const { content, warnings } = fromText(text, options);
  const needsLinks = kind === "text" && (options.discover || content.links);
  const links = needsLinks ? readTextLinks(text, source.url, declared.mediaType) : [];
  if (content.links) content.links = links;
  const discovered = options.discover ? links : [];
  const reading = { content, metadata: {}, warnings: [...decoded.warnings, ...warnings], discovered };
  // The few words that come with a Refresh header often have no Content-Type.
  const { refresh } = source.headers?.refresh ? findRefresh(openPage(source, declared, true), source) : {};
  return withRating({ ...reading, ...(refresh && { refresh }) }, judgeText(text, source.status ?? 200, source.headers));
}

async function readPage(source: Source, declared: DeclaredType, options: ConversionOptions): Promise<Reading> {
  const { url, status = 200, headers, wasRendered } = source;
  const showsMarkup = options.formats.some((format) => format === "html" || format === "attributes");
  const skim = !showsMarkup && !narrowsPage(options) && options.excludeTags.length === 0;
  const addFrames = (page: OpenedPage) =>
    status < 400 && page.declared.frames.length > 0
      ? placeFrames(page, { given: source.frames, skim, excluded: options.excludeTags })
      : undefined;
  function parseAgain() {
    const again = openPage(source, declared, skim);
    addFrames(again);
    return again.root;
  }

  const page = openPage(source, declared, skim);
  const { root, baseUrl, charset, metadata } = page;
  const frames = addFrames(page);
  const judged = judgePage(root, { status, url, metadata, headers, wasRendered });
  const onward = withQuality(findRefresh(page, source), judged, wasRendered);
  const rating = onward.rating ?? rateShell(judged, wasRendered, frames);
  const scripts =
    !wasRendered && status < 300 ? readScripts(page, { ...judged, ...rating }, options.discover === true) : undefined;
  const loadsMore = rating.quality === "ok" ? loadMoreWarning(page) : undefined;
  const view = options.view ? viewOf(root, baseUrl) : undefined;
  const size = sizeOf(source);
  const made = await fromHtml(
    { root, parseAgain, url, baseUrl, charset, metadata, linking: page.linking },
    options,
    size,
  );
  if (options.formats.includes("rawHtml"))
    made.content.rawHtml = source.wasRendered ? withoutBrowserMarks(wholeText(page)) : wholeText(page);
  const warnings = [...page.warnings, ...(frames?.warnings ?? []), ...made.warnings];
  if (onward.warning) warnings.push(onward.warning);
  if (loadsMore) warnings.push(loadsMore);
  const reading = withRating({ ...made, metadata, warnings, scripts, view }, { ...rating, check: judged.check });
  if (onward.refresh) reading.refresh = onward.refresh;
  if (frames?.wanted.length && judged.quality !== "blocked") reading.wantedFrames = frames.wanted;
  return reading;
}

/** A page needs a browser if its frame does. It is only empty if a browser has had it, or if it lacks a frame. */
function rateShell(judged: QualityRating, wasRendered?: boolean, frames?: PlacedFrames): QualityRating {
  const seemsRead = judged.quality === "ok" || judged.quality === "thin";
  if (frames?.needsBrowser && seemsRead && !wasRendered) return rateAs("appShell", "its content is in a frame");
  if (judged.quality !== "appShell") return judged;
  if (frames?.hasGap) return rateAs("thin", "its content is in a frame");
  return wasRendered ? EMPTY_AFTER_RENDERING : judged;
}

async function readDocument(
  source: Source,
  kind: "pdf" | "docx",
  options: ConversionOptions,
  onProgress?: OnProgress,
): Promise<Reading> {
  const { bytes, url } = source;
  const { html, metadata, warnings } =
    kind === "pdf"
      ? await (await import("./documents/pdf.ts")).readPdf(bytes, { maxPages: options.pdf?.maxPages, onProgress })
      : await (await import("./documents/docx.ts")).readDocx(bytes, { keepImages: !options.removeBase64Images });
  const root = parseHtml(html);
  const isEmpty = !/\S/.test(textOf(root));
  const page = { root, parseAgain: () => parseHtml(html), url, baseUrl: URL.parse(url)?.href, metadata };
  // A document has no navigation: all of it is its main content.
  const made = await fromHtml(page, { ...options, onlyMainContent: false }, html.length);
  if (options.formats.includes("rawHtml")) made.content.rawHtml = html;
  const reading = { ...made, metadata, warnings: [...warnings, ...made.warnings] };
  return withRating(reading, isEmpty ? judgeText("", 200) : { quality: "ok" });
}

function unparsedPdf({ bytes }: Source, options: ConversionOptions): Reading {
  const others = [...options.formats.filter((format) => format !== "markdown"), ...(options.chunks ? ["chunks"] : [])];
  const warnings = unusedSelectors(options);
  if (others.length > 0) warnings.push(`The PDF was not parsed, so these were not made: ${others.join(", ")}.`);
  const markdown = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString("base64");
  return { content: { markdown }, metadata: {}, quality: "ok", warnings, discovered: [] };
}

function withRating(reading: Omit<Reading, "quality">, { quality, warning, check }: QualityRating): Reading {
  return { ...reading, quality, check, warnings: warning ? [warning, ...reading.warnings] : reading.warnings };
}
