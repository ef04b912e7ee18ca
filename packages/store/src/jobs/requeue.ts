import { eq } from "drizzle-orm";
import { jobs } from "../schema.ts";
import { NOW, type Sql } from "../sql.ts";
import type { JobRow } from "./job-row.ts";

/**
 * For a retry, a resume or an append. The caller may know that a site has been mended, so no probe that began before
 * now counts against the job. It also stores the end of a pause.
 */
export async function noteRequeued(tx: Sql, job: JobRow): Promise<void> {
  await tx
    .update(jobs)
    .set({ requeuedAt: NOW, ...(!job.pausedAt && { pausedAt: null }) })
    .where(eq(jobs.id, job.id));
}
