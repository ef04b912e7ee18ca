import { setTimeout as sleep } from "node:timers/promises";
import { parseTargetUrl } from "@longline/core";
import type { CacheEntry, LeasedPage, StoredJob } from "@longline/store";
import type { Runtime } from "../../runtime/runtime.ts";
import type { Owner } from "../../runtime/shares.ts";
import type { CacheLookup, Visit } from "../types.ts";
import { type CacheUse, cacheUseOf, isCacheableUrl, urlKeyOf } from "./keys.ts";

/** A worker's side of the cache. */
interface PageCache {
  /** Claims and looks up pages that were leased together, so that a miss costs no round trip of its own. */
  prefetch(owner: Owner, job: StoredJob, pages: LeasedPage[]): void;
  /** If another worker is fetching the same page, this waits for it. Undefined when the page does not use the cache. */
  lookUp(visit: Visit, suits: (entry: CacheEntry) => Promise<boolean>): Promise<CacheLookup | undefined>;
  /** Ends the pages' claims. Call it once their records are committed. */
  release(pages: LeasedPage[]): void;
  renewClaims(): void;
}

const POLL_MS = 40;

export const isFresh = ({ fetchedAt }: CacheEntry, { maxAgeMs }: CacheUse) =>
  Date.now() - fetchedAt.getTime() <= maxAgeMs;

interface Prefetched {
  teamId: string;
  urlKey: string;
  claim: string;
  /** The URLs of the page's lease that have an entry. Undefined if that could not be found out. */
  present?: Promise<Set<string> | undefined>;
}

export function createPageCache({ settings, store, queue, logFailure }: Runtime<"pagesOf">): PageCache {
  const uses = new WeakMap<StoredJob, CacheUse | null>();
  const prefetched = new Map<LeasedPage, Prefetched>();
  const claimed = new Set<LeasedPage>();
  /** All who wait for one claim share one poll. */
  const polls = new Map<string, Promise<boolean>>();

  function useOf(job: StoredJob): CacheUse | null {
    if (!uses.has(job)) uses.set(job, cacheUseOf(settings, job));
    return uses.get(job) ?? null;
  }

  function tellRedis(verb: "keep" | "end", pages: LeasedPage[]): void {
    const all = pages.flatMap((page) => prefetched.get(page) ?? []);
    for (const [teamId, some] of Map.groupBy(all, ({ teamId }) => teamId)) {
      const claims = some.map(({ claim }) => claim);
      queue.claims[verb](teamId, claims).catch((error: unknown) => logFailure("claiming pages", error));
    }
  }

  /** Claim first, then look up: an earlier holder of the claim has then committed, so the look-up finds its entry. */
  async function claimAndLookUp(owner: Owner, pages: [LeasedPage, Prefetched][], { variant }: CacheUse) {
    const granted = await queue.claims.take(
      owner.teamId,
      pages.map(([, { claim }]) => claim),
    );
    const mine = pages.filter((_, index) => granted[index]);
    for (const [page] of mine) if (prefetched.has(page)) claimed.add(page);
    // End the claims of pages that were handed back meanwhile, or the next worker would wait until they lapse.
    const needless = mine.flatMap(([page, { claim }]) => (claimed.has(page) ? [] : claim));
    if (needless.length > 0) await queue.claims.end(owner.teamId, needless);
    const urlKeys = pages.map(([, { urlKey }]) => urlKey);
    return store.pagesOf(owner).cachedAmong(urlKeys, variant);
  }

  function isStillClaimed({ teamId, claim }: Prefetched): Promise<boolean> {
    const poll =
      polls.get(claim) ??
      sleep(POLL_MS)
        .then(() => queue.claims.isBusy(teamId, claim))
        .finally(() => polls.delete(claim));
    polls.set(claim, poll);
    return poll;
  }

  async function waitForOther(seen: Prefetched, { job, signal }: Visit): Promise<void> {
    const endsAt = performance.now() + job.spec.scrape.timeoutMs;
    while (performance.now() < endsAt && (await isStillClaimed(seen))) signal.throwIfAborted();
  }

  return {
    prefetch(owner, job, pages) {
      const use = useOf(job);
      if (!use) return;
      const cacheable = pages.flatMap((page): [LeasedPage, Prefetched][] => {
        const url = parseTargetUrl(page.url);
        if (page.role === "sitemap" || !isCacheableUrl(url) || prefetched.has(page)) return [];
        const urlKey = urlKeyOf(job.teamId, url);
        return [[page, { teamId: job.teamId, urlKey, claim: urlKey + use.variant.slice(0, 8) + page.engine }]];
      });
      const isWanted = cacheable.length > 0 && use.maxAgeMs > 0;
      const present = isWanted ? claimAndLookUp(owner, cacheable, use).catch(() => undefined) : undefined;
      for (const [page, seen] of cacheable) prefetched.set(page, { ...seen, present });
    },

    async lookUp(visit, suits) {
      const { job, owner, page } = visit;
      const [use, seen] = [useOf(job), prefetched.get(page)];
      if (!use || !seen) return undefined;
      const key = { urlKey: seen.urlKey, variant: use.variant };
      const empty: CacheLookup = { key, use, isFresh: false };
      // A retry asks the site: the cache may hold the very page that the caller found wanting.
      if (use.maxAgeMs === 0 || page.isRetry) return empty;

      const read = async (): Promise<CacheLookup> => {
        const entry = await store.pagesOf(owner).readCacheEntry(key, use.lifeMs);
        return entry && (await suits(entry)) ? { key, use, entry, isFresh: isFresh(entry, use) } : empty;
      };
      const lookup = (await seen.present)?.has(key.urlKey) === false ? empty : await read();
      if (lookup.isFresh || claimed.has(page)) return lookup;
      // If the other worker stores nothing, fetch without a claim. Otherwise scrapes of an uncacheable page would take
      // turns.
      await visit.waitWithoutSlot(() => waitForOther(seen, visit));
      return read();
    },

    release(pages) {
      tellRedis(
        "end",
        pages.filter((page) => claimed.delete(page)),
      );
      for (const page of pages) prefetched.delete(page);
    },

    renewClaims: () => tellRedis("keep", [...claimed]),
  };
}
