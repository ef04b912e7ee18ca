import {
  type CrawlOptions,
  createScope,
  domainOf,
  isAssetUrl,
  mayBePage,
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
  /** The same without the start path. It judges the pages that the start URL lists, and a listing's next pages. */
  readonly whole: Site;
}

export const NOT_TEXT: Skip = { reason: "fileType", detail: "Its extension names a file with no text to read." };

const sites = new WeakMap<StoredJob, Site>();

/** Null for a scrape or a batch. */
export function siteOf(job: StoredJob, landedAt: string): Site | null {
  const { crawl, url: requested } = job.spec;
  if (!crawl || !requested) return null;
  const cached = sites.get(job);
  if (cached?.landedUrl.href === landedAt) return cached;

  const site = createSite(job, crawl, parseTargetUrl(requested), new URL(landedAt));
  sites.set(job, site);
  return site;
}

/** What judges a page's redirects. One that was let in from beside the start path may move anywhere on the site. */
export const reachOf = (site: Site, page: Pick<PageAddress, "url">): Site =>
  site.whyNot(new URL(page.url))?.rule === "path" ? site.whole : site;

function createSite(job: StoredJob, crawl: CrawlOptions, requestedUrl: URL, landedUrl: URL): Site {
  const scope = createScope({ requestedUrl, landedUrl, options: crawl });
  let whole: Site | undefined;
  const whyNot = (url: URL) => scope.whyOutside(url) ?? (isAssetUrl(url) && !mayBePage(url) ? NOT_TEXT : undefined);
  const site: Site = {
    job,
    crawl,
    landedUrl,
    judge: (url) => scope.judge(url),
    whyNot,
    wants: (url) => !whyNot(url),
    addressOf: (url) => ({ key: hashKey(normaliseUrl(url, crawl)), url: url.href, domain: domainOf(url) }),
    get whole() {
      whole ??= crawl.entireDomain ? site : createSite(job, { ...crawl, entireDomain: true }, requestedUrl, landedUrl);
      return whole;
    },
  };
  return site;
}
