import { isUtf8 } from "node:buffer";
import { setImmediate as nextTurn } from "node:timers/promises";
import { decompress, isGzip } from "../decompress.ts";
import { isHtmlPage } from "../html.ts";
import { isHttp } from "../urls.ts";
import { isJsonFeed, readJsonFeed } from "./json-feed.ts";
import { createXmlReader, type Found } from "./xml.ts";

/** The most URLs read from one file. The protocol allows 50,000. */
export const SITEMAP_MAX_URLS = 250_000;

const MAX_GZIP_LAYERS = 2;
const LIGHT_BYTES = 2 ** 20;
/** Characters read between two turns of the event loop. */
const SLICE_LENGTH = 64 * 1024;
const XML_ROOT = /<([\w.-]{1,64}:)?(urlset|sitemapindex|rss|feed|rdf)[\s>]/i;

/** Absolute http(s) URLs, each once, in the order listed. */
interface Sitemap {
  pages: string[];
  sitemaps: string[];
  /** The next page of a feed that has several. */
  next?: string | undefined;
}

// Files that may be large are parsed one at a time, because they all share the process's heap.
let lastHeavy: Promise<unknown> = Promise.resolve();

/** Reads the first `maxBytes`, counted after decompression. Never throws: broken input gives what could be read. */
export function parseSitemap(bytes: Buffer, base: URL, limits: { maxBytes: number }): Promise<Sitemap> {
  if (bytes.length <= LIGHT_BYTES && !isGzip(bytes)) return read(bytes, base, limits);
  const reading = lastHeavy.then(() => read(bytes, base, limits));
  lastHeavy = Promise.allSettled([reading]).then(() => {});
  return reading;
}

async function read(bytes: Buffer, base: URL, limits: { maxBytes: number }): Promise<Sitemap> {
  const { content, cut } = await unpack(bytes, limits.maxBytes);
  const text = decode(content);
  const urls = { pages: new Set<string>(), sitemaps: new Set<string>(), next: new Set<string>() };
  // Relative locations grow as they are resolved.
  let chars = 0;
  const found: Found = (kind, location) => {
    if (kind === "next" && urls.next.size > 0) return;
    if (urls.pages.size + urls.sitemaps.size >= SITEMAP_MAX_URLS || chars > limits.maxBytes) return;
    const written = location.trim();
    const url = written && URL.parse(written, base.href);
    if (!url || !isHttp(url) || urls[kind].has(url.href)) return;
    urls[kind].add(url.href);
    chars += url.href.length;
  };

  if (isHtmlPage(text)) return { pages: [], sitemaps: [] };
  if (isJsonFeed(text)) readJsonFeed(text, found);
  // Searched for, because a server may print warnings ahead of the XML.
  else if (XML_ROOT.test(text.slice(0, SLICE_LENGTH))) await readXml(text, found);
  else if (!/^\s*</.test(text)) await readLines(text, cut, found);
  return { pages: [...urls.pages], sitemaps: [...urls.sitemaps], next: [...urls.next][0] };
}

async function unpack(bytes: Buffer, maxBytes: number): Promise<{ content: Buffer; cut: boolean }> {
  let content = bytes;
  let cut = false;
  for (let layer = 0; layer < MAX_GZIP_LAYERS && isGzip(content); layer++) {
    const whole = await decompress("gzip", content, { maxBytes, partial: false });
    content = whole.bytes;
    cut ||= whole.overflowed || whole.error !== undefined;
  }
  // Input of exactly `maxBytes` has most likely been truncated by its download.
  return { content: content.subarray(0, maxBytes), cut: cut || content.length >= maxBytes };
}

export function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder("utf-16be").decode(bytes);
  const declared = /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(bytes.toString("latin1", 0, 200))?.[1];
  try {
    return new TextDecoder(declared && !isUtf8(bytes) ? declared : "utf-8").decode(bytes);
  } catch {
    // The declared encoding is unknown.
    return bytes.toString();
  }
}

async function readXml(text: string, found: Found): Promise<void> {
  const reader = createXmlReader(text, found);
  for (let start = 0; start < text.length; start += SLICE_LENGTH) {
    if (start > 0) await nextTurn();
    reader.write(text.slice(start, start + SLICE_LENGTH));
  }
}

async function readLines(text: string, cut: boolean, found: Found): Promise<void> {
  let pauseAt = SLICE_LENGTH;
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    if (cut && index + line.length === text.length) return;
    if (/^https?:\/\/\S+$/i.test(line.trim())) found("pages", line);
    if (index < pauseAt) continue;
    pauseAt = index + SLICE_LENGTH;
    await nextTurn();
  }
}
