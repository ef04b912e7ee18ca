import { cleanDeep, type Failure } from "@longline/core";
import type { Context } from "../context.ts";
import { endJob, lockJob } from "./job-row.ts";

/** Cancels a job or, given a failure, fails it. False when it had already ended. */
export function stopJob({ database }: Context, id: string, failure?: Failure): Promise<boolean> {
  return database.transaction(async (tx) => {
    const job = await lockJob(tx, id);
    if (!job || job.endedAt) return false;
    await endJob(tx, job, failure ? "failed" : "cancelled", cleanDeep(failure));
    return true;
  });
}
