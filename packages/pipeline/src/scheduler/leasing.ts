import type { Lane } from "@longline/core";
import type { LeasedPage, Store } from "@longline/store";
import { gather } from "../runtime/gather.ts";

export type Lease = (lane: Lane, count: number) => Promise<LeasedPage[]>;

/** Leases for a job's turns together. Turns of one lane share its pages as cards are dealt. */
export function createLeasing(store: Store): Lease {
  const lease = gather<{ lane: Lane; count: number }, LeasedPage[]>(async (asks) => {
    const hands = asks.map((ask) => ({ ...ask, pages: [] as LeasedPage[] }));
    const byDomain = Map.groupBy(hands, ({ lane }) => lane.domain);
    const wanted = [...byDomain].map(([domain, some]) => ({
      domain,
      count: some.reduce((sum, { count }) => sum + count, 0),
    }));
    for (const page of await store.leaseFromLanes(asks[0].lane, wanted)) {
      const waiting = byDomain.get(page.domain) ?? [];
      const hand = waiting.shift();
      if (hand && hand.pages.push(page) < hand.count) waiting.push(hand);
    }
    return hands.map(({ pages }) => pages);
  });
  return (lane, count) =>
    lane.tier === "scrape" ? store.forScrapes.leasePages(lane, count) : lease(lane.jobId, { lane, count });
}
