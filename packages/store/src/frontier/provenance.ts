import { type SQL, sql } from "drizzle-orm";
import type { VisitRecord } from "../commit/visit-record.ts";
import { arrayOf, type Sql } from "../sql.ts";

// How a crawl came to a page. A row names the page that linked to it by its key, which is far smaller than a URL.

/** Where the page with this key was read. It may hold a login. */
export const urlOfPage = (jobId: SQL, key: SQL): SQL =>
  sql`(select coalesce(final_url, url) from pages as linking where linking.job_id = ${jobId} and linking.key = ${key})`;

/** What `provenanceOf` takes. Null for a page of a batch, and for one that an earlier release found. */
export const provenanceOfPage = (jobId: SQL, key: SQL): SQL => sql`(
  select json_build_object('crawlDepth', depth, 'linkedFrom', ${urlOfPage(jobId, sql`found.linked_from`)})
  from pages as found
  where found.job_id = ${jobId} and found.key = ${key} and (role = 'start' or linked_from is not null))`;

/** Marks what the pages found with their keys, and notes where those were read that are not at their row's URL. */
export async function noteLinkingPages(tx: Sql, jobId: string, records: VisitRecord[]): Promise<void> {
  for (const { page, found = [], skips = [] } of records) {
    for (const link of found) link.linkedFrom = page.key;
    for (const link of skips) link.linkedFrom = page.key;
  }
  const moved = records.filter(({ finalUrl, found, skips }) => finalUrl && (found?.length || skips?.length));
  if (moved.length === 0) return;
  const keys = arrayOf(moved, "uuid", ({ page }) => page.key);
  await tx.execute(sql`
    update pages set final_url = moved.url
    from unnest(${keys}, ${arrayOf(moved, "text", ({ finalUrl }) => finalUrl)}) as moved (key, url)
    where pages.job_id = ${jobId} and pages.key = any(${keys}) and pages.key = moved.key`);
}
