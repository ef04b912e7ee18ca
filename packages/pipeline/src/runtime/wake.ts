import type { Failure, LaneCall } from "@longline/core";
import type { Turn } from "@longline/queue";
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
  { hasHooks, freesTasks }: Omit<TaskCommitted, "calls">,
): void {
  queue.signals.send(jobChannel(jobId));
  if (hasHooks) queue.signals.send(OUTBOX_CHANNEL);
  if (freesTasks) queue.signals.send(TASKS_CHANNEL);
}

/**
 * Gives lanes their turns. It never throws: the work is already in Postgres, and upkeep finds it there.
 * A bulk job is wide already, so its lanes start with one turn and add more if that cannot keep up.
 */
export async function wakeLanes({ queue, settings, report }: Runtime, calls: LaneCall[]): Promise<void> {
  const turns = calls.flatMap(({ lane, pages }): Turn[] => {
    const length = Math.min(pages, lane.tier === "express" ? settings.domainConcurrency : 1);
    return Array.from({ length }, (_, slot) => ({ lane, slot }));
  });
  await queue.turns.add(turns).catch((error: unknown) => report("waking lanes", error));
}

/** Cancels a job or, given a failure, fails it. False when it had already ended. */
export async function stopJob({ store, queue }: Runtime, jobId: string, failure?: Failure): Promise<boolean> {
  if (!(await store.stopJob(jobId, failure))) return false;
  queue.signals.send(STOPPED_CHANNEL, jobId);
  queue.signals.send(jobChannel(jobId));
  queue.signals.send(OUTBOX_CHANNEL);
  return true;
}

/** Cancels a job that has parts. They end with it, and their workers are told too. */
export async function stopWithParts(runtime: Runtime, jobId: string): Promise<boolean> {
  if (!(await stopJob(runtime, jobId))) return false;
  for (const { id, status } of await runtime.store.readParts(jobId)) {
    if (status === "cancelled") runtime.queue.signals.send(STOPPED_CHANNEL, id);
  }
  return true;
}
