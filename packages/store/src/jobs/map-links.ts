import type { MapLink } from "@longline/core";
import { sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { rowsOf } from "../sql.ts";
import { endJob } from "./end-job.ts";
import { saveJob } from "./save-job.ts";
import { withRunningJob } from "./with-running-job.ts";

/** The URLs that a map has found, in the order of discovery. */
export async function mapLinks({ database }: Context, jobId: string): Promise<MapLink[]> {
  const rows = await database.use((db) =>
    rowsOf<{ url: string; title: string | null; description: string | null }>(
      db,
      sql`
        select coalesce(moved_to, url) as url, title, description from pages
        where job_id = ${jobId}
          and (role = 'page' and state in ('open', 'held', 'listed', 'done') or role = 'start' and state = 'done')
        order by ordinal`,
    ),
  );
  return rows.map(({ url, title, description }) => ({
    url,
    ...(title && { title }),
    ...(description && { description }),
  }));
}

/** Makes a map list the pages that it was going to visit. It ends once its sitemaps are read. */
export function stopFollowingLinks(context: Context, jobId: string): Promise<void> {
  return withRunningJob(context, jobId, async (tx, job) => {
    // Until the start page has answered there is nothing to list, so its links get their chance later.
    if (!job.landedUrl || job.openPages === 0) return;
    await tx.execute(sql`
      update pages set state = 'listed', leased = false
      where job_id = ${jobId} and role = 'page' and state in ('open', 'held')`);
    job.followsLinks = false;
    job.openPages = 0;
    await (job.openSitemaps === 0 ? endJob(tx, job, "completed") : saveJob(tx, job));
  });
}
