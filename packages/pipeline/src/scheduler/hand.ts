import type { Lane } from "@longline/core";
import type { LeasedPage, Verdict } from "@longline/store";
import { LRUCache } from "lru-cache";
import type { Committer } from "./committer.ts";
import type { Lease } from "./leasing.ts";

/** The pages that a turn has leased and not yet started. */
export interface Hand {
  /** The lane's next page, if it has one. It leases ahead as far as `tokens` and the lane's pace allow. */
  next(tokens: number): Promise<LeasedPage | undefined>;
  /** A page from anywhere near the lane's front, so that a run of broken URLs does not get every probe. */
  any(): Promise<LeasedPage | undefined>;
  /** Ends many pages without visiting them. Those that `judge` has no verdict for stay in the hand. */
  dismiss(judge: (page: LeasedPage) => Verdict | undefined): Promise<{ ended: number; kept: number }>;
  isEmpty(): boolean;
  giveBack(): void;
}

interface Deps {
  leasePages: Lease;
  committer: Committer;
  /** Every lease of this process, for renewal. */
  leases: Set<LeasedPage>;
  paces: Paces;
  onLeased(pages: LeasedPage[]): void;
}

/** The milliseconds that a page lately took in each lane, so that its next turn starts with a full hand. */
export type Paces = LRUCache<string, number>;
export const createPaces = (): Paces => new LRUCache({ max: 4_096, ttl: 30_000 });

/** A hand is about this much work. */
const HAND_MS = 500;
// Pages are not kept waiting behind one that takes longer than this.
const STUCK_MS = 1_500;
const MOST_PAGES = 64;
const PAGES_TO_KNOW_PACE = 8;
const MOST_UNVISITED_PAGES = 256;
// A small job's turns share few pages, so each starts with one. A bulk lane has plenty.
const FIRST_PAGES = { scrape: 1, express: 1, bulk: 8 };

export function createHand({ leasePages, committer, leases, paces, onLeased }: Deps, lane: Lane): Hand {
  const startedAt = performance.now();
  let pages: LeasedPage[] = [];
  let dealt = 0;
  let stuckTimer: NodeJS.Timeout | undefined;

  async function lease(count: number): Promise<void> {
    pages = await leasePages(lane, count);
    for (const page of pages) leases.add(page);
  }

  function wanted(): number {
    const key = `${lane.jobId} ${lane.domain} ${lane.engine}`;
    const msPerPage = (performance.now() - startedAt) / dealt;
    if (dealt >= PAGES_TO_KNOW_PACE) paces.set(key, msPerPage);
    const known = paces.get(key);
    if (known) return Math.max(HAND_MS / known, FIRST_PAGES[lane.tier]);
    // Growing by steps leaves pages for the lane's other turns.
    return dealt === 0 ? FIRST_PAGES[lane.tier] : Math.min(2 * dealt, HAND_MS / msPerPage);
  }

  function giveBack(): void {
    clearTimeout(stuckTimer);
    stuckTimer = undefined;
    for (const page of pages.splice(0)) {
      void committer.add({ page, verdict: { kind: "again", delayMs: 0, failed: false } });
    }
  }

  return {
    giveBack,
    isEmpty: () => pages.length === 0,

    async next(tokens) {
      if (pages.length === 0) {
        clearTimeout(stuckTimer);
        stuckTimer = undefined;
        await lease(Math.max(1, Math.floor(Math.min(wanted(), tokens, MOST_PAGES))));
        onLeased(pages);
      }
      dealt++;
      if (pages.length > 1) stuckTimer = stuckTimer?.refresh() ?? setTimeout(giveBack, STUCK_MS);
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
