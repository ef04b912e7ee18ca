import { createShares, type Owner, teamKeyOf } from "../runtime/shares.ts";

export type Budgets = ReturnType<typeof createBudgets>;

// For one job alone. Starting waits until it is down to the lower number, so that tokens and leases are asked in bulk.
const STARTING = { most: 64, resumeAt: 24 };
const MOST_CONVERTING = 256;
const MOST_UNCOMMITTED = 512;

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
  const pausedTeams = new Set<string>();

  function mayAsk(owner: Owner): boolean {
    const team = teamKeyOf(owner);
    const hasRoom = starting.hasRoom(owner, pausedTeams.has(team) ? STARTING.resumeAt : STARTING.most);
    // A team that has nothing starting must never have to wait for the others to get down to the lower number.
    if (hasRoom || starting.ofTeam(owner) === 0) pausedTeams.delete(team);
    else pausedTeams.add(team);
    return starting.hasRoom(owner, STARTING.most) && !pausedTeams.has(team);
  }

  return {
    ...stages,
    mayStart: (owner: Owner): boolean =>
      requests.hasRoom(owner, concurrency) &&
      converting.hasRoom(owner, MOST_CONVERTING) &&
      uncommitted.hasRoom(owner, MOST_UNCOMMITTED) &&
      hasMemory(owner) &&
      mayAsk(owner),
  };
}
