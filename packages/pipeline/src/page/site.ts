import {
  type CrawlOptions,
  createScope,
  domainOf,
  isActionUrl,
  isAssetUrl,
  loginOf,
  mayBePage,
  normaliseUrl,
  parseTargetUrl,
  type Scope,
  type Skip,
  withoutLogin,
  withoutSessionInPath,
} from "@longline/core";
import { hashKey, type LeasedPage, type PageAddress, type StoredJob } from "@longline/store";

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

export const ACTS: Skip = {
  reason: "trap",
  rule: "action",
  detail: "Following it would sign out, fill a basket or the like.",
};

const NO_SECRET = /^(user-agent|accept(-\w+)?|referer)$/i;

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

/** What judges a page's redirects. One that the start URL lists, or that is off the start path, may move anywhere. */
export function reachOf(site: Site, page: Pick<LeasedPage, "url" | "depth" | "linkedFrom">): Site {
  const isListedByStart = page.depth === 0 && page.linkedFrom === withoutLogin(site.landedUrl.href);
  return isListedByStart || site.whyNot(new URL(page.url))?.rule === "path" ? site.whole : site;
}

function createSite(job: StoredJob, crawl: CrawlOptions, requestedUrl: URL, landedUrl: URL): Site {
  // The start path must not hold one session's id.
  const plain = crawl.foldDuplicates ? withoutSessionInPath : (url: URL) => url;
  const scope = createScope({ requestedUrl: plain(requestedUrl), landedUrl: plain(landedUrl), options: crawl });
  const { url: start, scrape } = job.spec;
  const isSignedIn = Boolean(loginOf(start ?? "")) || Object.keys(scrape.headers).some((name) => !NO_SECRET.test(name));
  let whole: Site | undefined;

  function whyNot(given: URL): Skip | undefined {
    const url = plain(given);
    const skip = scope.whyOutside(url) ?? (isAssetUrl(url) && !mayBePage(url) ? NOT_TEXT : undefined);
    return skip ?? (crawl.avoidActionLinks && isActionUrl(url, isSignedIn) ? ACTS : undefined);
  }

  const site: Site = {
    job,
    crawl,
    landedUrl,
    judge: (url) => scope.judge(plain(url)),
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
