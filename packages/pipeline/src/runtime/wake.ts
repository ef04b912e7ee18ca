import type { Failure, Lane, ReadyWork, Settings } from "@longline/core";
import type { WakeUp } from "@longline/queue";
import type { TaskCommitted } from "@longline/store";
import type { Runtime } from "./runtime.ts";

/** Carries the id of a job that was stopped early, so that workers drop what they are fetching for it. */
export const STOPPED_CHANNEL = "stopped";
/** Signalled after every commit to the job, and when it is stopped. */
export const jobChannel = (jobId: string) => `job:${jobId}`;
/** Signalled when there may be new webhook events. */
export const OUTBOX_CHANNEL = "outbox";
/** Signalled when there may be tasks to take. */
export const TASKS_CHANNEL = "tasks";

/** Tells whoever may be waiting for what a commit has stored. */
export function signalCommit(
  { queue }: Runtime,
  jobId: string,
  { hasHooks, makesTasksDue }: Omit<TaskCommitted, "ready">,
): void {
  queue.signals.send(jobChannel(jobId));
  if (hasHooks) queue.signals.send(OUTBOX_CHANNEL);
  if (makesTasksDue) queue.signals.send(TASKS_CHANNEL);
}

// Caps one job's effect on autoscaling, which acts on the sum of these numbers.
export const MOST_REQUESTS_REPORTED = 1_000;

/** About how many requests could start at once on these lanes. */
function requestsOn({ domainConcurrency }: Settings, lanes: Lane[]): number {
  const requests = lanes.reduce((sum, { pages }) => sum + Math.min(pages, domainConcurrency), 0);
  return Math.min(requests, MOST_REQUESTS_REPORTED);
}

/** Tells the workers of work. It never throws: the work is already in Postgres, and upkeep finds it there. */
export async function wakeWorkers({ queue, settings, logFailure }: Runtime, work: ReadyWork[]): Promise<void> {
  const wakeUps = work.map(
    ({ lanes, isScrape, ...job }): WakeUp => ({
      ...job,
      tier: isScrape ? "scrape" : "express",
      domain: lanes[0]?.domain ?? "",
      requests: requestsOn(settings, lanes),
    }),
  );
  await queue.wakeUps.add(wakeUps).catch((error: unknown) => logFailure("waking workers", error));
}

/** Cancels a job or, given a failure, fails it. False when it had already ended. */
export async function stopJob({ store, queue }: Runtime<"jobs">, jobId: string, failure?: Failure): Promise<boolean> {
  if (!(await store.jobs.stopJob(jobId, failure))) return false;
  queue.signals.send(STOPPED_CHANNEL, jobId);
  queue.signals.send(jobChannel(jobId));
  queue.signals.send(OUTBOX_CHANNEL);
  return true;
}

/** Cancels a job that has parts. They end with it, and their workers are told too. */
export async function stopWithParts(runtime: Runtime<"jobs">, jobId: string): Promise<boolean> {
  if (!(await stopJob(runtime, jobId))) return false;
  for (const { id, status } of await runtime.store.jobs.readParts(jobId)) {
    if (status === "cancelled") runtime.queue.signals.send(STOPPED_CHANNEL, id);
  }
  return true;
}
