import { LonglineError, type PageAnswer, parseLink, type Quality, type Skip, withoutLogin } from "@longline/core";
import type { VisitRecord } from "@longline/store";
import { placeOfSitemap } from "./find-sitemaps.ts";
import type { RobotsFiles } from "./robots.ts";
import type { Site } from "./site.ts";
import type { Seen, Visit } from "./types.ts";

// What a visit adds to its record so that its crawl can explain itself.

/** Why a page is left out whose redirects lead to `url`. Undefined if they may. */
export function whyNotRedirectedTo(site: Site, url: URL): Skip | undefined {
  const skip = site.whyNot(url);
  if (!skip) return undefined;
  const detail = `It redirects to ${withoutLogin(url.href)}. ${skip.detail ?? ""}`.trim();
  // A wider scope may reach only a wall, so the warning tells these from links that were never requested.
  return { ...skip, detail, ...(skip.reason === "scope" && skip.rule !== "policy" && { rule: "redirect" }) };
}

export const answerOf = (statusCode: number, quality: Quality, contentType: string | undefined): PageAnswer => ({
  statusCode,
  quality,
  isFile: Boolean(contentType) && !/html/i.test(contentType ?? ""),
});

/** Adds where the page was read, if that is not the URL of its row, and what is wrong with a sitemap. */
export async function explainVisit(robots: RobotsFiles, visit: Visit, record: VisitRecord, seen: Seen): Promise<void> {
  const { page } = visit;
  const href = seen.url?.href ?? page.url;
  // A sitemap's level is in its fragment.
  if (href !== page.url || href.includes("#")) record.finalUrl = withoutLogin(parseLink(href)?.href ?? href);
  if (page.role === "sitemap") record.sitemapFault = await sitemapFaultOf(robots, visit, record, seen);
}

/**
 * What is wrong with a sitemap that gave no URLs, if anything is. Most sites have none at the places where one is
 * looked for, and say so in many ways. So only a server's failure counts there.
 */
async function sitemapFaultOf(
  robots: RobotsFiles,
  { job, page }: Visit,
  { verdict, found }: VisitRecord,
  { response, error }: Seen,
): Promise<string | undefined> {
  if (verdict.kind !== "skipped" || found || placeOfSitemap(page).kind === "guess") return undefined;
  const status = response?.status;
  const code = error instanceof LonglineError ? error.code : undefined;
  const why = code ?? (status === undefined ? undefined : status >= 300 ? `status ${status}` : "it is not a sitemap");
  const isServersFailure = error instanceof LonglineError ? error.transient : status === 429 || (status ?? 0) >= 500;
  // A sitemap that another one names has its level in its URL.
  if (isServersFailure || page.url.includes("#")) return why;
  const home = page.landedUrl && new URL(page.landedUrl);
  const named = home ? (await robots.known(job, home.origin).catch(() => undefined))?.sitemaps : undefined;
  return named?.some((href) => parseLink(href, page.landedUrl ?? undefined)?.href === page.url) ? why : undefined;
}
