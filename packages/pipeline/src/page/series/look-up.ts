import { loginOf, normaliseUrl, parseTargetUrl, withoutVisitParts } from "@longline/core";
import {
  crawledName,
  type LeasedPage,
  listedName,
  type SeriesName,
  type SeriesPage,
  type StoredJob,
  seriesUrlKeyOf,
  sitemapName,
} from "@longline/store";
import { batchCalls } from "../../runtime/batch-calls.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import type { Owner } from "../../runtime/shares.ts";
import { resultShapeOf } from "./digest.ts";

/** One of the names under which a page is delivered, with what the series has there. */
export interface Known {
  name: SeriesName;
  entryKey: string | null;
  own: SeriesPage | undefined;
  /** What to compare with. In a crawl, that may be another spelling of the URL, by which it came last time. */
  last: SeriesPage | undefined;
}

/** One visit's view of its job's series. */
export interface SeriesView {
  /** A hash of the options that shape a result, and one that covers the request's headers and login too. */
  shape: { result: string; request: string };
  /** A batch's page has a name for each id, wherever it redirects. A crawl's page is named by `url`. */
  knownAt(url: URL): Promise<Known[]>;
}

interface Wanted {
  owner: Owner;
  job: StoredJob;
  urlKeys: string[];
  /** The pages of a batch, for their ids. */
  pageKeys: string[];
}

interface Found {
  pages: Map<string, SeriesPage[]>;
  entryKeys: Map<string, string[]>;
}

export function createSeriesLookUp({ settings, store }: Runtime<"pagesOf">) {
  const shapes = new WeakMap<StoredJob, SeriesView["shape"]>();
  const prefetched = new WeakMap<LeasedPage, Promise<Found>>();

  // Calls are merged, as a job of many domains has few pages in each lane, and redirects are met one by one.
  const read = batchCalls<Wanted, Found>(async (calls) => {
    const [{ owner, job }] = calls;
    const [urlKeys, pageKeys] = [calls.flatMap((call) => call.urlKeys), calls.flatMap((call) => call.pageKeys)];
    const { pages, entryKeys } = await store.pagesOf(owner).readSeriesPages(job, urlKeys, pageKeys);
    const found = { pages: Map.groupBy(pages, ({ urlKey }) => urlKey), entryKeys };
    return calls.map(() => found);
  });

  /** Looks up pages that were leased together, so that none needs a statement of its own. */
  function prefetch(owner: Owner, job: StoredJob, pages: LeasedPage[]): void {
    if (job.spec.onlyChanged === undefined) return;
    const wanted = pages.filter((page) => !prefetched.has(page));
    if (wanted.length === 0) return;
    const urlKeys = wanted.map(({ url }) => seriesUrlKeyOf(parseTargetUrl(url)));
    const found = read(job.id, { owner, job, urlKeys, pageKeys: job.spec.crawl ? [] : wanted.map(({ key }) => key) });
    // Each visit meets the error when it asks.
    found.catch(() => {});
    for (const page of wanted) prefetched.set(page, found);
  }

  function shapeOf(owner: Owner, job: StoredJob): SeriesView["shape"] {
    const known = shapes.get(job);
    if (known) return known;
    const result = resultShapeOf(settings, job.spec.scrape);
    const headers = Object.entries(job.spec.scrape.headers).sort(([a], [b]) => (a < b ? -1 : 1));
    const login = loginOf(job.spec.url ?? "");
    if (login) headers.push(["", login]);
    // A 304 does not show what the page's tags say.
    if (job.spec.crawl?.obeyRobotsTags) headers.push(["", "robots tags"]);
    const request = headers.length > 0 ? store.pagesOf(owner).fingerprint(JSON.stringify([result, headers])) : result;
    shapes.set(job, { result, request });
    return { result, request };
  }

  /** Undefined for a job with no series. */
  function open({ owner, job, page }: { owner: Owner; job: StoredJob; page: LeasedPage }): SeriesView | undefined {
    if (job.spec.onlyChanged === undefined) return undefined;
    prefetch(owner, job, [page]);
    const first = prefetched.get(page) as Promise<Found>;
    const byUrlKey = new Map([[seriesUrlKeyOf(parseTargetUrl(page.url)), first]]);

    async function similarTo({ urlKey }: SeriesName): Promise<SeriesPage[]> {
      const found = byUrlKey.get(urlKey) ?? read(job.id, { owner, job, urlKeys: [urlKey], pageKeys: [] });
      byUrlKey.set(urlKey, found);
      return (await found).pages.get(urlKey) ?? [];
    }

    async function listed(): Promise<Known[]> {
      const stored = new Map((await similarTo(listedName(page.url))).map((each) => [each.key, each]));
      return ((await first).entryKeys.get(page.key) ?? [null]).map((entryKey) => {
        const name = listedName(page.url, entryKey);
        return { name, entryKey, own: stored.get(name.key), last: stored.get(name.key) };
      });
    }

    async function knownAt(url: URL): Promise<Known[]> {
      const { crawl } = job.spec;
      if (!crawl) return listed();
      const exact = page.role === "sitemap" ? sitemapName(url) : crawledName(url);
      const plain = crawl.foldDuplicates && page.role !== "sitemap" ? withoutVisitParts(url) : url;
      // A page keeps its name from one session to the next. An earlier release named it by the whole URL.
      const name = plain === url ? exact : { ...crawledName(plain), url: exact.url };
      const similar = plain === url ? await similarTo(name) : (await Promise.all([name, exact].map(similarTo))).flat();
      const own = similar.find(({ key }) => key === name.key);
      const isSamePage = (other: SeriesPage) =>
        other.isOfScope && other.url !== null && normaliseUrl(new URL(other.url), crawl) === normaliseUrl(url, crawl);
      const last = own?.isOfScope || page.role === "sitemap" ? own : (similar.find(isSamePage) ?? own);
      return [{ name, entryKey: null, own, last }];
    }

    return { shape: shapeOf(owner, job), knownAt };
  }

  return { prefetch, open };
}
