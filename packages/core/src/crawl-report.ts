import type { Failure } from "./errors.ts";
import type { Quality } from "./outcome.ts";
import type { SkipReason } from "./skip.ts";

/** How a page answered, as far as that explains its crawl. */
export interface PageAnswer {
  statusCode: number;
  quality: Quality;
  /** It is not HTML. */
  isFile: boolean;
}

/** What a crawl or a map notes on its way, to explain itself. Its size does not grow with the site. */
export interface CrawlReport {
  /** Distinct URLs, by `kindOfSkip`. */
  skips: Record<string, number>;
  /** The reasons that have reached `MOST_SKIPS_COUNTED`. */
  full?: SkipReason[];
  start?: Partial<PageAnswer> & { failure?: Failure | undefined; hasResult: boolean };
  /** The pages that were a login wall, a consent wall or an app shell on their first run. */
  walls?: number;
  /** The sitemaps that should have been readable, and what was wrong with the first. */
  badSitemaps?: { count: number; url: string; why: string };
  /** It filled its limit before it had read all its sitemaps. */
  hasUnreadSitemaps?: true;
  /** A sitemap has kept it waiting, or had to be tried again. */
  hasSlowSitemap?: true;
  /** A map's pages have no results to count. `unopened` are those that it only listed, at its greatest depth. */
  map?: { visited: number; unreadable: number; unopened: number };
  /** The rest is noted when the job completes. A retry drops it. */
  end?: {
    /** Links that were waiting for room under the limit. */
    held: number;
    /** For a crawl that found little: a start URL that covers its site's other links, and where most outside links go. */
    widerStart?: string | undefined;
    linkedSite?: string | undefined;
  };
}
