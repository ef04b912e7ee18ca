import { isGzip } from "../decompress.ts";
import { isHtmlPage } from "../html.ts";
import { isJsonFeed } from "./json-feed.ts";
import { decode } from "./sitemap.ts";

/** A file that is there to list pages. */
export type ListFormat = "sitemap" | "feed" | "llms.txt";

const SAMPLE_BYTES = 8_192;
const PLAINLY_HTML = /^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<(!doctype html|html)/i;
// A server may print warnings ahead of the XML.
const AHEAD_OF_ROOT = /^[\s\S]*?<\?xml\s[^>]*>|<\?[^>]*>|<!--[\s\S]*?-->|<!doctype[^>]*>/gi;
const ROOT = /^\s*<(?:[\w.-]{1,64}:)?(urlset|sitemapindex|rss|feed|rdf)[\s>]/i;
const LLMS_NAME = /\/llms[\w-]*\.txt$/i;

/** Goes by the first bytes, whatever the Content-Type. Any gzip file is taken for a sitemap. */
export function listFormatOf(bytes: Buffer, url: URL): ListFormat | undefined {
  if (PLAINLY_HTML.test(bytes.toString("latin1", 0, 256))) return undefined;
  if (isGzip(bytes)) return "sitemap";
  const start = decode(bytes.subarray(0, SAMPLE_BYTES));
  if (isHtmlPage(start)) return undefined;
  if (isJsonFeed(start)) return "feed";
  const root = ROOT.exec(start.replace(AHEAD_OF_ROOT, ""))?.[1]?.toLowerCase();
  if (root === "rdf") return start.includes("purl.org/rss/") ? "feed" : undefined;
  if (root) return root === "rss" || root === "feed" ? "feed" : "sitemap";

  const lines = start.split(/[\r\n]+/).filter((line) => line.trim());
  if (bytes.length > SAMPLE_BYTES) lines.pop();
  if (LLMS_NAME.test(url.pathname) || isIndexInMarkdown(lines)) return "llms.txt";
  const entries = lines.filter((line) => !line.startsWith("#"));
  return entries.length > 0 && entries.every((line) => /^https?:\/\/\S+$/i.test(line.trim())) ? "sitemap" : undefined;
}

/** A title, and then mostly list items that are links. */
function isIndexInMarkdown(lines: string[]): boolean {
  if (!lines[0]?.startsWith("# ")) return false;
  const body = lines.filter((line) => !/^[#>]/.test(line));
  const links = body.filter((line) => /^\s*[-*+] \[[^\]]+\]\([^#]/.test(line));
  return links.length > 0 && links.length * 2 >= body.length;
}
