import { type Owner, type Shares, teamKeyOf } from "./shares.ts";

/** Whether a job may be served now. If it refuses a job, it must also refuse the team's jobs that hold more. */
type MayGo = (owner: Owner) => boolean;

/** A queue that serves the team that holds the least, and within it the job that holds the least. Equals take turns. */
export interface FairQueue<Item> {
  /** Adding an item that is already there keeps its place. */
  add(owner: Owner, item: Item): void;
  delete(owner: Owner, item: Item): boolean;
  has(owner: Owner, item: Item): boolean;
  /** The first item of the next job that `mayGo`. It stays in the queue, and its team and job go to the back. */
  next(mayGo?: MayGo): Item | undefined;
  /** The same, but the item leaves the queue. */
  take(mayGo?: MayGo): Item | undefined;
  size(): number;
}

interface JobQueue<Item> {
  owner: Owner;
  items: Set<Item>;
}

interface TeamQueue<Item> {
  owner: Owner;
  jobs: Map<string, JobQueue<Item>>;
}

function moveToBack<Value>(map: Map<string, Value>, key: string, value: Value): void {
  map.delete(key);
  map.set(key, value);
}

export function createFairQueue<Item>(held: Pick<Shares, "ofJob" | "ofTeam">): FairQueue<Item> {
  const teams = new Map<string, TeamQueue<Item>>();
  let size = 0;

  /** It stops at the first job that holds nothing, so thousands of waiting jobs cost no more than a few. */
  function leastServed({ owner, jobs }: TeamQueue<Item>, mayGo: MayGo): JobQueue<Item> | undefined {
    // If a job that holds nothing may not go, the whole team is held back.
    if (!mayGo({ ...owner, jobId: "" })) return undefined;
    let best: JobQueue<Item> | undefined;
    let least = Infinity;
    for (const job of jobs.values()) {
      const holding = held.ofJob(job.owner);
      if (holding < least && mayGo(job.owner)) [best, least] = [job, holding];
      if (least === 0) break;
    }
    return best;
  }

  function choose(mayGo: MayGo = () => true): JobQueue<Item> | undefined {
    let best: { team: TeamQueue<Item>; job: JobQueue<Item>; rank: number } | undefined;
    for (const team of teams.values()) {
      // Between teams that hold the same, scrapes go first.
      const rank = held.ofTeam(team.owner) - (team.owner.isScrape ? 0.5 : 0);
      if (best && rank >= best.rank) continue;
      const job = leastServed(team, mayGo);
      if (job) best = { team, job, rank };
    }
    if (!best) return undefined;
    const { team, job } = best;
    moveToBack(teams, teamKeyOf(team.owner), team);
    moveToBack(team.jobs, job.owner.jobId, job);
    return job;
  }

  function remove(owner: Owner, item: Item): boolean {
    const team = teams.get(teamKeyOf(owner));
    const job = team?.jobs.get(owner.jobId);
    if (!team || !job?.items.delete(item)) return false;
    if (job.items.size === 0) team.jobs.delete(owner.jobId);
    if (team.jobs.size === 0) teams.delete(teamKeyOf(owner));
    size--;
    return true;
  }

  return {
    add(owner, item) {
      const team = teams.get(teamKeyOf(owner)) ?? { owner, jobs: new Map<string, JobQueue<Item>>() };
      const job = team.jobs.get(owner.jobId) ?? { owner, items: new Set<Item>() };
      if (job.items.has(item)) return;
      job.items.add(item);
      team.jobs.set(owner.jobId, job);
      teams.set(teamKeyOf(owner), team);
      size++;
    },

    delete: remove,
    has: (owner, item) => teams.get(teamKeyOf(owner))?.jobs.get(owner.jobId)?.items.has(item) ?? false,
    next: (mayGo) => choose(mayGo)?.items.values().next().value,

    take(mayGo) {
      const job = choose(mayGo);
      if (!job) return undefined;
      const item = job.items.values().next().value as Item;
      remove(job.owner, item);
      return item;
    },

    size: () => size,
  };
}
