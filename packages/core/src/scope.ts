import type { ScopeOptions } from "./options.ts";
import { compilePathPattern } from "./path-patterns.ts";
import { extensionOf, isIndexFile, pathSegmentsOf, siteHostOf } from "./url.ts";

/** `external` is a page of another site that the crawl's options allow. */
type ScopeMatch = "inside" | "external" | "outside";

export interface Scope {
  judge(url: URL): ScopeMatch;
}

interface ScopeInput {
  requestedUrl: URL;
  /** Where the start URL's redirects ended. */
  landedUrl: URL;
  options: ScopeOptions;
}

// Extensions are listed, not guessed from the dot, because `3.11`, `v1.x` and `next.js` are folders.
const FILE_EXTENSION = /^([sx]?html?|php\d?|aspx?|jspx?|cfm|cgi|pl|do|action|mdx?|rst|txt|xml|rss|json|pdf|docx?)$/;

/** Decides which URLs belong to a crawl. Throws `invalid_request` for a bad path pattern. */
export function createScope({ requestedUrl, landedUrl, options }: ScopeInput): Scope {
  const passesPatterns = createPatternFilter(options);
  const requestedPath = startPathOf(requestedUrl);
  // `/docs` redirecting to `/docs/en/latest/` still means all of `/docs`.
  const startPath = isUnder(pathSegmentsOf(landedUrl), requestedPath) ? requestedPath : startPathOf(landedUrl);

  /** The paths that the crawl starts from on this URL's site: none on a foreign one. */
  function startPathsFor(url: URL): string[][] {
    if (isSameSite(url, landedUrl)) return [startPath];
    if (isSameSite(url, requestedUrl)) return [startPath, requestedPath];
    const isSubdomain = isSubdomainOf(url, landedUrl) || isSubdomainOf(url, requestedUrl);
    return options.allowSubdomains && isSubdomain ? [[]] : [];
  }

  function isWithinReach(segments: string[], start: string[]): boolean {
    if (!options.entireDomain && !isUnder(segments, start)) return false;
    const depth = segments.length - start.length - (isIndexFile(segments.at(-1) ?? "") ? 1 : 0);
    return options.maxPathDepth === null || depth <= options.maxPathDepth;
  }

  return {
    judge(url) {
      const starts = startPathsFor(url);
      if (starts.length === 0) return options.allowExternalLinks && passesPatterns(url) ? "external" : "outside";
      const segments = pathSegmentsOf(url);
      return starts.some((start) => isWithinReach(segments, start)) && passesPatterns(url) ? "inside" : "outside";
    },
  };
}

const isSameSite = (url: URL, site: URL) => url.port === site.port && siteHostOf(url) === siteHostOf(site);
const isSubdomainOf = (url: URL, site: URL) =>
  url.port === site.port && siteHostOf(url).endsWith(`.${siteHostOf(site)}`);
const isUnder = (segments: string[], start: string[]) => start.every((segment, index) => segments[index] === segment);

function startPathOf(url: URL): string[] {
  const segments = pathSegmentsOf(url);
  return FILE_EXTENSION.test(extensionOf(url)) ? segments.slice(0, -1) : segments;
}

function createPatternFilter({ includePaths, excludePaths, regexOnFullUrl }: ScopeOptions): (url: URL) => boolean {
  const compile = (patterns: string[]) => patterns.filter((pattern) => pattern.trim()).map(compilePathPattern);
  const includes = compile(includePaths);
  const excludes = compile(excludePaths);
  if (includes.length + excludes.length === 0) return () => true;

  return (url) => {
    const spellings = spellingsOf(regexOnFullUrl ? url.href : url.pathname);
    const matches = (matcher: (text: string) => boolean) => spellings.some(matcher);
    return !excludes.some(matches) && (includes.length === 0 || includes.some(matches));
  };
}

/** People write patterns both ways: `/caf%C3%A9` and `/café`. */
function spellingsOf(text: string): string[] {
  if (!text.includes("%")) return [text];
  const escapes = /(?:%[\da-f]{2})+/gi;
  const upperCase = text.replace(escapes, (run) => run.toUpperCase());
  const decoded = text.replace(escapes, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
  return [...new Set([text, upperCase, decoded])];
}
