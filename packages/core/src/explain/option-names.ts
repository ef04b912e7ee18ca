import type { Job } from "../job.ts";

/** What a job's caller would write to change its crawl. An option that the caller's route lacks is left out. */
export interface OptionNames {
  limit: string;
  hops?: string;
  pathDepth?: string;
  entireDomain?: string;
  subdomains?: string;
  externalLinks?: string;
  includePaths?: string;
  excludePaths?: string;
  ignoreRobotsTxt?: string;
  ignoreQuery?: string;
  sitemap?: string;
  copies?: string;
  traps?: string;
  actionLinks?: string;
  robotsTags?: string;
  renderJs?: string;
  proxy?: string;
  headers?: string;
}

const IN_EVERY_DIALECT = {
  traps: "avoidTraps",
  actionLinks: "avoidActionLinks",
  copies: "foldDuplicates",
  robotsTags: "obeyRobotsTags",
};

const V2: OptionNames = {
  ...IN_EVERY_DIALECT,
  limit: "limit",
  hops: "maxDiscoveryDepth",
  pathDepth: "maxDepth",
  entireDomain: "crawlEntireDomain",
  subdomains: "allowSubdomains",
  externalLinks: "allowExternalLinks",
  includePaths: "includePaths",
  excludePaths: "excludePaths",
  ignoreRobotsTxt: "ignoreRobotsTxt",
  ignoreQuery: "ignoreQueryParameters",
  sitemap: "sitemap",
  renderJs: "scrapeOptions.renderJs",
  proxy: "scrapeOptions.proxy",
  headers: "scrapeOptions.headers",
};

const V1: OptionNames = { ...V2, entireDomain: "allowBackwardLinks (or crawlEntireDomain)", sitemap: "sitemapOnly" };
const AT_TOP_LEVEL = { renderJs: "renderJs", proxy: "proxy", headers: "headers" };

const CRAWL: Record<Job["dialect"], OptionNames> = {
  "firecrawl-v2": V2,
  "firecrawl-v1": V1,
  fastcrw: { ...V2, ...AT_TOP_LEVEL, limit: "maxPages", hops: "maxDepth" },
  reader: { ...IN_EVERY_DIALECT, limit: "maxPages", hops: "maxDepth", proxy: "proxyMode" },
};

const { limit, externalLinks, renderJs, proxy, headers } = V2;
const EXTRACT = { limit, subdomains: "includeSubdomains", externalLinks, renderJs, proxy, headers } as OptionNames;

/** `partOf` is the kind of the job that has started the crawl, if one has. */
export function optionNamesOf({ kind, dialect }: Pick<Job, "kind" | "dialect">, partOf?: Job["kind"]): OptionNames {
  if (partOf === "extract") return EXTRACT;
  if (kind !== "map") return CRAWL[dialect];
  const { renderJs: _noBrowser, ...names } = { ...CRAWL[dialect], ...AT_TOP_LEVEL };
  return { ...names, subdomains: "includeSubdomains" };
}

/** A sentence of advice, or none if the caller's route has no such option. */
export const advice = (name: string | undefined, sentence: (name: string) => string): string =>
  name === undefined ? "" : ` ${sentence(name)}`;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
