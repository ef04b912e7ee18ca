import { chunkMarkdown } from "./chunks/index.ts";
import { contentHashOf } from "./content-hash.ts";
import { type ContentKind, type DeclaredType, parseContentType, recogniseContent } from "./content-kind.ts";
import type { Conversion, ConversionOptions, OnProgress, Source } from "./conversion.ts";
import { decode, wholeText } from "./decode.ts";
import { fromHtml } from "./from-html.ts";
import { fromText, unusedSelectors } from "./from-text.ts";
import { parseHtml } from "./html/parse.ts";
import { textOf } from "./html/tree.ts";
import { readMetadata } from "./metadata.ts";
import { judgePage, judgeText, type QualityRating } from "./quality/index.ts";
import { queryCharsetOf } from "./query-charset.ts";
import { narrowsPage } from "./select/narrow.ts";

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
  const reading = { content, metadata: {}, warnings: [...decoded.warnings, ...warnings], discovered: [] };
  return withRating(reading, judgeText(text, source.status ?? 200));
}

async function readPage(source: Source, declared: DeclaredType, options: ConversionOptions): Promise<Reading> {
  const { url, status = 200, headers } = source;
  const decoded = decode(source.bytes, "html", declared.charset);
  const showsMarkup = options.formats.some((format) => format === "html" || format === "attributes");
  const skim = !showsMarkup && !narrowsPage(options) && options.excludeTags.length === 0;
  const parse = () => parseHtml(decoded.body, { xhtml: declared.mediaType.endsWith("xml"), skim });
  const root = parse();
  const charset = queryCharsetOf(decoded.encoding);
  const { metadata, baseUrl, warnings } = readMetadata(root, url, charset);
  const judged = judgePage(root, { status, url, metadata, headers });
  const rating = source.wasRendered && judged.quality === "appShell" ? EMPTY_AFTER_RENDERING : judged;
  const page = { root, parseAgain: parse, url, baseUrl, charset, metadata };
  const made = await fromHtml(page, options, source.bytes.length);
  if (options.formats.includes("rawHtml")) made.content.rawHtml = wholeText(decoded);
  return withRating({ ...made, metadata, warnings: [...decoded.warnings, ...warnings, ...made.warnings] }, rating);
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

function withRating(reading: Omit<Reading, "quality">, { quality, warning }: QualityRating): Reading {
  return { ...reading, quality, warnings: warning ? [warning, ...reading.warnings] : reading.warnings };
}
