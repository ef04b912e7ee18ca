import { isPaused, type Job, progressOf } from "@longline/core";
import type { EndedJob } from "@longline/store";
import type { Runtime } from "../../runtime/runtime.ts";
import { createRetrying, type Retrying } from "./retrying.ts";
import { type createTeamPoll, ENDED_PER_READ, OVERLAP_MS, type TeamView } from "./team-poll.ts";

interface Deps extends Pick<Runtime<"jobs">, "store" | "logFailure"> {
  poll: ReturnType<typeof createTeamPoll>;
}

export interface TeamEvent {
  job: Job;
  /** Resuming from here misses no job's end, on any gateway. It may repeat some. */
  cursorMs: number;
}

export interface TeamFeed {
  /** Where it starts. */
  cursorMs: number;
  /** Gives each job that ends once, and a running job whenever its progress has changed. */
  events(signal: AbortSignal): AsyncGenerator<TeamEvent, void>;
}

/** Starts at `resumeMs`, or else now. Throws `unavailable` if Postgres is away; once open, it waits instead. */
export async function openTeamFeed(deps: Deps, teamId: string, resumeMs: number | undefined): Promise<TeamFeed> {
  const { store, logFailure, poll } = deps;
  const nowMs = await store.jobs.readClockMs();
  let cursorMs = Math.min(resumeMs ?? nowMs, nowMs);
  /** Ended jobs that were already given and that the next read will return again, each with the time of its end. */
  const givenEnds = new Map<string, number>();
  const keyOf = (job: EndedJob) => `${job.id} ${job.exactEnd}`;
  let givenProgress = new Map<string, string>();

  async function* endedSinceCursor(retrying: Retrying, view?: TeamView): AsyncGenerator<EndedJob, void> {
    const sinceMs = cursorMs - OVERLAP_MS;
    const read = (after?: EndedJob) =>
      retrying(() => store.jobs.endedJobs(teamId, { sinceMs, after, limit: ENDED_PER_READ }));
    let page = view && view.sinceMs <= sinceMs ? view.ended : await read();
    for (;;) {
      yield* page.filter((job) => job.endedAtMs >= sinceMs);
      if (page.length < ENDED_PER_READ) return;
      page = await read(page.at(-1));
    }
  }

  async function* changesIn(view: TeamView, retrying: Retrying): AsyncGenerator<TeamEvent, void> {
    const running = new Map(view.running.map((job) => [job.id, job]));
    const keptFromMs = view.atMs - OVERLAP_MS;
    for await (const job of endedSinceCursor(retrying, view)) {
      // Ended jobs are read after the running ones, so for a job in both lists the end is the newer state.
      running.delete(job.id);
      if (givenEnds.has(keyOf(job))) continue;
      if (job.endedAtMs >= keptFromMs) givenEnds.set(keyOf(job), job.endedAtMs);
      yield { job, cursorMs: Math.max(cursorMs, Math.min(job.endedAtMs, view.atMs)) };
    }
    cursorMs = view.atMs;
    for (const [key, endedAtMs] of givenEnds) if (endedAtMs < keptFromMs) givenEnds.delete(key);

    const before = givenProgress;
    givenProgress = new Map();
    for (const job of running.values()) {
      const progress = JSON.stringify([job.status, isPaused(job), progressOf(job)]);
      givenProgress.set(job.id, progress);
      if (before.get(job.id) !== progress) yield { job, cursorMs };
    }
  }

  // A new listener is not told of what ended before it came.
  if (resumeMs === undefined) {
    for await (const job of endedSinceCursor((read) => read())) givenEnds.set(keyOf(job), job.endedAtMs);
  }

  return {
    cursorMs,
    async *events(signal) {
      const retrying = createRetrying(logFailure, signal);
      for (;;) {
        const { view, over } = await retrying(async () => {
          const round = poll(teamId);
          return { view: await round.view, over: round.over };
        });
        if (view.atMs >= Math.max(cursorMs, nowMs)) yield* changesIn(view, retrying);
        await over;
      }
    },
  };
}
