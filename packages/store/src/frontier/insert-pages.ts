import { sql } from "drizzle-orm";
import type { JobRow } from "../jobs/job-row.ts";
import type { Sql } from "../sql.ts";
import { arrayOf, rowsOf } from "../sql.ts";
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
        insert into pages (job_id, ordinal, key, url, domain, role, depth, state, linked_from)
        select ${job.id}::uuid, ${job.nextOrdinal}::int + n - 1, key, url, domain, role, depth, state, linked_from
        from unnest(
          ${arrayOf(some, "uuid", (page) => page.key)}, ${arrayOf(some, "text", (page) => page.url)},
          ${arrayOf(some, "text", (page) => page.domain)}, ${arrayOf(some, "text", (page) => page.role)},
          ${arrayOf(some, "int", (page) => page.depth)}, ${arrayOf(some, "text", (page) => page.state)},
          ${arrayOf(some, "uuid", (page) => page.linkedFrom)}
        ) with ordinality as page (key, url, domain, role, depth, state, linked_from, n)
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
