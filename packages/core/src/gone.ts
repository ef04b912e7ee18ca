import { hasEnded, type Job } from "./job.ts";

export const OLD_WORKER = "a worker of an earlier release took part in it";

/** For a crawl of a series that has ended: how many pages it lists as gone, and why it lists none or not all. */
export function goneOf(job: Pick<Job, "kind" | "spec" | "status" | "seriesRun">): {
  gone?: number;
  goneWarning?: string;
} {
  if (job.kind !== "crawl" || job.spec.onlyChanged === undefined || !hasEnded(job)) return {};
  const end = job.seriesRun?.end;
  if (end && !end.after && !end.notWhole) return { gone: end.gone };
  const stopped = job.status === "cancelled" ? "it was cancelled" : "it failed";
  const why = end?.notWhole ?? (job.status === "completed" ? OLD_WORKER : stopped);
  if (end?.after) return { gone: end.gone, goneWarning: `More pages may be gone than this crawl lists: ${why}.` };
  return { goneWarning: `This crawl lists no page as gone, because it did not end whole: ${why}.` };
}
