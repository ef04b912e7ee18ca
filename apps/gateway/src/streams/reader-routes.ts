import {
  explanationOf,
  hasEnded,
  isPaused,
  type Job,
  LonglineError,
  overviewExplanationOf,
  type PageResult,
  progressOf,
  readerResultOf,
  readerStatusOf,
} from "@longline/core";
import type { TeamEvent, TeamFeed } from "@longline/pipeline";
import type { Deps } from "../deps.ts";
import { findJob } from "../http/calls.ts";
import type { GatewayContext } from "../http/context.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { eventFrame, streamEvents } from "./event-stream.ts";

// Sequences are Postgres integers.
const LAST_SEQUENCE = 2 ** 31 - 2;

const RESUMES = "Send `Last-Event-ID` to resume.";

/** Reader's server-sent events, for one job and for the whole team. */
export function readerStreamRoutes(deps: Deps): Routes {
  const { jobs, watch } = deps;

  async function* jobFrames({ teamId, id }: Job, from: number, signal: AbortSignal) {
    let lastProgress: Buffer | undefined;
    for await (const { job, items, caughtUp } of watch.results({ teamId, id, from }, signal)) {
      const progress = eventFrame("progress", progressIn(job));
      if (!lastProgress?.equals(progress)) yield progress;
      lastProgress = progress;
      while (items.length > 0) yield takeFrame(items, job);
      if (caughtUp) await jobs.markForErasure(job);
      if (caughtUp && hasEnded(job))
        yield eventFrame("done", { ...progressIn(job), error: job.failure?.message, ...explanationOf(job) });
    }
  }

  return createRoutes()
    .get(
      "/v1/jobs/:id/stream",
      describe({
        tag: "Reader",
        summary: "Follow a job's progress and pages",
        access: "ownJob",
        description: RESUMES,
        unlimited: true,
        answers: { 200: "text/event-stream" },
      }),
      async (c) => {
        const from = (lastEventIdOf(c, LAST_SEQUENCE) ?? -1) + 1;
        const job = await findJob(jobs, c);
        return streamEvents(deps, c, (signal) => jobFrames(job, from, signal));
      },
    )
    .get(
      "/v1/events",
      describe({
        tag: "Reader",
        summary: "Follow all of the team's jobs",
        access: "teamEvents",
        description: RESUMES,
        unlimited: true,
        answers: { 200: "text/event-stream" },
      }),
      async (c) => {
        const feed = await watch.team(c.var.teamId, lastEventIdOf(c, Number.MAX_SAFE_INTEGER));
        return streamEvents(deps, c, (signal) => teamFrames(feed, signal));
      },
    );
}

/** Takes the first result out, so that only its frame is in memory while a slow reader is waited for. */
function takeFrame(results: PageResult[], job: Job): Buffer {
  const result = results.shift() as PageResult;
  return eventFrame(result.json === null ? "error" : "page", readerResultOf(result, job), result.sequence);
}

async function* teamFrames(feed: TeamFeed, signal: AbortSignal) {
  // An id alone fires no event, and lets a client resume that is cut off before its first one.
  yield Buffer.from(`id: ${feed.cursorMs}\n\n`);
  for await (const event of feed.events(signal)) yield teamFrame(event);
}

function teamFrame({ job, cursorMs }: TeamEvent): Buffer {
  const data = { jobId: job.id, ...progressIn(job) };
  if (job.status === "completed")
    return eventFrame(
      "job:completed",
      { ...data, creditsUsed: job.creditsUsed, ...overviewExplanationOf(job) },
      cursorMs,
    );
  if (job.status === "failed") return eventFrame("job:failed", { ...data, error: job.failure?.message }, cursorMs);
  return eventFrame("job:progress", data, cursorMs);
}

function progressIn(job: Job) {
  const { settled, total } = progressOf(job);
  return { status: readerStatusOf(job), completed: settled, total, ...(isPaused(job) && { paused: true }) };
}

function lastEventIdOf(c: GatewayContext, max: number): number | undefined {
  const id = c.req.header("last-event-id");
  if (!id) return undefined;
  if (/^\d+$/.test(id) && Number(id) <= max) return Number(id);
  throw new LonglineError("invalid_request", "Last-Event-ID must be the id of an event that this stream sent.");
}
