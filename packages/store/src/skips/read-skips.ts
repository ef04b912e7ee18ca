import { type SkipExample, type SkipReason, withoutLogin } from "@longline/core";
import { sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { urlOfPage } from "../frontier/provenance.ts";
import { arrayOf, rowsOf } from "../sql.ts";

export interface SkipQuery {
  reasons: readonly SkipReason[];
  /** For each reason. */
  limit: number;
  /** The crawl has completed, so the links that it still holds are left out by its limit. */
  withHeld: boolean;
}

const HELD = "The crawl ended before its turn.";

/** Some of the URLs that a job left out. The rules of a reason take turns, so that a rare one is shown too. */
export async function readSkipExamples(
  { database }: Context,
  jobId: string,
  { reasons, limit, withHeld }: SkipQuery,
): Promise<(SkipExample & { reason: SkipReason })[]> {
  const linkingKey = sql`coalesce(shown.linked_from, (select linked_from from pages where job_id = ${jobId} and key = shown.key))`;
  const rows = await database.use((db) =>
    rowsOf<{ reason: SkipReason; url: string; detail: string | null; linkedFrom: string | null }>(
      db,
      sql`
        with examples as (
          select key, linked_from, reason, rule, url, detail from skipped_urls where job_id = ${jobId} and url is not null
          union all (
            select key, linked_from, 'limit', null, url, ${HELD} from pages
            where job_id = ${jobId} and state = 'held' and ${withHeld} order by depth, ordinal limit ${limit})
        ), in_turns as (
          select *, row_number() over (partition by reason, rule order by length(url), url) as turn
          from examples where reason = any(${arrayOf([...reasons], "text", (reason) => reason)})
        )
        select reason, url, detail, ${urlOfPage(sql`${jobId}`, linkingKey)} as "linkedFrom"
        from (select *, row_number() over (partition by reason order by turn, rule) as n from in_turns) as shown
        where n <= ${limit} order by rule, turn`,
    ),
  );
  return rows.map(({ reason, url, detail, linkedFrom }) => ({
    reason,
    url: withoutLogin(url),
    linkedFrom: linkedFrom === null ? undefined : withoutLogin(linkedFrom),
    detail: detail ?? undefined,
  }));
}
