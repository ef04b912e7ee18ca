import { sql } from "drizzle-orm";
import type { NewPage } from "../frontier/page.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { entryKeyOf, hasEntry, newEntriesAmong } from "../results/entries.ts";
import { arrayOf, rowsOf, type Sql } from "../sql.ts";

// A page is compared with its series under the ids that it has when it is leased, and may give no document to copy. So
// ids that come after that share a further page of the same URL. The keys of a URL's pages differ only in their last
// eight digits, so one range of the index finds them all.

const PAGES_PER_STATEMENT = 5_000;

const stemOf = (key: string) => key.slice(0, -8);

function nthKeyAfter(key: string, n: number): string {
  const digits = (Number.parseInt(key.slice(-8), 16) + n) % 2 ** 32;
  return stemOf(key) + digits.toString(16).padStart(8, "0");
}

const HAS_STEM = sql`pages.key between (stem || '00000000')::uuid and (stem || 'ffffffff')::uuid`;

/** Gives each late entry the key of the page that has it already, or else of one that has not been leased. */
export async function withLateEntriesApart(tx: Sql, job: JobRow, listed: NewPage[]): Promise<NewPage[]> {
  if (job.spec.onlyChanged === undefined || job.nextOrdinal === 0) return listed;
  if (!job.hasEntries && !listed.some(({ label }) => label)) return listed;
  const moved = new Map<NewPage, string>();
  for (let from = 0; from < listed.length; from += PAGES_PER_STATEMENT) {
    const late = await lateAmong(tx, job.id, listed.slice(from, from + PAGES_PER_STATEMENT));
    if (late.length === 0) continue;
    const unleased = await unleasedKeysFor(tx, job.id, late);
    const holders = await pagesHolding(tx, job.id, late);
    for (const page of late) moved.set(page, holders.get(page) ?? (unleased.get(page.key) as string));
  }
  return listed.map((page) => (moved.has(page) ? { ...page, key: moved.get(page) as string } : page));
}

/** The entries that are new to a page which has been leased. The others' pages are locked, so they cannot be leased. */
async function lateAmong(tx: Sql, jobId: string, listed: NewPage[]): Promise<NewPage[]> {
  const keys = arrayOf(listed, "uuid", ({ key }) => key);
  const known = await rowsOf<{ key: string; attempt: number }>(
    tx,
    sql`select key, attempt from pages where job_id = ${jobId} and key = any(${keys}) for no key update`,
  );
  const leased = new Set(known.filter(({ attempt }) => attempt > 0).map(({ key }) => key));
  return newEntriesAmong(
    tx,
    jobId,
    listed.filter(({ key }) => leased.has(key)),
  );
}

/** By the key of a URL's first page: that of its page which is still waiting, now locked, or else of its next one. */
async function unleasedKeysFor(tx: Sql, jobId: string, late: NewPage[]): Promise<Map<string, string>> {
  const firstKeys = [...new Set(late.map(({ key }) => key))];
  const rows = await rowsOf<{ n: number; pages: number; waiting: string | null }>(
    tx,
    sql`
      select n::int, (select count(*)::int from pages where job_id = ${jobId} and ${HAS_STEM}) as pages,
        (select key from pages where job_id = ${jobId} and ${HAS_STEM} and attempt = 0 limit 1 for no key update) as waiting
      from unnest(${arrayOf(firstKeys, "text", stemOf)}) with ordinality as url (stem, n)`,
  );
  return new Map(
    rows.map(({ n, pages, waiting }) => {
      const firstKey = firstKeys[n - 1] as string;
      return [firstKey, waiting ?? nthKeyAfter(firstKey, pages)];
    }),
  );
}

/** For the entries that were sent late before, as when an upload is repeated. */
async function pagesHolding(tx: Sql, jobId: string, late: NewPage[]): Promise<Map<NewPage, string>> {
  const rows = await rowsOf<{ n: number; key: string }>(
    tx,
    sql`
      select n::int, holder.key
      from unnest(${arrayOf(late, "text", ({ key }) => stemOf(key))}, ${arrayOf(late, "uuid", ({ label }) => entryKeyOf(label))})
        with ordinality as late (stem, entry_key, n),
      lateral (
        select pages.key from pages where job_id = ${jobId} and ${HAS_STEM}
          and ${hasEntry(jobId, sql`pages.key`, sql`entry_key`)}
        limit 1
      ) as holder`,
  );
  return new Map(rows.map(({ n, key }) => [late[n - 1] as NewPage, key]));
}
