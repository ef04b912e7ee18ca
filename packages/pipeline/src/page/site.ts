import {
  type CrawlOptions,
  createScope,
  domainOf,
  isAssetUrl,
  normaliseUrl,
  parseTargetUrl,
  type Scope,
  type Skip,
} from "@longline/core";
import { hashKey, type PageAddress, type StoredJob } from "@longline/store";

/** The scope of a crawl or a map. It is known once the start page has answered. */
export interface Site {
  job: StoredJob;
  crawl: CrawlOptions;
  landedUrl: URL;
  judge: Scope["judge"];
  /** Why neither a link nor a redirect to `url` is followed. Undefined if they are. */
  whyNot(url: URL): Skip | undefined;
  wants(url: URL): boolean;
  addressOf(url: URL): PageAddress;
}

const NOT_TEXT: Skip = { reason: "fileType", detail: "Its extension names a file with no text to read." };

const sites = new WeakMap<StoredJob, Site>();

/** Null for a scrape or a batch. */
export function siteOf(job: StoredJob, landedAt: string): Site | null {
  const { crawl, url: requested } = job.spec;
  if (!crawl || !requested) return null;
  const cached = sites.get(job);
  if (cached?.landedUrl.href === landedAt) return cached;

  const landedUrl = new URL(landedAt);
  const scope = createScope({ requestedUrl: parseTargetUrl(requested), landedUrl, options: crawl });
  const whyNot = (url: URL) => scope.whyOutside(url) ?? (isAssetUrl(url) ? NOT_TEXT : undefined);
  const site: Site = {
    job,
    crawl,
    landedUrl,
    judge: (url) => scope.judge(url),
    whyNot,
    wants: (url) => !whyNot(url),
    addressOf: (url) => ({ key: hashKey(normaliseUrl(url, crawl)), url: url.href, domain: domainOf(url) }),
  };
  sites.set(job, site);
  return site;
}
