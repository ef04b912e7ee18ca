import { createHash } from "node:crypto";
import { unescape as decodeLeniently } from "node:querystring";

/** A letter takes up to four bytes, and file systems allow 255. */
const MAX_LETTERS = 56;

/**
 * Names a page's file: its host and path in words, for people, and a hash that keeps apart URLs which read alike.
 * The name is the same on every run, has no folder in it, and is allowed on any file system.
 */
export function fileNameFor(url: string): string {
  const readable = decodeLeniently(url.replace(/^\w+:\/\/([^/@]*@)?/, "")).replace(/\.html?$/i, "");
  const words = readable.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["page"];
  // The end of a long URL says more about the page than its start, which the whole site shares.
  const slug = [...words.join("-")].slice(-MAX_LETTERS).join("").replace(/^-/, "");
  return `${slug}-${createHash("sha256").update(url).digest("hex").slice(0, 12)}.md`;
}
