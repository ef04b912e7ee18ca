import type { Command, Invocation } from "./command.ts";
import { wholeNumber } from "./values.ts";

// How far `crawl` and `map` go. A crawl's warning may advise any of these.

export const SCOPE_OPTIONS: Command["options"] = {
  depth: ["N", "Follow at most N links from the start page"],
  include: ["PATTERN", "Take only paths that match this regular expression or glob. May be repeated", "repeats"],
  exclude: ["PATTERN", "Leave out paths that match. May be repeated", "repeats"],
};

const COMMON_FLAGS = {
  "entire-domain": "Follow links anywhere on the site, not only under the URL's path",
  "external-links": "Also take the pages of other sites that it links to",
  "ignore-robots-txt": "Take pages that robots.txt forbids",
  "show-skipped": "At the end, list examples of the URLs that were left out",
};

/** A map follows links to subdomains without being asked. */
export const SCOPE_FLAGS = { subdomains: "Follow links to the site's subdomains", ...COMMON_FLAGS };

/** A crawl tells URLs apart by their queries without being asked. */
export const MAP_SCOPE_FLAGS = { "keep-queries": "List URLs that differ only in their query", ...COMMON_FLAGS };

export const scopeOf = ({ options, flags }: Pick<Invocation, "options" | "flags">) => ({
  ...(options.depth !== undefined && { maxDiscoveryDepth: wholeNumber("--depth", options.depth) }),
  ...(options.include && { includePaths: options.include.split("\n") }),
  ...(options.exclude && { excludePaths: options.exclude.split("\n") }),
  ...(flags.has("keep-queries") && { ignoreQueryParameters: false }),
  ...(flags.has("entire-domain") && { crawlEntireDomain: true }),
  ...(flags.has("subdomains") && { allowSubdomains: true }),
  ...(flags.has("external-links") && { allowExternalLinks: true }),
  ...(flags.has("ignore-robots-txt") && { ignoreRobotsTxt: true }),
});

const FLAG_OF: Record<string, string> = {
  limit: "--limit",
  maxDiscoveryDepth: "--depth",
  crawlEntireDomain: "--entire-domain",
  allowSubdomains: "--subdomains",
  allowExternalLinks: "--external-links",
  ignoreRobotsTxt: "--ignore-robots-txt",
  includePaths: "--include",
  excludePaths: "--exclude",
  headers: "--header",
  proxy: "--proxy",
  "renderJs to true": "--render-js",
  "ignoreQueryParameters to false": "--keep-queries",
  "avoidActionLinks to false": "--follow-action-links",
  "avoidTraps to false": "--follow-traps",
  "foldDuplicates to false": "--keep-duplicates",
};

const NAMED_OPTION =
  /(?<=\b(?:[Ss]et|Raise|(?:pattern|cookie|it) in|[Aa]nother|or) )(?:scrapeOptions\.)?(\w+(?: to (?:true|false))?)/g;

/** Adds the command's flag to each of the API's options that a warning names. */
export const withFlags = (warning: string): string =>
  warning.replace(NAMED_OPTION, (whole, option: string) =>
    Object.hasOwn(FLAG_OF, option) ? `${whole} (${FLAG_OF[option]})` : whole,
  );
