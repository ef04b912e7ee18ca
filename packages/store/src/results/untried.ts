import type { Label, ListedResult } from "@longline/core";
import { type SQL, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { provenanceOfPage } from "../frontier/provenance.ts";
import { openLoginIfAble } from "../secrets/logins.ts";
import { readInIndexOrder, rowsOf } from "../sql.ts";
import { urlHas } from "./read-results.ts";
import { type ProvenanceRow, provenanceOf } from "./unpack-result.ts";

// Stopping a job leaves its pages as they are, so that it costs the same for a million as for one. Its untried URLs are
// the pages with no result: open ones, and those whose draft was waiting for a model.

/** Where a listing goes on from. */
export interface UntriedCursor {
  pageKey: string;
  entryKey: string | null;
}

interface UntriedQuery {
  search?: string | undefined;
  after?: UntriedCursor | undefined;
  skip?: number | undefined;
  limit: number;
}

const NEVER_TRIED = { code: "cancelled", message: "The job was stopped before this URL had a result." } as const;

const isUntried = (jobId: string, search: string | undefined): SQL => sql`
  pages.job_id = ${jobId} and role <> 'sitemap' and replaces is null
    and (state = 'open' or pages.key in (select key from tasks where job_id = ${jobId}))
    ${search ? sql`and ${urlHas(search)}` : sql``}`;

/** The pages are chosen first, and then their entries. A plain join would read all earlier entries for each call. */
export function untriedRows(jobId: string, { search, after, skip = 0, limit }: UntriedQuery): SQL {
  // One more, as the cursor's own page may have no entry left.
  const mostPages = skip + limit + 1;
  return sql`
    select page.key as "pageKey", entry.key as "entryKey", url, label,
      ${provenanceOfPage(sql`${jobId}`, sql`page.key`)} as provenance
    from (
      select key, url from pages where ${isUntried(jobId, search)} ${after ? sql`and key >= ${after.pageKey}` : sql``}
      order by key limit ${mostPages}
    ) as page left join lateral (
      select key, label from entries where job_id = ${jobId} and page_key = page.key order by key
    ) as entry on true
    ${after ? sql`where page.key > ${after.pageKey} or entry.key > ${after.entryKey}` : sql``}
    order by page.key, entry.key limit ${limit} offset ${skip}`;
}

/** For a job that was cancelled or has failed. The order is fixed, but is not that of the job's list. */
export async function readUntried(
  { database, vault }: Context,
  jobId: string,
  query: UntriedQuery,
): Promise<(ListedResult & { cursor: UntriedCursor })[]> {
  const rows = await database.transaction(async (tx) => {
    await readInIndexOrder(tx);
    return rowsOf<UntriedCursor & { url: string; label: Label | null; provenance: ProvenanceRow }>(
      tx,
      untriedRows(jobId, query),
    );
  });
  return rows.map(({ url, label, provenance, ...cursor }) => ({
    provenance: provenanceOf(provenance),
    ...{ url: openLoginIfAble(vault, url), label, cursor, outcome: "untried", failure: NEVER_TRIED },
    ...{ position: null, sequence: null, at: null, json: null, statusCode: null, bytes: null, contentHash: null },
  }));
}

export async function countUntried({ database }: Context, jobId: string, search: string): Promise<number> {
  const urls = sql`greatest(1, (select count(*) from entries where job_id = ${jobId} and page_key = pages.key))`;
  const [row] = await database.use((db) =>
    rowsOf<{ count: number | null }>(
      db,
      sql`select sum(${urls})::int as count from pages where ${isUntried(jobId, search)}`,
    ),
  );
  return row?.count ?? 0;
}
