import type { Lane } from "@longline/core";
import type { LeasedPage, Store } from "@longline/store";
import type { Committer } from "./committer.ts";

/** The pages that a turn has leased and not yet started. */
export interface Hand {
  /** The lane's next page, if it has one. It leases ahead as far as tokens and time allow. */
  next(budget: { tokens: number; leftMs: number }): Promise<LeasedPage | undefined>;
  giveBack(): void;
}

interface Deps {
  store: Store;
  committer: Committer;
  /** Every lease of this process, for renewal. */
  leases: Set<LeasedPage>;
  onLeased(pages: LeasedPage[]): void;
}

const MOST_PAGES = 32;
// A small job's turns share few pages, so each starts with one. A bulk lane has plenty.
const FIRST_PAGES = { scrape: 1, express: 1, bulk: 8 };

export function createHand({ store, committer, leases, onLeased }: Deps, lane: Lane): Hand {
  const startedAt = performance.now();
  let pages: LeasedPage[] = [];
  let dealt = 0;

  return {
    async next({ tokens, leftMs }) {
      if (pages.length === 0) {
        const msPerPage = (performance.now() - startedAt) / dealt;
        // Growing by steps leaves pages for the lane's other turns.
        const wanted = dealt === 0 ? FIRST_PAGES[lane.tier] : Math.min(2 * dealt, Math.floor(leftMs / msPerPage));
        pages = await store.leasePages(lane, Math.max(1, Math.min(wanted, tokens, MOST_PAGES)));
        for (const page of pages) leases.add(page);
        onLeased(pages);
      }
      dealt++;
      return pages.shift();
    },

    giveBack() {
      for (const page of pages.splice(0)) {
        void committer.add({ page, verdict: { kind: "again", delayMs: 0, failed: false } });
      }
    },
  };
}
