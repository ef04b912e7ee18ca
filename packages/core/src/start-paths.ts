import { domainOf, extensionOf, pathSegmentsOf } from "./url.ts";

// Extensions are listed, not guessed from the dot, because `3.11`, `v1.x` and `next.js` are folders.
const FILE_EXTENSION =
  /^([sx]?html?|php\d?|aspx?|ashx|jspx?|cfm|cgi|pl|do|action|mdx?|rst|txt|xml|gz|rss|atom|rdf|json|pdf|docx?)$/;
const LANGUAGE = /^[a-z]{2}([-_][a-z\d]{2,4})?$/i;
/** As in `/us/en/docs` and `/hc/en-us/docs`. */
const LONGEST_PREFIX = 2;

export const isUnder = (segments: string[], start: string[]) =>
  start.every((segment, index) => segments[index] === segment);

/** The folder that a start URL stands for, as segments. */
export function startPathOf(url: URL): string[] {
  const segments = pathSegmentsOf(url);
  return FILE_EXTENSION.test(extensionOf(url)) ? segments.slice(0, -1) : segments;
}

/** The paths that a crawl covers on the host where its start URL's redirects ended. The first is the main one. */
export function landedPathsOf(requestedUrl: URL, landedUrl: URL): [string[], ...string[][]] {
  const asked = startPathOf(requestedUrl);
  const landed = pathSegmentsOf(landedUrl);
  // `/docs` redirecting to `/docs/en/latest/` still means all of `/docs`, and to `/en/docs/intro` all of `/en/docs`.
  if (isUnder(landed, asked)) return [asked];
  for (let prefix = 1; prefix <= LONGEST_PREFIX; prefix++) {
    if (isUnder(landed.slice(prefix), asked)) return [landed.slice(0, prefix + asked.length), asked];
  }

  // On an unrelated site the asked path is another's: `/docs` may lead to one project on a host of many.
  const isRelated =
    domainOf(requestedUrl) === domainOf(landedUrl) || landed.some((segment) => segment.includes(asked.at(-1) ?? ""));
  if (!isRelated) return [startPathOf(landedUrl)];
  const [first = ""] = landed;
  const translated = LANGUAGE.test(first) ? [[first, ...asked.slice(LANGUAGE.test(asked[0] ?? "") ? 1 : 0)]] : [];
  return [startPathOf(landedUrl), asked, ...translated];
}

const ORIGIN = /^\^?https?\??:\/\/[^/]+/;
const ANCHORED = /^\^\/([^\\^$.*+?()[\]{}|]*)(?:\((?:\?:)?([^\\^$.*+?()[\]{}]+)\)(?![?*{]))?/;

/**
 * How the paths begin that an including pattern names from the root: `/manual/` for `^/manual/.*`. None if it could match
 * anywhere, as `/manual/` and `^/.*\.pdf$` do.
 */
function sectionsNamedBy(pattern: string): string[] {
  const fromRoot = /^\/[^\\^$+?()[\]{}|]*\*\*/.test(pattern) ? `^${pattern}` : pattern;
  const [, start = "", choices = ""] = ANCHORED.exec(fromRoot.replaceAll("\\/", "/").replace(ORIGIN, "^")) ?? [];
  return choices.split("|").flatMap((choice) => (start + choice ? `/${start}${choice}` : []));
}

/** The sections that patterns name beside the start paths. One that holds a start path is there to narrow the crawl. */
export function sectionsBeside(starts: string[][], patterns: string[]): string[] {
  const folders = starts.map((segments) => `/${segments.join("/")}/`);
  return patterns
    .flatMap(sectionsNamedBy)
    .filter((section) => !folders.some((folder) => folder.startsWith(section)))
    .map((section) => section.replace(/\/$/, ""));
}

const PAGE_WORD = "page|paged|pagenum|pg|p|seite|pagina|strona|sida|side";
const NAMED_NUMBER = new RegExp(`[/_,-](?:${PAGE_WORD})[/_:=-]?\\d+$`, "i");
const ANY_NUMBER = /[/_,-]?\d+$/;
const FIRST_NUMBER = /[/_,-][01]$/;

const stemOf = (url: URL) => url.pathname.replace(/(\/index)?\.[a-z]+$|\/+$/i, "");

/**
 * Whether `next` is plainly a further page of the listing at `start`: `/news-2` of `/news`, or `/news/page/4` of
 * `/news/page/3`. `/issues/18` is no page of `/issues/17`.
 */
export function isPageOfListing(next: URL, start: URL): boolean {
  const [from, to] = [stemOf(start), stemOf(next)];
  const listing = from.replace(NAMED_NUMBER.test(from) ? NAMED_NUMBER : FIRST_NUMBER, "");
  if (to === listing) return next.search !== "";
  return [NAMED_NUMBER, ANY_NUMBER].some((number) => to.replace(number, "") === listing);
}
