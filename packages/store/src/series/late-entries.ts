import { sql } from "drizzle-orm";
import type { NewPage } from "../frontier/page.ts";
import { hashKey } from "../hash-key.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { entryKeyOf, UNLABELLED_KEY } from "../results/entries.ts";
import { arrayOf, rowsOf, type Sql } from "../sql.ts";

const PAGES_PER_STATEMENT = 5_000;

/**
 * A page is compared with its series under the ids that it has when it is leased, and may give no document to copy. So
 * an id that comes after that gets a page of its own. The others' pages are locked, which keeps them from being leased.
 */
export async function withLateEntriesApart(tx: Sql, job: JobRow, listed: NewPage[]): Promise<NewPage[]> {
  if (job.spec.onlyChanged === undefined || job.nextOrdinal === 0) return listed;
  if (!job.hasEntries && !listed.some(({ label }) => label)) return listed;
  const pages = [...listed];
  const ofPage = sql`select from entries where job_id = ${job.id} and page_key = listed.page_key`;
  for (let from = 0; from < listed.length; from += PAGES_PER_STATEMENT) {
    const some = listed.slice(from, from + PAGES_PER_STATEMENT);
    const keys = arrayOf(some, "uuid", ({ key }) => key);
    const late = await rowsOf<{ n: number }>(
      tx,
      sql`
        with known as materialized (
          select key, attempt from pages where job_id = ${job.id} and key = any(${keys}) for no key update
        )
        select n::int from unnest(${keys}, ${arrayOf(some, "uuid", ({ label }) => entryKeyOf(label))})
          with ordinality as listed (page_key, entry_key, n)
        where page_key in (select key from known where attempt > 0) and not exists (${ofPage} and key = entry_key)
          and (entry_key <> ${UNLABELLED_KEY} or exists (${ofPage}))`,
    );
    for (const { n } of late) {
      const page = some[n - 1] as NewPage;
      pages[from + n - 1] = { ...page, key: hashKey(`${page.key} ${entryKeyOf(page.label)}`) };
    }
  }
  return pages;
}
