import type { Job } from "./job.ts";
import type { OutcomeCounts } from "./outcome.ts";

type Counted = Pick<Job, "status" | "outcomes" | "documents" | "errors" | "openPages" | "retryingPages" | "openCopies">;

/** Results that a worker of a release without outcomes has stored, and that have not been given one yet. */
export function unclassifiedOf({
  outcomes,
  documents,
  errors,
}: Pick<Job, "outcomes" | "documents" | "errors">): number {
  const { ok = 0, blocked = 0, httpError = 0, lowQuality = 0, failed = 0 } = outcomes;
  return Math.max(0, documents + errors - ok - blocked - httpError - lowQuality - failed);
}

/** Every count. They add up to the job's URLs, less those that a running job has yet to finish. */
export function outcomesOf(job: Counted): OutcomeCounts {
  const { ok = 0, unchanged = 0, blocked = 0, httpError = 0, lowQuality = 0, failed = 0 } = job.outcomes;
  const wasStopped = job.status === "cancelled" || job.status === "failed";
  const untried = wasStopped ? job.openPages - job.retryingPages + job.openCopies : 0;
  return { ok, unchanged, blocked, httpError, lowQuality, failed, untried };
}
