import type { PageResult } from "@longline/core";
import type { Runtime } from "../../runtime/runtime.ts";
import type { Jobs } from "../types.ts";
import { followDocuments, followResults, type JobKey, type JobUpdate } from "./follow-job.ts";
import { openTeamFeed, type TeamFeed } from "./follow-team.ts";
import { createTeamPoll } from "./team-poll.ts";

export type { TeamEvent, TeamFeed } from "./follow-team.ts";
export type { JobUpdate };

/**
 * Follows batches and crawls. Nothing is pushed: Postgres is read when the consumer asks for more,
 * so a slow one holds a single batch. Outages are waited out, and an aborted `signal` is thrown.
 */
export interface Watch {
  /** These two throw `not_found` for a job that is unknown, or that expires meanwhile. */
  documents(job: JobKey, signal: AbortSignal): AsyncGenerator<JobUpdate<string>, void>;
  results(job: JobKey & { from: number }, signal: AbortSignal): AsyncGenerator<JobUpdate<PageResult>, void>;
  team(teamId: string, resumeMs: number | undefined): Promise<TeamFeed>;
}

export function createWatch({ store, queue, logFailure }: Runtime<"jobs">, jobs: Jobs): Watch {
  const deps = { store, queue, logFailure, jobs, poll: createTeamPoll(store) };
  return {
    documents: (job, signal) => followDocuments(deps, job, signal),
    results: (job, signal) => followResults(deps, job, signal),
    team: (teamId, resumeMs) => openTeamFeed(deps, teamId, resumeMs),
  };
}
