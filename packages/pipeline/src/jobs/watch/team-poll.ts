import { setTimeout as sleep } from "node:timers/promises";
import type { Job } from "@longline/core";
import type { EndedJob, Store } from "@longline/store";

/**
 * `ended_at` is when a transaction began, so a job can appear with an end that is already past.
 * Every read therefore goes back this far, which is well over the life of a transaction.
 */
export const OVERLAP_MS = 30_000;
export const ENDED_PER_READ = 1_000;

const POLL_MS = 1_000;
// A listener that is up to this far behind can still use the shared read.
const SLACK_MS = 5_000;

export interface TeamView {
  /** On Postgres's clock, taken before the rest was read. */
  atMs: number;
  running: Job[];
  /** The first page of the jobs that ended since `sinceMs`. */
  ended: EndedJob[];
  sinceMs: number;
}

interface Round {
  view: Promise<TeamView>;
  /** Resolves when asking again gives a newer view. */
  over: Promise<void>;
}

/** Gives all of a team's listeners the same read. Nothing is polled unless one of them asks. */
export function createTeamPoll(store: Pick<Store, "jobs">): (teamId: string) => Round {
  const rounds = new Map<string, Round>();

  async function read(teamId: string): Promise<TeamView> {
    const atMs = await store.jobs.readClockMs();
    const sinceMs = atMs - OVERLAP_MS - SLACK_MS;
    const running = await store.jobs.runningJobs(teamId);
    return { atMs, sinceMs, running, ended: await store.jobs.endedJobs(teamId, { sinceMs, limit: ENDED_PER_READ }) };
  }

  function begin(teamId: string): Round {
    const view = read(teamId);
    const over = Promise.allSettled([view])
      .then(() => sleep(POLL_MS, undefined, { ref: false }))
      .then(() => void rounds.delete(teamId));
    rounds.set(teamId, { view, over });
    return { view, over };
  }

  return (teamId) => rounds.get(teamId) ?? begin(teamId);
}
