import type { Job } from "@longline/core";
import type { Jobs } from "@longline/pipeline";
import type { GatewayContext } from "../http/context.ts";

/**
 * Marks a job for erasure if the `count` results from `skip` include the last of its `total`.
 * A caller who skips past the end, or sends HEAD, wants only the status and has read nothing.
 */
export async function markForErasureIfRead(
  jobs: Jobs,
  c: GatewayContext,
  job: Job,
  { skip, count, total }: { skip: number; count: number; total: number },
): Promise<void> {
  if (c.req.method === "GET" && skip <= total && skip + count >= total) await jobs.markForErasure(job);
}
