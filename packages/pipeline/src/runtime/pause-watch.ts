import type { Job } from "@longline/core";
import type { Runtime } from "./runtime.ts";

/** Carries the id of a job that has just been paused. */
export const PAUSED_CHANNEL = "paused";

// This is what keeps the promise of no request after 2 s when the signal is lost.
const POLL_MS = 750;

export const canBePaused = ({ kind, parentId }: Pick<Job, "kind" | "parentId">): boolean =>
  (kind === "batch" || kind === "crawl") && parentId === null;

/** Tells a worker when a job that it works on is paused. */
export interface PauseWatch {
  /** `onPaused` may be called more than once, and after the job has been resumed. Returns the function that ends it. */
  watch(job: Job, onPaused: () => void): () => void;
  stop(): void;
}

/** All watched jobs share one statement in each poll, and there is none while no job is watched. */
export function createPauseWatch({ store, queue, logFailure }: Runtime<"pauses">): PauseWatch {
  const listeners = new Map<string, Set<() => void>>();
  let timer: NodeJS.Timeout | undefined;
  let isPolling = false;

  function tell(jobId: string): void {
    for (const listener of [...(listeners.get(jobId) ?? [])]) listener();
  }

  async function poll(): Promise<void> {
    if (listeners.size === 0) return stopPolling();
    if (isPolling) return;
    isPolling = true;
    try {
      for (const jobId of await store.pauses.pausedAmong([...listeners.keys()])) tell(jobId);
    } catch (error) {
      logFailure("looking for paused jobs", error);
    }
    isPolling = false;
  }

  function stopPolling(): void {
    clearInterval(timer);
    timer = undefined;
  }

  const stopListening = queue.signals.listen(PAUSED_CHANNEL, tell);

  return {
    watch(job, onPaused) {
      if (!canBePaused(job)) return () => {};
      const ofJob = listeners.get(job.id) ?? new Set();
      listeners.set(job.id, ofJob.add(onPaused));
      timer ??= setInterval(poll, POLL_MS).unref();
      return () => {
        if (ofJob.delete(onPaused) && ofJob.size === 0) listeners.delete(job.id);
      };
    },

    stop() {
      stopListening();
      stopPolling();
    },
  };
}
