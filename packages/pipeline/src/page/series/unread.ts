import { type ErrorCode, parseTargetUrl } from "@longline/core";
import { packLinks, type SeriesName, type Sighting, unpackLinks, type VisitRecord } from "@longline/store";
import type { Discoverer } from "../discover.ts";
import { placeOfSitemap } from "../find-sitemaps.ts";
import { followsLinks } from "../follows-links.ts";
import { siteOf } from "../site.ts";
import type { Visit, VisitResult } from "../types.ts";
import type { Known, SeriesView } from "./look-up.ts";

// What a series makes of the pages and sitemaps that could not be read.

/** What a visit has found out for its series, and the links that a crawl goes on with. */
export interface Finding extends Pick<VisitRecord, "gap"> {
  sightings: Sighting[];
  links: string[];
}

interface Trouble {
  reason: string;
  /** Where its redirects ended, if they did. */
  url?: URL;
  isDelivered?: boolean;
}

/** With these, no page was missed: there is nothing to read, or it may not be read. */
const NOT_A_PAGE: string[] = ["unsupported_content", "robots_disallowed", "url_blocked"] satisfies ErrorCode[];

export function nameOf({ name, last }: Known): SeriesName {
  return last ? { urlKey: last.urlKey, key: last.key, url: last.url ?? name.url } : name;
}

/**
 * A page that could not be read leaves a gap in a crawl, as others may lie behind it. But one that stays broken must not
 * keep every crawl from ending whole. So from the next run on, the crawl follows the links that the page last had.
 */
export async function unread(visit: Visit, series: SeriesView, trouble: Trouble): Promise<Finding> {
  const { job, page } = visit;
  const requested = parseTargetUrl(page.url);
  const { reason, url = requested, isDelivered } = trouble;
  const arrived = await series.knownAt(url);
  const failed = (each: Known) => ({ ...nameOf(each), kind: "failed" }) as const;
  const sightings: Sighting[] = arrived.map((each) => ({ ...failed(each), isDelivered }));
  if (!job.spec.crawl) return { sightings, links: [] };

  const sources = url.href === requested.href ? [] : await series.knownAt(requested);
  sightings.push(...sources.map(failed));
  const stored = [...arrived, ...sources].map(({ last }) => last);
  const links = stored.flatMap((each) => (each?.links ? unpackLinks(each.links) : []));
  const follows = page.landedUrl !== null && followsLinks(visit, siteOf(job, page.landedUrl), url);
  if (page.role === "start") return { sightings, links: [], gap: reason };
  if (links.length === 0 && (!follows || NOT_A_PAGE.includes(reason))) return { sightings, links };
  const staysBroken = follows && stored.every((each) => each?.wasFailing);
  return staysBroken ? { sightings, links } : { sightings, links: [], gap: reason };
}

/** A sitemap leaves a gap when it fails, unless it never could be read. So does one that is newly missing. */
async function sitemapFinding(series: SeriesView, { page, verdict, found, guesses }: VisitRecord) {
  const [{ name, own }] = (await series.knownAt(parseTargetUrl(page.url))) as [Known];
  const hadEntries = Boolean(own?.links);
  if (verdict.kind !== "skipped" || verdict.failed) {
    const sightings: Sighting[] = [{ ...name, kind: "failed" }];
    // `guesses` come with an answer which says that there is no sitemap here, such as a site's page for unknown paths.
    const mayBeNone = own?.wasFailing || guesses !== undefined || placeOfSitemap(page).kind === "guess";
    return { sightings, gap: mayBeNone && !hadEntries ? undefined : "it is not a readable sitemap" };
  }
  // Its entries are too many to keep, so an empty list says that it had some.
  const links = found?.length ? (await packLinks([])).toString("base64") : null;
  const sightings: Sighting[] = own || links ? [{ ...name, kind: "passed", links }] : [];
  return { sightings, gap: hadEntries && !found ? "the sitemap is missing" : undefined };
}

/** Completes the record of a sitemap, or of a page that failed before it could be compared. */
export async function withFinding(
  discoverer: Discoverer,
  visit: Visit,
  series: SeriesView,
  result: VisitResult,
): Promise<VisitResult> {
  const { job, page, rules } = visit;
  const { record } = result;
  if (record.sightings || record.verdict.kind === "again") return result;
  if (page.role === "sitemap") return { ...result, record: { ...record, ...(await sitemapFinding(series, record)) } };
  if (record.verdict.kind !== "failed") return result;

  const { links, ...finding } = await unread(visit, series, { reason: record.verdict.failure.code });
  const site = links.length > 0 && page.landedUrl !== null ? siteOf(job, page.landedUrl) : null;
  const { found, skips } = site ? await discoverer.links(site, rules, links, page) : record;
  return { ...result, record: { ...record, ...finding, found, skips } };
}
