import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const ORIGIN = "http://manual.test";
const LINK = /<a\s[^>]*?\bhref=(?:"([^"]*)"|'([^']*)')/g;

/** One name for a page, whether it is linked as a folder or as its index.html. */
export const pageName = (path: string): string => path.replace(/\/$/, "/index.html");

/**
 * Follows links through a folder from its index.html. It shares no code with Longline, so it can be its judge.
 * `others` are linked too, but are missing or are not HTML.
 */
export function walkLinks(folder: string): { pages: Set<string>; others: Set<string> } {
  const linked = new Set(["/index.html"]);
  const pages = new Set<string>();
  for (const name of linked) {
    if (!name.endsWith(".html") || !existsSync(join(folder, name))) continue;
    pages.add(name);
    for (const [, doubleQuoted, singleQuoted] of readFileSync(join(folder, name), "utf8").matchAll(LINK)) {
      const url = URL.parse(doubleQuoted ?? singleQuoted ?? "", ORIGIN + name);
      if (url?.origin === ORIGIN) linked.add(pageName(url.pathname));
    }
  }
  return { pages, others: linked.difference(pages) };
}
