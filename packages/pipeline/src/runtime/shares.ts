/** Whose work something is. */
export interface Owner {
  teamId: string;
  jobId: string;
  /** A caller is waiting for this job's one page. */
  isScrape: boolean;
}

/** Counts how much of one scarce thing each team and each job holds in this process. */
export interface Shares {
  /** A negative amount gives back. */
  add(owner: Owner, amount: number): void;
  ofJob(owner: Owner): number;
  ofTeam(owner: Owner): number;
  total(): number;
  /** Whether the job may take more. One job alone may have `limit`, and all jobs together under three times that. */
  hasRoom(owner: Owner, limit: number): boolean;
}

const SMALL_SHARE = 1 / 16;

/** A team's scrapes count apart from its other jobs, so that neither can crowd the other out. */
export const teamKeyOf = ({ teamId, isScrape }: Owner): string => (isScrape ? `${teamId} scrapes` : teamId);

export function createShares(): Shares {
  const teams = new Map<string, number>();
  const jobs = new Map<string, number>();
  let total = 0;

  function change(counts: Map<string, number>, key: string, amount: number): void {
    const count = (counts.get(key) ?? 0) + amount;
    if (count === 0) counts.delete(key);
    else counts.set(key, count);
  }

  const ofJob = ({ jobId }: Owner) => jobs.get(jobId) ?? 0;
  const ofTeam = (owner: Owner) => teams.get(teamKeyOf(owner)) ?? 0;

  return {
    ofJob,
    ofTeam,
    total: () => total,

    add(owner, amount) {
      change(teams, teamKeyOf(owner), amount);
      change(jobs, owner.jobId, amount);
      total += amount;
    },

    hasRoom(owner, limit) {
      // A team must leave twice as much free as it holds. So a newcomer finds room at once, even if nobody gives any
      // back. A job that holds little may go further, so that it does not wait for its own team's large jobs.
      const isSmall = ofJob(owner) < limit * SMALL_SHARE;
      return ofTeam(owner) * (isSmall ? 1 : 2) < 3 * limit - total;
    },
  };
}
