import type { Lane } from "@longline/core";
import type { LeasedPage, Store, Verdict } from "@longline/store";
import type { Committer } from "./committer.ts";

/** The pages that a turn has leased and not yet started. */
export interface Hand {
  /** The lane's next page, if it has one. It leases ahead as far as tokens and time allow. */
  next(budget: { tokens: number; leftMs: number }): Promise<LeasedPage | undefined>;
  /** A page from anywhere near the lane's front, so that a run of broken URLs does not get every probe. */
  any(): Promise<LeasedPage | undefined>;
  /** Ends many pages without visiting them. Those that `judge` has no verdict for stay in the hand. */
  dismiss(judge: (page: LeasedPage) => Verdict | undefined): Promise<{ ended: number; kept: number }>;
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
const MOST_UNVISITED_PAGES = 256;
// A small job's turns share few pages, so each starts with one. A bulk lane has plenty.
const FIRST_PAGES = { scrape: 1, express: 1, bulk: 8 };

export function createHand({ store, committer, leases, onLeased }: Deps, lane: Lane): Hand {
  const startedAt = performance.now();
  let pages: LeasedPage[] = [];
  let dealt = 0;

  async function lease(count: number): Promise<void> {
    pages = await store.leasePages(lane, count);
    for (const page of pages) leases.add(page);
  }

  function giveBack(): void {
    for (const page of pages.splice(0)) {
      void committer.add({ page, verdict: { kind: "again", delayMs: 0, failed: false } });
    }
  }

  return {
    giveBack,

    async next({ tokens, leftMs }) {
      if (pages.length === 0) {
        const msPerPage = (performance.now() - startedAt) / dealt;
        // Growing by steps leaves pages for the lane's other turns.
        const wanted = dealt === 0 ? FIRST_PAGES[lane.tier] : Math.min(2 * dealt, Math.floor(leftMs / msPerPage));
        await lease(Math.max(1, Math.min(wanted, tokens, MOST_PAGES)));
        onLeased(pages);
      }
      dealt++;
      return pages.shift();
    },

    async any() {
      if (pages.length === 0) await lease(MOST_UNVISITED_PAGES);
      const chosen = pages.splice(Math.floor(Math.random() * pages.length), 1);
      onLeased(chosen);
      giveBack();
      return chosen[0];
    },

    async dismiss(judge) {
      if (pages.length === 0) await lease(MOST_UNVISITED_PAGES);
      const all = pages.splice(0);
      for (const page of all) {
        const verdict = judge(page);
        if (verdict) void committer.add({ page, verdict });
        else pages.push(page);
      }
      return { ended: all.length - pages.length, kept: pages.length };
    },
  };
}
