import type { Api } from "../support/api.ts";
import { type Answer, type Handler, startSite } from "../support/site.ts";

export const anchors = (hrefs: string[]): string =>
  hrefs.map((href) => `<a href="${href.replaceAll("&", "&amp;")}">${href.replace(/\W+/g, " ")}</a>`).join(" ");

export const sheet = (title: string, body = "", head = ""): string =>
  `<!doctype html><html><head><title>${title}</title>${head}</head><body><main><h1>${title}</h1>${body}</main></body></html>`;

export const story = (topic: string, links: string[] = [], head = ""): string =>
  sheet(
    topic,
    `<p>The harbour master keeps these notes on ${topic}, and reads them aloud each spring.</p><p>${anchors(links)}</p>`,
    head,
  );

export const canonical = (href: string): string => `<link rel="canonical" href="${href}">`;

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);

/** A site that answers by the parsed URL, and has no robots.txt and no sitemap. */
export function siteBy(answer: (url: URL, visit: Parameters<Handler>[0]) => Answer | false) {
  return startSite((visit) =>
    /robots\.txt|sitemap/.test(visit.path)
      ? undefined
      : answer(new URL(visit.path, "http://site.test"), visit) || undefined,
  );
}

export async function crawlOf(api: Api, url: string, options = {}) {
  const job = await api.startCrawl(url, { sitemap: "skip", scrapeOptions: { maxAge: 0 }, ...options });
  const result = await job.result(60_000);
  const { skipped, warning, creditsUsed } = (await api.get(`${job.path}?limit=1`)).body;
  return {
    ...result,
    skipped,
    warning,
    creditsUsed,
    titles: result.documents.map(({ metadata }) => metadata.title).sort(),
  };
}

export const mapOf = async (api: Api, url: string, options = {}): Promise<string[]> =>
  (await api.map(url, { sitemap: "skip", ...options })).links
    .map((link) => link.url.replace(/^\w+:\/\/[^/]+/, ""))
    .sort();

/** Years without end, in both directions. */
export function emptyYears({ pathname, searchParams }: URL): string | undefined {
  const year = Number(searchParams.get("year"));
  if (pathname !== "/tides") return undefined;
  return sheet(
    `Tides ${year}`,
    `<p>No regattas are planned.</p>${anchors([`?year=${year - 1}`, `?year=${year + 1}`])}`,
  );
}
