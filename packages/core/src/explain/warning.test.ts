import { describe, expect, it } from "vitest";
import type { CrawlReport } from "../crawl-report.ts";
import type { Job } from "../job.ts";
import { type CrawlOptions, DEFAULT_CRAWL_OPTIONS, DEFAULT_SCRAPE_OPTIONS } from "../options.ts";
import { skippedOf } from "./counts.ts";
import { crawlWarningOf, overviewExplanationOf } from "./warning.ts";

const START = "https://shop.test/";
const GOOD_START = { statusCode: 200, quality: "ok", isFile: false, hasResult: true } as const;

function crawlOf(
  pages: number,
  report: Partial<CrawlReport>,
  options: Partial<CrawlOptions> = {},
  more: Partial<Job> = {},
) {
  const spec = { url: START, scrape: DEFAULT_SCRAPE_OPTIONS, crawl: { ...DEFAULT_CRAWL_OPTIONS, ...options } };
  const counts = { documents: pages, knownPages: pages, errors: 0, outcomes: { ok: pages } };
  const whole = { skips: {}, start: GOOD_START, end: { held: 0 }, ...report };
  return {
    kind: "crawl",
    dialect: "firecrawl-v2",
    status: "completed",
    landedUrl: START,
    spec,
    ...counts,
    report: whole,
    ...more,
  } as Job;
}

const startingWith = (start: Partial<NonNullable<CrawlReport["start"]>>, pages = 1) =>
  crawlOf(pages, { start: { ...GOOD_START, ...start } });
const atLimit = (options: Partial<CrawlOptions>) => crawlOf(5, { end: { held: 3 } }, { limit: 5, ...options });

describe("a crawl's warning", () => {
  it.each<[string, Job, RegExp]>([
    [
      "subdomains",
      crawlOf(1, { skips: { "scope.subdomain": 4, "scope.site": 2 } }),
      /subdomains\. Set allowSubdomains to follow them\.$/,
    ],
    ["a limit that credits lowered", atLimit({ limitLoweredBy: "credits" }), /left out 3 URLs\. Its limit .* credits/],
    ["a limit that policy lowered", atLimit({ limitLoweredBy: "policy" }), /Its limit .* policy/],
    [
      "a depth that policy lowered",
      crawlOf(5, { skips: { "depth.hops": 1 } }, { maxHops: 2, isDepthLowered: true }),
      /policy/,
    ],
    ["a full frontier", crawlOf(5, { skips: { "limit.frontier": 9 } }), /more links than its limit .* Raise limit/],
    ["credits that ran out in a retry", atLimit({ limit: 9 }), /ran out of credits/],
    ["traps", crawlOf(40, { skips: { "trap.endless": 7, "trap.action": 2 } }), /7 URLs .* trap.* avoidTraps to false/],
    ["nofollow", crawlOf(1, { skips: { "robots.nofollow": 3 } }), /nofollow.* obeyRobotsTags/],
    [
      "ignored queries",
      crawlOf(1, { skips: { duplicate: 9 } }, { ignoreQueryParameters: true }),
      /ignoreQueryParameters/,
    ],
    [
      "a blocked start page",
      startingWith({ statusCode: 403, quality: "blocked" }),
      /blocked .*403.* scrapeOptions\.proxy/,
    ],
    ["a start page with a server's error", startingWith({ statusCode: 503, quality: "httpError" }, 30), /answered 503/],
    ["a login wall", startingWith({ quality: "loginWall" }), /login wall.* scrapeOptions\.headers/],
    ["an empty sitemap as its start", crawlOf(0, { start: { hasResult: false } }), /lists no page/],
    ["a consent wall", startingWith({ quality: "consentWall" }), /consent wall/],
    ["a start page that says it is not found", startingWith({ quality: "soft404" }), /not found/],
    [
      "a start page that leads elsewhere on its site",
      crawlOf(1, {}, {}, { landedUrl: "https://shop.test:8443/x" }),
      /redirected to/,
    ],
    ["blocked pages", crawlOf(9, {}, {}, { outcomes: { ok: 1, blocked: 8 } }), /^8 of the 9 pages were blocked/],
    ["walls", crawlOf(9, { walls: 8 }, {}, { outcomes: { ok: 1, lowQuality: 8 } }), /^8 of the 9 pages were a wall/],
  ])("names %s", (_name, job, expected) => {
    expect(crawlWarningOf(job)).toMatch(expected);
  });

  it.each<[string, Job]>([
    ["links that would sign out", crawlOf(9, { skips: { "trap.action": 2 } })],
    ["short pages", crawlOf(9, {}, {}, { outcomes: { lowQuality: 9 } })],
    ["a login form on the start page of a large crawl", startingWith({ quality: "loginWall" }, 30)],
    ["a site that has moved", crawlOf(30, {}, {}, { landedUrl: "https://store.test/" })],
    ["one page of a limit of one", crawlOf(1, { skips: { "scope.site": 5 } }, { limit: 1 })],
    ["a crawl that still runs", { ...atLimit({}), status: "running" }],
    ["one page that an earlier release crawled", crawlOf(1, {}, {}, { report: null })],
  ])("is absent for %s", (_name, job) => {
    expect(crawlWarningOf(job)).toBeUndefined();
  });

  it("names no option that the caller's route lacks", () => {
    const job = crawlOf(1, { skips: { "scope.subdomain": 4 } });

    expect(crawlWarningOf({ ...job, dialect: "reader" })).toMatch(/on subdomains\.$/);
    expect(crawlWarningOf(job, "extract")).toContain("includeSubdomains");
  });

  it("stays out of a team's lists if the job retains nothing", () => {
    const job = atLimit({});
    job.spec.scrape = { ...job.spec.scrape, zeroDataRetention: true };

    expect(overviewExplanationOf(job)).toEqual({ skipped: expect.objectContaining({ limit: 3 }) });
  });
});

describe("a crawl's count of URLs over its limit", () => {
  it("is a floor if sitemaps were left unread", () => {
    expect(skippedOf(crawlOf(5, { end: { held: 3 }, hasUnreadSitemaps: true })).skippedAtLeast).toEqual(["limit"]);
  });

  it("is worked out for a crawl that an earlier release ended", () => {
    expect(skippedOf(crawlOf(5, {}, { limit: 5 }, { report: null, knownPages: 12 })).skipped?.limit).toBe(7);
  });
});
