import type { Job } from "@longline/core";
import type { Jobs } from "@longline/pipeline";
import type { GatewayContext } from "../http/context.ts";

/**
 * Tells the cluster when a page of `count` items from `skip` reaches the last of `total`.
 * A caller who skips past the end, or sends HEAD, wants only the status and has read nothing.
 */
export async function noteServed(
  jobs: Jobs,
  c: GatewayContext,
  job: Job,
  { skip, count, total }: { skip: number; count: number; total: number },
): Promise<void> {
  if (c.req.method === "GET" && skip <= total && skip + count >= total) await jobs.markForErasure(job);
}
