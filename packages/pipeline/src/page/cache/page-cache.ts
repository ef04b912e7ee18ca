import { setTimeout as sleep } from "node:timers/promises";
import { parseTargetUrl } from "@longline/core";
import type { CacheEntry, LeasedPage, StoredJob } from "@longline/store";
import type { Runtime } from "../../runtime/runtime.ts";
import type { Owner } from "../../runtime/shares.ts";
import type { CacheLookup, Visit } from "../types.ts";
import { type CacheUse, cacheUseOf, isCacheableUrl, urlKeyOf } from "./keys.ts";

/** A worker's side of the cache. */
export interface PageCache {
  /** Claims and looks up all the pages of one lease at once, so that a miss costs no round trip of its own. */
  foresee(owner: Owner, job: StoredJob, pages: LeasedPage[]): void;
  /** If another worker is fetching the same page, this waits for it. Undefined when the cache has no part to play. */
  look(visit: Visit, suits: (entry: CacheEntry) => boolean): Promise<CacheLookup | undefined>;
  /** Once the pages' outcomes are committed. */
  release(pages: LeasedPage[]): void;
  renewClaims(): void;
}

const POLL_MS = 40;

export const isFresh = ({ fetchedAt }: CacheEntry, { maxAgeMs }: CacheUse) =>
  Date.now() - fetchedAt.getTime() <= maxAgeMs;

interface Foreseen {
  teamId: string;
  urlKey: string;
  claim: string;
  /** The URLs of the page's lease that have an entry. Undefined if that could not be found out. */
  present?: Promise<Set<string> | undefined>;
}

export function createPageCache({ settings, store, queue, report }: Runtime<"pagesOf">): PageCache {
  const uses = new WeakMap<StoredJob, CacheUse | null>();
  const foreseen = new Map<LeasedPage, Foreseen>();
  const claimed = new Set<LeasedPage>();
  /** All who wait for one claim share one poll. */
  const polls = new Map<string, Promise<boolean>>();

  function useOf(job: StoredJob): CacheUse | null {
    if (!uses.has(job)) uses.set(job, cacheUseOf(settings, job));
    return uses.get(job) ?? null;
  }

  function tellRedis(verb: "keep" | "end", pages: LeasedPage[]): void {
    const all = pages.flatMap((page) => foreseen.get(page) ?? []);
    for (const [teamId, some] of Map.groupBy(all, ({ teamId }) => teamId)) {
      const claims = some.map(({ claim }) => claim);
      queue.claims[verb](teamId, claims).catch((error: unknown) => report("claiming pages", error));
    }
  }

  /** The claims come first. Whoever had one before has then committed, and the look-up sees it. */
  async function claimAndLookUp(owner: Owner, pages: [LeasedPage, Foreseen][], { variant }: CacheUse) {
    const granted = await queue.claims.take(
      owner.teamId,
      pages.map(([, { claim }]) => claim),
    );
    const mine = pages.filter((_, index) => granted[index]);
    for (const [page] of mine) if (foreseen.has(page)) claimed.add(page);
    // Pages that were given back meanwhile would otherwise keep their next holder waiting for a whole lease.
    const needless = mine.flatMap(([page, { claim }]) => (claimed.has(page) ? [] : claim));
    if (needless.length > 0) await queue.claims.end(owner.teamId, needless);
    const urlKeys = pages.map(([, { urlKey }]) => urlKey);
    return store.pagesOf(owner).cachedAmong(urlKeys, variant);
  }

  function isStillClaimed({ teamId, claim }: Foreseen): Promise<boolean> {
    const poll =
      polls.get(claim) ??
      sleep(POLL_MS)
        .then(() => queue.claims.isBusy(teamId, claim))
        .finally(() => polls.delete(claim));
    polls.set(claim, poll);
    return poll;
  }

  async function waitForOther(seen: Foreseen, { job, signal }: Visit): Promise<void> {
    const endsAt = performance.now() + job.spec.scrape.timeoutMs;
    while (performance.now() < endsAt && (await isStillClaimed(seen))) signal.throwIfAborted();
  }

  return {
    foresee(owner, job, pages) {
      const use = useOf(job);
      if (!use) return;
      const cacheable = pages.flatMap((page): [LeasedPage, Foreseen][] => {
        const url = parseTargetUrl(page.url);
        if (page.role === "sitemap" || !isCacheableUrl(url) || foreseen.has(page)) return [];
        const urlKey = urlKeyOf(job.teamId, url);
        return [[page, { teamId: job.teamId, urlKey, claim: urlKey + use.variant.slice(0, 8) + page.engine }]];
      });
      const isWanted = cacheable.length > 0 && use.maxAgeMs > 0;
      const present = isWanted ? claimAndLookUp(owner, cacheable, use).catch(() => undefined) : undefined;
      for (const [page, seen] of cacheable) foreseen.set(page, { ...seen, present });
    },

    async look(visit, suits) {
      const { job, owner, page } = visit;
      const [use, seen] = [useOf(job), foreseen.get(page)];
      if (!use || !seen) return undefined;
      const key = { urlKey: seen.urlKey, variant: use.variant };
      const empty: CacheLookup = { key, use, isFresh: false };
      if (use.maxAgeMs === 0) return empty;

      const read = async (): Promise<CacheLookup> => {
        const entry = await store.pagesOf(owner).readCacheEntry(key, use.lifeMs);
        return entry && suits(entry) ? { key, use, entry, isFresh: isFresh(entry, use) } : empty;
      };
      const lookup = (await seen.present)?.has(key.urlKey) === false ? empty : await read();
      if (lookup.isFresh || claimed.has(page)) return lookup;
      // Whoever waits in vain fetches with no claim, or a page that cannot be cached would be fetched in single file.
      await visit.standAside(() => waitForOther(seen, visit));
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
