import { createShares, type Owner } from "../runtime/shares.ts";

export type Budgets = ReturnType<typeof createBudgets>;

// How many pages one job may be starting at once. At the limit it waits for `resumeAt`, so tokens and leases go in
// bulk.
const STARTING = { most: 64, resumeAt: 24 };
// What any team may have, even after a great many others have used up the headroom.
const LEAST_REQUESTS = 4;
// A full worker reports this load, whatever its concurrency. Autoscalers' thresholds assume it.
const LOAD_WHEN_FULL = 512;
// A page that has loaded enters these two stages even if they are full, so each owner is limited by its own count
// alone. The total is bounded by the memory budget.
const CONVERTING = { mostOfTeam: 256, anyJobMayHave: 8 };
const MOST_UNCOMMITTED_OF_JOB = 512;

/** What a worker's pages take up, stage by stage. A job may start a page only while it has room in every stage. */
export function createBudgets(concurrency: number, hasMemory: (owner: Owner) => boolean) {
  const stages = {
    /** Getting a token and a lease. */
    starting: createShares(),
    /** Starting or loading. */
    requests: createShares(),
    converting: createShares(),
    uncommitted: createShares(),
  };
  const { starting, requests, converting, uncommitted } = stages;
  const leastRequests = Math.min(LEAST_REQUESTS, concurrency);
  const paused = new WeakSet<Owner>();

  const mayScan = (owner: Owner) => starting.hasRoom(owner, STARTING.most) || starting.ofTeam(owner) === 0;

  function mayAsk(owner: Owner): boolean {
    const hasRoom = mayScan(owner);
    if (starting.ofJob(owner) <= STARTING.resumeAt) paused.delete(owner);
    else if (!hasRoom) paused.add(owner);
    return hasRoom && !paused.has(owner);
  }

  return {
    ...stages,
    weightOfRequest: Math.min(1, LOAD_WHEN_FULL / concurrency),
    mayScan,
    mayStart: (owner: Owner): boolean =>
      (requests.hasRoom(owner, concurrency) || requests.ofTeam(owner) < leastRequests) &&
      (converting.ofTeam(owner) < CONVERTING.mostOfTeam || converting.ofJob(owner) < CONVERTING.anyJobMayHave) &&
      uncommitted.ofJob(owner) < MOST_UNCOMMITTED_OF_JOB &&
      hasMemory(owner) &&
      mayAsk(owner),
  };
}
