import { createShares, type Owner } from "../runtime/shares.ts";

export type Budgets = ReturnType<typeof createBudgets>;

// For one job alone. Starting waits until it is down to the lower number, so that tokens and leases are asked in bulk.
const STARTING = { most: 64, resumeAt: 24 };
// What any team may have, even after a great many others have used up the headroom.
const LEAST_REQUESTS = 4;
// Autoscalers' thresholds are set against this, so thousands of waiting sockets must not count for more.
const LOAD_WHEN_FULL = 512;
// Pages that are loading arrive in these two stages whatever they hold, so one owner's excess must not count against
// another. The bound on all together is that on memory.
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

  const mayLook = (owner: Owner) => starting.hasRoom(owner, STARTING.most) || starting.ofTeam(owner) === 0;

  function mayAsk(owner: Owner): boolean {
    const hasRoom = mayLook(owner);
    if (starting.ofJob(owner) <= STARTING.resumeAt) paused.delete(owner);
    else if (!hasRoom) paused.add(owner);
    return hasRoom && !paused.has(owner);
  }

  return {
    ...stages,
    weightOfRequest: Math.min(1, LOAD_WHEN_FULL / concurrency),
    mayLook,
    mayStart: (owner: Owner): boolean =>
      (requests.hasRoom(owner, concurrency) || requests.ofTeam(owner) < leastRequests) &&
      (converting.ofTeam(owner) < CONVERTING.mostOfTeam || converting.ofJob(owner) < CONVERTING.anyJobMayHave) &&
      uncommitted.ofJob(owner) < MOST_UNCOMMITTED_OF_JOB &&
      hasMemory(owner) &&
      mayAsk(owner),
  };
}
