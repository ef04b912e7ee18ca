import type { ScopeOptions } from "./options.ts";
import { compilePathPattern } from "./path-patterns.ts";
import type { Skip } from "./skip.ts";
import { isUnder, landedPathsOf, sectionsBeside, startPathOf } from "./start-paths.ts";
import { isIndexFile, pathSegmentsOf, siteHostOf } from "./url.ts";

/** `external` is a page of another site that the crawl's options allow. */
type ScopeMatch = "inside" | "external" | "outside";

export interface Scope {
  judge(url: URL): ScopeMatch;
  /** Undefined unless `judge` says `outside`. */
  whyOutside(url: URL): Skip | undefined;
}

interface ScopeInput {
  requestedUrl: URL;
  /** Where the start URL's redirects ended. */
  landedUrl: URL;
  options: ScopeOptions;
}

const ON_OTHER_SITE: Skip = { reason: "scope", rule: "site", detail: "It is on another site." };
const ON_SUBDOMAIN: Skip = { reason: "scope", rule: "subdomain", detail: "It is on a subdomain." };
const TOO_DEEP: Skip = { reason: "depth", rule: "pathDepth", detail: "Its path has too many segments." };
const NOT_INCLUDED: Skip = { reason: "pattern", rule: "include", detail: "It matches none of the including patterns." };

/** Decides which URLs belong to a crawl. Throws `invalid_request` for a bad path pattern. */
export function createScope({ requestedUrl, landedUrl, options }: ScopeInput): Scope {
  const whyFiltered = createPatternFilter(options);
  const requestedPath = startPathOf(requestedUrl);
  const landedPaths = landedPathsOf(requestedUrl, landedUrl);
  const [startPath] = landedPaths;
  const namedSections = sectionsBeside([...landedPaths, requestedPath], options.includePaths);
  const offPath: Skip = { reason: "scope", rule: "path", detail: `It is not under /${startPath.join("/")}.` };

  /** The paths that the crawl starts from on this URL's site: none on a foreign one. */
  function startPathsFor(url: URL): string[][] {
    if (isSameSite(url, landedUrl)) return landedPaths;
    if (isSameSite(url, requestedUrl)) return [startPath, requestedPath];
    const isSubdomain = isSubdomainOf(url, landedUrl) || isSubdomainOf(url, requestedUrl);
    return options.allowSubdomains && isSubdomain ? [[]] : [];
  }

  const isInNamedSection = ({ pathname }: URL) =>
    namedSections.some((section) => spellingsOf(pathname).some((path) => path.startsWith(section)));

  function whyOutOfReach(url: URL, segments: string[], start: string[]): Skip | undefined {
    if (!options.entireDomain && !isUnder(segments, start) && !isInNamedSection(url)) return offPath;
    const depth = segments.length - start.length - (isIndexFile(segments.at(-1) ?? "") ? 1 : 0);
    return options.maxPathDepth === null || depth <= options.maxPathDepth ? undefined : TOO_DEEP;
  }

  function whyOutside(url: URL, starts: string[][]): Skip | undefined {
    if (starts.length === 0) {
      if (options.allowExternalLinks) return whyFiltered(url);
      return isSubdomainOf(url, landedUrl) || isSubdomainOf(url, requestedUrl) ? ON_SUBDOMAIN : ON_OTHER_SITE;
    }
    // A crawl of a whole site need not look at the path.
    const takesAnyPath = options.maxPathDepth === null && (options.entireDomain || starts[0]?.length === 0);
    if (takesAnyPath) return whyFiltered(url);
    const segments = pathSegmentsOf(url);
    const objections = starts.map((start) => whyOutOfReach(url, segments, start));
    if (objections.every((each) => each === offPath)) return offPath;
    return whyFiltered(url) ?? (objections.includes(undefined) ? undefined : TOO_DEEP);
  }

  return {
    judge(url) {
      const starts = startPathsFor(url);
      return whyOutside(url, starts) ? "outside" : starts.length === 0 ? "external" : "inside";
    },
    whyOutside: (url) => whyOutside(url, startPathsFor(url)),
  };
}

const isSameSite = (url: URL, site: URL) =>
  url.host === site.host || (url.port === site.port && siteHostOf(url) === siteHostOf(site));
const isSubdomainOf = (url: URL, site: URL) =>
  url.port === site.port && siteHostOf(url).endsWith(`.${siteHostOf(site)}`);

function createPatternFilter({ includePaths, excludePaths, regexOnFullUrl }: ScopeOptions): Scope["whyOutside"] {
  const given = (patterns: string[]) => patterns.filter((pattern) => pattern.trim());
  const includes = given(includePaths).map(compilePathPattern);
  const excludes = given(excludePaths).map((pattern) => {
    const skip: Skip = { reason: "pattern", rule: "exclude", detail: `It matches the excluding pattern ${pattern}` };
    return { matcher: compilePathPattern(pattern), skip };
  });
  if (includes.length + excludes.length === 0) return () => undefined;

  return (url) => {
    const spellings = spellingsOf(regexOnFullUrl ? url.href : url.pathname);
    const matches = (matcher: (text: string) => boolean) => spellings.some(matcher);
    const excluded = excludes.find(({ matcher }) => matches(matcher));
    return excluded?.skip ?? (includes.length === 0 || includes.some(matches) ? undefined : NOT_INCLUDED);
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
