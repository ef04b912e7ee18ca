import { setTimeout as sleep } from "node:timers/promises";
import { parseTargetUrl } from "@longline/core";
import type { CacheEntry, CacheKey, LeasedPage, StoredJob } from "@longline/store";
import { gather } from "../../runtime/gather.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import { storeFor } from "../../runtime/store-for.ts";
import type { Visit } from "../visit.ts";
import { type CacheUse, cacheUseOf, isCacheableUrl, urlKeyOf } from "./keys.ts";

/** A page's place in the cache. */
export interface CacheSlot {
  key: CacheKey;
  use: CacheUse;
  /** What is there and suits the page. */
  entry?: CacheEntry;
  isFresh: boolean;
}

/** A worker's side of the cache. */
export interface PageCache {
  /** Claims and looks up a whole hand of pages at once, so that a miss costs no round trip of its own. */
  foresee(job: StoredJob, pages: LeasedPage[]): void;
  /** If another worker is fetching the same page, this waits for it. Undefined when the cache has no part to play. */
  look(visit: Visit, suits: (entry: CacheEntry) => boolean): Promise<CacheSlot | undefined>;
  /** Once the pages' outcomes are committed. */
  release(pages: LeasedPage[]): void;
  renewClaims(): void;
}

const POLL_MS = 40;

export const isFresh = ({ fetchedAt }: CacheEntry, { maxAgeMs }: CacheUse) =>
  Date.now() - fetchedAt.getTime() <= maxAgeMs;

interface Foreseen {
  urlKey: string;
  claim: string;
  /** The URLs of the page's hand that have an entry. Undefined if that could not be found out. */
  present?: Promise<Set<string> | undefined>;
}

export function createPageCache({ settings, store, queue, report }: Runtime): PageCache {
  const uses = new WeakMap<StoredJob, CacheUse | null>();
  const foreseen = new Map<LeasedPage, Foreseen>();
  const claimed = new Set<LeasedPage>();

  const lookUp = gather<{ variant: string; urlKeys: string[] }, Set<string>>(async (asks) => {
    const present = await store.cachedAmong(
      asks.flatMap(({ urlKeys }) => urlKeys),
      asks[0].variant,
    );
    return asks.map(() => present);
  });

  function useOf(job: StoredJob): CacheUse | null {
    if (!uses.has(job)) uses.set(job, cacheUseOf(settings, job));
    return uses.get(job) ?? null;
  }

  function tellRedis(verb: "keep" | "end", pages: LeasedPage[]): void {
    for (const [domain, some] of Map.groupBy(pages, (page) => page.domain)) {
      const claims = some.flatMap((page) => foreseen.get(page)?.claim ?? []);
      queue.claims[verb](domain, claims).catch((error: unknown) => report("claiming pages", error));
    }
  }

  /** The claims come first. Whoever had one before has then committed, and the look-up sees it. */
  async function claimAndLookUp(job: StoredJob, domain: string, hand: [LeasedPage, Foreseen][], { variant }: CacheUse) {
    const granted = await queue.claims.take(
      domain,
      hand.map(([, { claim }]) => claim),
    );
    const mine = hand.filter((_, index) => granted[index]);
    for (const [page] of mine) if (foreseen.has(page)) claimed.add(page);
    // Pages that were given back meanwhile would otherwise keep their next holder waiting for a whole lease.
    const needless = mine.flatMap(([page, { claim }]) => (claimed.has(page) ? [] : claim));
    if (needless.length > 0) await queue.claims.end(domain, needless);
    const urlKeys = hand.map(([, { urlKey }]) => urlKey);
    return job.kind === "scrape"
      ? store.forScrapes.cachedAmong(urlKeys, variant)
      : lookUp(job.id, { variant, urlKeys });
  }

  async function waitForOther(claim: string, { job, page, signal }: Visit): Promise<void> {
    const endsAt = performance.now() + job.spec.scrape.timeoutMs;
    while (performance.now() < endsAt && (await queue.claims.isBusy(page.domain, claim))) {
      await sleep(POLL_MS, undefined, { signal });
    }
  }

  return {
    foresee(job, pages) {
      const use = useOf(job);
      if (!use) return;
      const hand = pages.flatMap((page): [LeasedPage, Foreseen][] => {
        const url = parseTargetUrl(page.url);
        if (page.role === "sitemap" || !isCacheableUrl(url)) return [];
        const urlKey = urlKeyOf(job.teamId, url);
        return [[page, { urlKey, claim: urlKey + use.variant.slice(0, 8) + page.engine }]];
      });
      const domain = hand[0]?.[0].domain;
      const present =
        domain && use.maxAgeMs > 0 ? claimAndLookUp(job, domain, hand, use).catch(() => undefined) : undefined;
      for (const [page, seen] of hand) foreseen.set(page, { ...seen, present });
    },

    async look(visit, suits) {
      const { job, page } = visit;
      const [use, seen] = [useOf(job), foreseen.get(page)];
      if (!use || !seen) return undefined;
      const key = { urlKey: seen.urlKey, variant: use.variant };
      const empty: CacheSlot = { key, use, isFresh: false };
      if (use.maxAgeMs === 0) return empty;

      const read = async (): Promise<CacheSlot> => {
        const entry = await storeFor(store, job.kind === "scrape").readCacheEntry(key, use.lifeMs);
        return entry && suits(entry) ? { key, use, entry, isFresh: isFresh(entry, use) } : empty;
      };
      const slot = (await seen.present)?.has(key.urlKey) === false ? empty : await read();
      if (slot.isFresh || claimed.has(page)) return slot;
      // Whoever waits in vain fetches with no claim, or a page that cannot be cached would be fetched in single file.
      await waitForOther(seen.claim, visit);
      return read();
    },

    release(pages) {
      tellRedis(
        "end",
        pages.filter((page) => claimed.delete(page)),
      );
      for (const page of pages) foreseen.delete(page);
    },

    renewClaims: () => tellRedis("keep", [...claimed]),
  };
}
