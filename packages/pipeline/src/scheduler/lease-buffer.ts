import type { LeasedPage } from "@longline/store";

/** One lane's pages as a worker knows them: those that it has leased ahead, and about how many more there are. */
export interface LeaseBuffer {
  /** The pages that are ready, whether leased or not. */
  available(): number;
  leased(): number;
  /** More pages have become ready. */
  add(pages: number): void;
  /** Postgres has just counted this many. */
  found(pages: number): void;
  /** The next page, if there is one. A first lease takes no more than `tokens`. */
  next(tokens: number): Promise<LeasedPage | undefined>;
  /** All that are leased or, with none, up to `count` new ones. */
  many(count: number): Promise<LeasedPage[]>;
  keep(pages: LeasedPage[]): void;
  /** Empties it. The pages count as ready again only once they are handed back. */
  clear(): LeasedPage[];
  /** Since the pages in it were leased. */
  ageMs(): number;
}

/** Lease about this much work at a time, judged by how long the last pages lasted. */
const LEASE_AHEAD_MS = 1_000;
const MOST_PAGES = 128;

interface Deps {
  lease(count: number): Promise<LeasedPage[]>;
  /** Called with pages that have been leased and will be visited. */
  prefetch(pages: LeasedPage[]): void;
  firstLease: number;
  /** False to lease only the pages that are wanted now. */
  leasesAhead: boolean;
}

export function createLeaseBuffer({ lease, prefetch, firstLease, leasesAhead }: Deps): LeaseBuffer {
  const pages: LeasedPage[] = [];
  let unleased = 0;
  // Pages that became ready while a lease was under way. They still count if that lease finds fewer than it asked for.
  let addedSinceAsked = 0;
  let takers = 0;
  let leasing: Promise<void> | undefined;
  let last: { size: number; atMs: number } | undefined;
  let filledAtMs = 0;

  async function leaseMore(count: number): Promise<LeasedPage[]> {
    addedSinceAsked = 0;
    const got = await lease(count);
    unleased = Math.max(addedSinceAsked, got.length < count ? 0 : unleased - count);
    return got;
  }

  function sizeFor(tokens: number): number {
    if (!leasesAhead) return 0;
    if (!last) return Math.min(firstLease, tokens);
    // Growing by steps leaves a small job's pages for other workers.
    const growth = Math.min(2, LEASE_AHEAD_MS / (performance.now() - last.atMs));
    return Math.min(Math.floor(last.size * growth), MOST_PAGES);
  }

  async function refill(tokens: number): Promise<void> {
    // Wait a tick, so that requests admitted at the same moment share this lease.
    await undefined;
    const got = await leaseMore(Math.max(takers, sizeFor(tokens)));
    filledAtMs = performance.now();
    last = { size: got.length, atMs: filledAtMs };
    prefetch(got);
    pages.push(...got);
  }

  return {
    available: () => pages.length + unleased,
    leased: () => pages.length,

    add(count) {
      unleased += count;
      addedSinceAsked += count;
    },

    found(count) {
      unleased = Math.max(unleased, count);
      addedSinceAsked = Math.max(addedSinceAsked, count);
    },

    async next(tokens) {
      takers++;
      try {
        while (pages.length === 0 && unleased > 0) {
          leasing ??= refill(tokens).finally(() => {
            leasing = undefined;
          });
          await leasing;
        }
        return pages.shift();
      } finally {
        takers--;
      }
    },

    many: async (count) => (pages.length > 0 ? pages.splice(0) : leaseMore(count)),

    keep(kept) {
      pages.push(...kept);
      filledAtMs = performance.now();
    },

    clear: () => pages.splice(0),
    ageMs: () => performance.now() - filledAtMs,
  };
}
