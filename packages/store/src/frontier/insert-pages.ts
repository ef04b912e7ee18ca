import { sql } from "drizzle-orm";
import { column, rowsOf, type Sql } from "../database.ts";
import type { JobRow } from "../jobs/job-row.ts";
import type { NewPage } from "./page.ts";

// Small enough that encoding one statement never stalls the event loop.
const PAGES_PER_STATEMENT = 5_000;

/** Adds the pages that the job lacks, and counts them on `job`. Returns those added. */
export async function insertPages(tx: Sql, job: JobRow, pages: NewPage[]): Promise<NewPage[]> {
  const added: NewPage[] = [];
  for (let from = 0; from < pages.length; from += PAGES_PER_STATEMENT) {
    const some = pages.slice(from, from + PAGES_PER_STATEMENT);
    const rows = await rowsOf<{ ordinal: number }>(
      tx,
      sql`
        insert into pages (job_id, ordinal, key, url, domain, role, depth, state)
        select ${job.id}::uuid, ${job.nextOrdinal}::int + n - 1, key, url, domain, role, depth, state
        from unnest(
          ${column(some, "uuid", (page) => page.key)}, ${column(some, "text", (page) => page.url)},
          ${column(some, "text", (page) => page.domain)}, ${column(some, "text", (page) => page.role)},
          ${column(some, "int", (page) => page.depth)}, ${column(some, "text", (page) => page.state)}
        ) with ordinality as page (key, url, domain, role, depth, state, n)
        on conflict do nothing
        returning ordinal`,
    );
    for (const { ordinal } of rows) added.push(some[ordinal - job.nextOrdinal] as NewPage);
    job.nextOrdinal += some.length;
  }

  for (const { role, state } of added) {
    if (role === "sitemap") {
      job.knownSitemaps++;
      job.openSitemaps++;
    } else if (state !== "failed" && state !== "covered") {
      job.knownPages++;
      if (state === "open") job.openPages++;
    }
  }
  return added;
}
