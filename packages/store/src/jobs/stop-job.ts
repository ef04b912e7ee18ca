import { cleanDeep, type Failure } from "@longline/core";
import type { Context } from "../context.ts";
import { endJob } from "./end-job.ts";
import { withRunningJob } from "./with-running-job.ts";

/** Cancels a job or, given a failure, fails it. False when it had already ended. */
export async function stopJob(context: Context, id: string, failure?: Failure): Promise<boolean> {
  const stopped = await withRunningJob(context, id, async (tx, job) => {
    await endJob(tx, job, failure ? "failed" : "cancelled", cleanDeep(failure));
    return true;
  });
  return stopped ?? false;
}
