import { setTimeout as sleep } from "node:timers/promises";
import { parseTargetUrl } from "@longline/core";
import type { CacheEntry, CacheKey, LeasedPage, StoredJob } from "@longline/store";
import type { Visit } from "../page/visit.ts";
import type { Runtime } from "../runtime/runtime.ts";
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
  /** Asks about a whole hand of pages at once, so that a miss costs no query of its own. */
  foresee(job: StoredJob, pages: LeasedPage[]): void;
  /** If another worker is fetching the same page, this waits for it. Undefined when the cache has no part to play. */
  look(visit: Visit, suits: (entry: CacheEntry) => boolean): Promise<CacheSlot | undefined>;
  /** Once the page's outcome is committed. */
  release(page: LeasedPage): void;
  renewClaims(): void;
}

const POLL_MS = 40;

export const isFresh = ({ fetchedAt }: CacheEntry, { maxAgeMs }: CacheUse) =>
  Date.now() - fetchedAt.getTime() <= maxAgeMs;

export function createPageCache({ settings, store, queue, report }: Runtime): PageCache {
  const uses = new WeakMap<StoredJob, CacheUse | null>();
  const foreseen = new WeakMap<LeasedPage, { urlKey: string; present: Promise<Set<string> | undefined> | undefined }>();
  const claimed = new Map<LeasedPage, string>();

  function useOf(job: StoredJob): CacheUse | null {
    if (!uses.has(job)) uses.set(job, cacheUseOf(settings, job));
    return uses.get(job) ?? null;
  }

  async function waitForOther(claim: string, { job, signal }: Visit): Promise<void> {
    const endsAt = performance.now() + job.spec.scrape.timeoutMs;
    do await sleep(POLL_MS, undefined, { signal });
    while (performance.now() < endsAt && (await queue.claims.isBusy(claim)));
  }

  return {
    foresee(job, pages) {
      const use = useOf(job);
      if (!use) return;
      const keyed = pages.flatMap((page) => {
        const url = parseTargetUrl(page.url);
        return page.role !== "sitemap" && isCacheableUrl(url) ? { page, urlKey: urlKeyOf(job.teamId, url) } : [];
      });
      const urlKeys = keyed.map(({ urlKey }) => urlKey);
      const reads = use.maxAgeMs > 0 && keyed.length > 0;
      // If this fails, each page asks for itself.
      const present = reads ? store.cachedAmong(urlKeys, use.variant).catch(() => undefined) : undefined;
      for (const { page, urlKey } of keyed) foreseen.set(page, { urlKey, present });
    },

    async look(visit, suits) {
      const { job, page } = visit;
      const [use, seen] = [useOf(job), foreseen.get(page)];
      if (!use || !seen) return undefined;
      const key = { urlKey: seen.urlKey, variant: use.variant };
      const empty: CacheSlot = { key, use, isFresh: false };
      if (use.maxAgeMs === 0) return empty;

      const read = async (): Promise<CacheSlot> => {
        const entry = await store.readCacheEntry(key, use.lifeMs);
        return entry && suits(entry) ? { key, use, entry, isFresh: isFresh(entry, use) } : empty;
      };
      const slot = (await seen.present)?.has(key.urlKey) === false ? empty : await read();
      if (slot.isFresh) return slot;

      const claim = `${key.urlKey}${key.variant.slice(0, 8)}${page.engine}`;
      const answer = await queue.claims.take(claim);
      // Whoever waited in vain fetches with no claim, or a page that cannot be cached would be fetched in single file.
      if (answer === "busy") await waitForOther(claim, visit);
      else claimed.set(page, claim);
      return answer === "first" ? slot : read();
    },

    release(page) {
      const claim = claimed.get(page);
      if (claim === undefined) return;
      claimed.delete(page);
      queue.claims.end(claim).catch((error: unknown) => report("ending a claim", error));
    },

    renewClaims() {
      for (const claim of claimed.values()) queue.claims.keep(claim).catch((error) => report("renewing claims", error));
    },
  };
}
