import { type Job, LonglineError } from "@longline/core";
import { canBePaused, PAUSED_CHANNEL } from "../runtime/pause-watch.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { unlessSlow } from "../runtime/unless-slow.ts";
import { jobChannel, OUTBOX_CHANNEL, TASKS_CHANNEL, wakeWorkers } from "../runtime/wake.ts";

// Postgres alone makes a pause or a resume hold, so neither waits long for Redis.
const REDIS_WAIT_MS = 500;

const hasEnded = (verb: string) => new LonglineError("conflict", `The job has already ended, so it cannot be ${verb}.`);

function refuseParts(job: Job): void {
  if (canBePaused(job)) return;
  throw new LonglineError("conflict", `The job is a part of ${job.parentId}, and cannot be paused or resumed.`);
}

export async function pauseJob({ store, queue, logFailure }: Runtime<"jobs">, job: Job): Promise<void> {
  refuseParts(job);
  if (!(await store.jobs.pauseJob(job.id))) throw hasEnded("paused");
  queue.signals.send(PAUSED_CHANNEL, job.id);
  queue.signals.send(jobChannel(job.id));
  // A wake-up that no worker has taken would count as work, and have an autoscaler start one.
  const removing = queue.wakeUps.remove(job.id).catch((error: unknown) => logFailure("removing wake-ups", error));
  await unlessSlow(removing, REDIS_WAIT_MS);
}

export async function resumeJob(runtime: Runtime<"jobs">, job: Job): Promise<void> {
  refuseParts(job);
  const ready = await runtime.store.jobs.resumeJob(job.id);
  if (!ready) throw hasEnded("resumed");
  // The outbox's signal also ends a courier's rest, if the paused job was all that the cluster had.
  for (const channel of [jobChannel(job.id), TASKS_CHANNEL, OUTBOX_CHANNEL]) runtime.queue.signals.send(channel);
  await unlessSlow(wakeWorkers(runtime, ready), REDIS_WAIT_MS);
}
