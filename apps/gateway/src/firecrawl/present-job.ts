import {
  firecrawlCodeOf,
  hasEnded,
  type Job,
  type JobStatus,
  jobFactsOf,
  metadataWithoutDocument,
  type PageFailure,
  withoutLogin,
} from "@longline/core";

const STATUSES: Record<JobStatus, string> = {
  queued: "scraping",
  running: "scraping",
  completed: "completed",
  failed: "failed",
  cancelled: "cancelled",
};

/** Pages that gave no document leave `total`, so a job that has ended has `completed` equal to it. */
export function presentProgress(job: Job) {
  return {
    status: STATUSES[job.status],
    total: job.documents + (hasEnded(job) ? 0 : job.openPages + job.openCopies),
    completed: job.documents,
    creditsUsed: job.creditsUsed,
    ...(job.failure && { error: job.failure.message, code: firecrawlCodeOf(job.failure.code) }),
    ...jobFactsOf(job),
  };
}

export function presentFailure({ id, at, url, code, message, label, provenance }: PageFailure) {
  const metadata = metadataWithoutDocument({ url, label, provenance, outcome: "failed", failure: null });
  return {
    id,
    timestamp: at.toISOString(),
    url: withoutLogin(url),
    code: firecrawlCodeOf(code),
    error: message,
    outcome: "failed",
    ...label,
    ...provenance,
    metadata,
  };
}

/** Options are picked one by one, so that headers and actions, which carry tokens and passwords, are never shown. */
export function presentActiveCrawl({ id, teamId, createdAt, spec: { url, scrape, crawl, maxConcurrency } }: Job) {
  const options = crawl && {
    limit: crawl.limit,
    includePaths: crawl.includePaths,
    excludePaths: crawl.excludePaths,
    regexOnFullURL: crawl.regexOnFullUrl,
    maxDiscoveryDepth: crawl.maxHops ?? undefined,
    maxDepth: crawl.maxPathDepth ?? undefined,
    crawlEntireDomain: crawl.entireDomain,
    allowSubdomains: crawl.allowSubdomains,
    allowExternalLinks: crawl.allowExternalLinks,
    ignoreQueryParameters: crawl.ignoreQueryParameters,
    deduplicateSimilarURLs: crawl.deduplicateSimilarUrls,
    sitemap: crawl.sitemap,
    ignoreRobotsTxt: crawl.ignoreRobotsTxt,
    robotsUserAgent: crawl.robotsUserAgent ?? undefined,
    foldDuplicates: crawl.foldDuplicates,
    avoidTraps: crawl.avoidTraps,
    avoidActionLinks: crawl.avoidActionLinks,
    obeyRobotsTags: crawl.obeyRobotsTags,
    delay: crawl.delayMs / 1_000,
    maxConcurrency: maxConcurrency ?? undefined,
    scrapeOptions: {
      formats: scrape.screenshot ? [...scrape.formats, "screenshot"] : scrape.formats,
      onlyMainContent: scrape.onlyMainContent,
      includeTags: scrape.includeTags,
      excludeTags: scrape.excludeTags,
      removeBase64Images: scrape.removeBase64Images,
      cssSelector: scrape.cssSelector,
      xpath: scrape.xpath,
      timeout: scrape.timeoutMs,
      skipTlsVerification: scrape.skipTlsVerification,
      waitFor: scrape.waitForMs,
      mobile: scrape.mobile,
      proxy: scrape.proxy,
    },
  };
  return { id, teamId, url: url && withoutLogin(url), created_at: createdAt.toISOString(), options };
}
