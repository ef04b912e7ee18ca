import { Parser } from "htmlparser2";
import { usageError } from "../errors.ts";
import { tidy } from "./cell.ts";
import { type Entry, errorAt, lineBreaksIn, type Reading } from "./list.ts";

/** Unlike a crawl, which takes what it can from a site's sitemap, this accounts for every entry and its line. */
export function readSitemap(text: string): Reading {
  const entries: Entry[] = [];
  const path: string[] = [];
  let prefix: string | undefined;
  let entriesBefore = 0;
  const read = { chars: 0, line: 1 };
  function lineNow(): number {
    read.line += lineBreaksIn(text.slice(read.chars, parser.startIndex));
    read.chars = Math.max(read.chars, parser.startIndex);
    return read.line;
  }
  // An image's or a video's <loc> is deeper, or has another prefix.
  const inLocation = () => path.length === 3 && path[2] === `${prefix}loc`;

  const parser: Parser = new Parser(
    {
      onopentag(name) {
        path.push(name);
        if (path.length === 1) prefix = prefixOfRoot(name);
        if (path.length === 2) entriesBefore = entries.length;
        if (inLocation()) entries.push({ line: lineNow(), text: "" });
      },
      ontext(piece) {
        const entry = entries.at(-1);
        if (entry && inLocation()) entry.text += piece;
      },
      onclosetag(name, isImplied) {
        if (isImplied && text.slice(parser.endIndex - 1, parser.endIndex + 1) !== "/>") {
          throw errorAt(lineNow(), `<${name}> is never closed. The sitemap is cut short or damaged.`);
        }
        if (path.length === 2 && name === `${prefix}url` && entries.length === entriesBefore) {
          entries.push({ line: lineNow(), text: "" });
        }
        path.pop();
      },
    },
    { xmlMode: true, lowerCaseTags: true },
  );
  parser.end(text);
  return { entries: entries.map(({ line, text: location }) => ({ line, text: tidy(location) })), notes: [] };
}

function prefixOfRoot(name: string): string {
  if (/(^|:)urlset$/.test(name)) return name.slice(0, -"urlset".length);
  if (/(^|:)sitemapindex$/.test(name)) {
    const advice = 'Give one of the sitemaps that it names, or run "longline map SITE | longline batch -".';
    throw usageError(`The list is a sitemap index, which names no pages. ${advice}`);
  }
  throw usageError(`The list begins with <${name}>, and a sitemap begins with <urlset>.`);
}
