import type { Content, ExtractOptions, PageMetadata } from "@longline/core";
import { parseContentType, recogniseContent } from "./content-kind.ts";
import { decode } from "./decode.ts";
import { baseUrlOf, discoverLinks, readLinks } from "./links.ts";
import { writeMarkdown } from "./markdown.ts";
import { readMetadata } from "./metadata.ts";
import { parseHtml } from "./parse.ts";
import { selectContent } from "./select-content.ts";
import { tidy } from "./tidy.ts";

export interface Source {
  bytes: Uint8Array;
  /** Where the bytes came from, after redirects. */
  url: string;
  /** The Content-Type header. */
  contentType?: string;
}

export interface ExtractionOptions extends ExtractOptions {
  /** Also list the links that a crawl can follow. */
  discover?: boolean;
}

export interface Extraction {
  /** Only the formats that were asked for. */
  content: Content;
  metadata: PageMetadata;
  warnings: string[];
  /** With `discover`, every distinct http(s) link of the whole page. */
  discovered: string[];
}

/** Turns a response body into content and metadata. Throws `unsupported_content` for a binary file. */
export async function extract(source: Source, options: ExtractionOptions): Promise<Extraction> {
  const declared = parseContentType(source.contentType);
  const kind = recogniseContent(source.bytes, declared);
  const text = decode(source.bytes, kind, declared.charset);
  return kind === "html" ? fromHtml(text, source.url, options) : fromText(text, options);
}

function fromHtml(rawHtml: string, url: string, options: ExtractionOptions): Extraction {
  const wanted = new Set(options.formats);
  const $ = parseHtml(rawHtml);
  const baseUrl = baseUrlOf($, url);
  const { metadata, warnings } = readMetadata($, baseUrl);
  const discovered = options.discover ? discoverLinks($, baseUrl) : [];

  const content: Content = {};
  if (wanted.has("rawHtml")) content.rawHtml = rawHtml;
  if (wanted.has("links")) content.links = readLinks($, baseUrl);
  // Last, because selecting changes the tree.
  if (wanted.has("markdown") || wanted.has("html")) {
    warnings.push(...selectContent($, options));
    tidy($, baseUrl, options);
    const html = $.html().trim();
    if (wanted.has("html")) content.html = html;
    if (wanted.has("markdown")) content.markdown = writeMarkdown(html);
  }
  return { content, metadata, warnings, discovered };
}

function fromText(text: string, { formats, includeTags, excludeTags }: ExtractOptions): Extraction {
  const content: Content = {};
  if (formats.includes("markdown")) content.markdown = text;
  if (formats.includes("rawHtml")) content.rawHtml = text;
  if (formats.includes("html")) content.html = text && `<pre>${escapeHtml(text)}</pre>`;
  if (formats.includes("links")) content.links = [];
  const hasSelectors = includeTags.length + excludeTags.length > 0;
  const warnings = hasSelectors ? ["The page is not HTML, so includeTags and excludeTags were not applied."] : [];
  return { content, metadata: {}, warnings, discovered: [] };
}

const escapeHtml = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
