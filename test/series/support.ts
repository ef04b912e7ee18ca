import { createHash, randomUUID } from "node:crypto";
import { type Api, type Job, pathOf } from "../support/api.ts";
import { type Handler, type Route, startSite } from "../support/site.ts";

const PROSE = "The keeper trims the lamp at dusk and writes the weather in the log. ".repeat(4);

/** The links are in a menu, so they are no part of the Markdown. */
export function article(text: string, links: string[] = [], head = "<title>The log</title>"): string {
  const menu = links.map((href) => `<a href="${href}">link</a>`).join("");
  const main = `<main><article><h1>${text}</h1><p>${PROSE}</p></article></main>`;
  return `<!doctype html><html lang="en"><head>${head}</head><body><nav>${menu}</nav>${main}</body></html>`;
}

export const CHALLENGE = { status: 403, headers: { "cf-mitigated": "challenge" }, body: article("Just a moment...") };
export const drop: Handler = (_, response) => void response.destroy();

/** A site whose `pages` a test may change. It gives a page that is a string an ETag, and answers 304 to that. */
export async function changingSite(pages: Record<string, Route>) {
  const notModified: string[] = [];
  const site = await startSite((visit, response) => {
    const route = pages[visit.path];
    if (typeof route !== "string") return typeof route === "function" ? route(visit, response) : route;
    const headers = { etag: `"${createHash("md5").update(route).digest("hex")}"` };
    if (visit.headers["if-none-match"] !== headers.etag) return { headers, body: route };
    notModified.push(visit.path);
    return { status: 304, headers };
  });
  /** The paths that got a 304 since the last call. */
  return { ...site, pages, takeNotModified: () => notModified.splice(0).sort() };
}

export const graph = (links: Record<string, string[]>): Record<string, Route> =>
  Object.fromEntries(Object.entries(links).map(([path, to]) => [path, article(path, to)]));

const ALL = "ok,unchanged,blocked,httpError,lowQuality,failed";

/** Waits for a job. `outcomes` is by path, followed by `#` and the id if there is one. */
export async function runOf(api: Api, job: Job) {
  const status = await job.waitFor(({ status }) => status !== "scraping");
  const { results } = (await api.get(`/v1/jobs/${job.id}?outcome=${ALL}&limit=100`)).body.data;
  const nameOf = ({ metadata, customId }) => pathOf(metadata.sourceURL) + (customId ? `#${customId}` : "");
  const outcomes = Object.fromEntries(results.map((result) => [nameOf(result), result.outcome]));
  return { id: job.id, job, status, results, outcomes };
}

export const goneOf = async (api: Api, id: string): Promise<string[]> =>
  (await api.get(`/v2/crawl/${id}/gone`)).body.data.map(({ url }) => pathOf(url)).sort();

/** Starts the runs of a series of its own. */
export function newSeries(api: Api, name: string = randomUUID()) {
  const startBatch = (urls, options = {}) => api.startBatch(urls, { onlyChanged: name, ...options });
  const startCrawl = (url, options = {}) => api.startCrawl(url, { onlyChanged: name, sitemap: "skip", ...options });
  return {
    name,
    startBatch,
    startCrawl,
    batch: async (urls, options = {}) => runOf(api, await startBatch(urls, options)),
    async crawl(url, options = {}) {
      const run = await runOf(api, await startCrawl(url, options));
      return { ...run, gone: await goneOf(api, run.id) };
    },
  };
}

export const TREE = { "/": ["/hub", "/a"], "/hub": ["/leaf"], "/a": [], "/leaf": [] };

/** A site that a series has crawled once. */
export async function crawled(api: Api, pages = graph(TREE), options = {}) {
  const site = await changingSite(pages);
  const series = newSeries(api);
  const run = (more = {}) => series.crawl(site.url(), { ...options, ...more });
  return { site, series, run, first: await run() };
}
