import type { Command, Invocation } from "./command.ts";
import { wholeNumber } from "./values.ts";

// How far `crawl` and `map` go. A crawl's warning may advise any of these.

export const SCOPE_OPTIONS: Command["options"] = {
  depth: ["N", "Follow at most N links from the start page"],
};

export const MAP_SCOPE_FLAGS = {
  "entire-domain": "Follow links anywhere on the site, not only under the URL's path",
  "external-links": "Also take the pages of other sites that it links to",
  "ignore-robots-txt": "Take pages that robots.txt forbids",
  "show-skipped": "At the end, list examples of the URLs that were left out",
};

/** A map follows links to subdomains without being asked. */
export const SCOPE_FLAGS = { subdomains: "Follow links to the site's subdomains", ...MAP_SCOPE_FLAGS };

export const scopeOf = ({ options, flags }: Pick<Invocation, "options" | "flags">) => ({
  ...(options.depth !== undefined && { maxDiscoveryDepth: wholeNumber("--depth", options.depth) }),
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
  "avoidTraps to false": "--follow-traps",
  "foldDuplicates to false": "--keep-duplicates",
};

/** Adds the command's flag to each of the API's options that a warning advises to set. */
export const withFlags = (warning: string): string =>
  warning.replace(/(?<=\b(?:[Ss]et|Raise) )\w+(?: to false)?/g, (option) =>
    Object.hasOwn(FLAG_OF, option) ? `${option} (${FLAG_OF[option]})` : option,
  );
