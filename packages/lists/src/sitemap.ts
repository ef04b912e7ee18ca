import { Parser } from "htmlparser2";
import { tidy } from "./cell.ts";
import { errorAt, ListError, quoted } from "./messages.ts";
import type { Context, Entry, TextReader } from "./types.ts";

const MOST_LEVELS = 64;

/** Unlike a crawl, which takes what it can from a site's sitemap, this accounts for every entry and its line. */
export function readSitemap({ emit, maxRowChars }: Context): TextReader {
  const path: string[] = [];
  let prefix: string | undefined;
  let location: Entry | undefined;
  let hasLocation = false;
  let line = 1;
  let chars = 0;
  let lastTagEnd = 0;
  /** An element that closes where it opened is an empty one, as `<x/>` is. */
  let openedAt = -1;
  let hasEnded = false;

  const parser: Parser = new Parser(
    {
      onopentag(name) {
        openedAt = parser.endIndex;
        if (!location) lastTagEnd = parser.endIndex;
        if (path.push(name) > MOST_LEVELS)
          throw errorAt(line, `The XML is nested more than ${MOST_LEVELS} levels deep.`);
        if (path.length === 1) prefix = prefixOfRoot(name);
        if (path.length === 2) hasLocation = false;
        // An image's or a video's <loc> is deeper, or has another prefix.
        if (path.length === 3 && name === `${prefix}loc`) location = { line, text: "" };
      },
      ontext(piece) {
        if (location && path.length === 3) location.text += piece;
      },
      onclosetag(name, isImplied) {
        if (isImplied && (hasEnded || openedAt !== parser.endIndex)) {
          throw errorAt(line, `<${quoted(name).slice(1, -1)}> is never closed. The sitemap is cut short or damaged.`);
        }
        if (location && path.length === 3) {
          emit({ line: location.line, text: tidy(location.text) });
          [location, hasLocation] = [undefined, true];
        }
        if (path.length === 2 && name === `${prefix}url` && !hasLocation) emit({ line, text: "" });
        path.pop();
      },
    },
    { xmlMode: true, lowerCaseTags: true },
  );

  return {
    write(text) {
      // A line at a time, so that each tag is known by its line.
      for (const piece of text.split(/(?<=\n)/)) {
        parser.write(piece);
        chars += piece.length;
        if (chars - lastTagEnd > maxRowChars) {
          throw errorAt(line, `An element of the sitemap has more than ${maxRowChars} characters.`);
        }
        if (piece.endsWith("\n")) line++;
      }
    },
    end() {
      hasEnded = true;
      parser.end();
    },
  };
}

function prefixOfRoot(name: string): string {
  if (/(^|:)urlset$/.test(name)) return name.slice(0, -"urlset".length);
  if (/(^|:)sitemapindex$/.test(name)) {
    const advice = 'Give one of the sitemaps that it names, or run "longline map SITE | longline batch -".';
    throw new ListError(`The list is a sitemap index, which names no pages. ${advice}`);
  }
  throw new ListError(`The list begins with <${quoted(name).slice(1, -1)}>, and a sitemap begins with <urlset>.`);
}
