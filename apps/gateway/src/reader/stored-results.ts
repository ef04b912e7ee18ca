import { type Job, LonglineError, type PageResult, readerResultOf } from "@longline/core";
import type { Jobs } from "@longline/pipeline";

export const resultCountOf = (job: Job) => job.documents + job.errors;

/** A range of the results that `job` had when it was read. Throws if some have expired since. */
export async function* storedResults(
  jobs: Jobs,
  job: Job,
  { skip, limit }: { skip: number; limit: number },
): AsyncGenerator<PageResult[], void> {
  let missing = Math.min(limit, resultCountOf(job) - skip);
  if (missing <= 0) return;
  for await (const batch of jobs.results(job, { by: "position", from: skip, limit: missing })) {
    missing -= batch.length;
    yield batch;
  }
  if (missing > 0) throw new LonglineError("not_found", "The job expired while its results were being read.");
}

export async function* resultLines(jobs: Jobs, job: Job): AsyncGenerator<string, void> {
  for await (const batch of storedResults(jobs, job, { skip: 0, limit: Infinity })) {
    yield batch.map((result) => `${JSON.stringify(readerResultOf(result, job))}\n`).join("");
  }
}
