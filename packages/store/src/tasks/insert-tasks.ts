import { needsEnriching, needsModel } from "@longline/core";
import { sql } from "drizzle-orm";
import type { EarlierResults } from "../commit/replace-results.ts";
import type { VisitRecord } from "../commit/visit-record.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { packValue } from "../results/packing.ts";
import type { Sql } from "../sql.ts";
import { arrayOf, blobs, inBatches } from "../sql.ts";
import { tasks } from "./schema.ts";

export interface FirstStep {
  state: unknown;
  needs: "model" | "search" | null;
}

export const SEARCH_POOL = "search";

/** Callers' own models are limited team by team, so a slow one takes no slot from anybody else. */
const poolOf = (job: JobRow) => (job.spec.scrape.llm?.own ? job.teamId : "server");

export async function insertStep(tx: Sql, job: JobRow, step: FirstStep): Promise<void> {
  const pool = step.needs && (step.needs === "model" ? poolOf(job) : SEARCH_POOL);
  await tx.insert(tasks).values({ jobId: job.id, key: job.id, pool, data: await packValue(step.state) });
}

/**
 * Stores as drafts the documents that still need a model or a comparison, and returns their records. Such a page is
 * `done` in the frontier, so its links are followed, but it still counts in `job.openPages`.
 */
export async function insertDrafts(
  tx: Sql,
  job: JobRow,
  records: VisitRecord[],
  earlier: EarlierResults,
): Promise<Set<VisitRecord>> {
  if (!needsEnriching(job.spec.scrape)) return new Set();
  const drafts = records.flatMap((record) =>
    record.verdict.kind === "document" ? [{ record, page: record.page, ...record.verdict.document }] : [],
  );
  const pool = needsModel(job.spec.scrape) ? poolOf(job) : null;
  for (const some of inBatches(drafts, ({ data, body }) => data.length + (body?.data.length ?? 0))) {
    const [data, body] = [blobs(some, (draft) => draft.data), blobs(some, (draft) => draft.body?.data)];
    await tx.execute(sql`
      insert into tasks (job_id, key, url, pool, data, body)
      select ${job.id}::uuid, key, url, ${pool}::text, data, body
      from (
        select n, key, url, ${data.value} as data from unnest(
          ${data.columns}, ${arrayOf(some, "uuid", ({ page }) => page.key)}, ${arrayOf(some, "text", ({ page }) => page.url)}
        ) with ordinality as draft (blob_at, blob_bytes, key, url, n)
      ) as draft join (
        select n, ${body.value} as body from unnest(${body.columns}) with ordinality as body (blob_at, blob_bytes, n)
      ) as body using (n)`);
  }
  job.openPages += drafts.length;
  job.retryingPages += drafts.filter(({ page }) => earlier.has(page.key)).length;
  return new Set(drafts.map(({ record }) => record));
}
