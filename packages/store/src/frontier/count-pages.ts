import { and, count, eq, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { isAnyOf, rowsOf } from "../sql.ts";
import { pages } from "./schema.ts";

/** How many of a job's pages on a domain wait for plain HTTP or are being fetched, up to `most`. */
export async function countOpenPages({ database }: Context, jobId: string, domain: string, most: number) {
  const [row] = await database.use((db) =>
    rowsOf<{ pages: number }>(
      db,
      sql`select count(*)::int as pages from (
        select from pages where job_id = ${jobId} and engine = 'http' and domain = ${domain} and state = 'open' limit ${most}
      ) as some_pages`,
    ),
  );
  return row?.pages ?? 0;
}

/** How many of these pages a job has in its frontier, in any state. */
export async function countKnownPages({ database }: Context, jobId: string, keys: string[]): Promise<number> {
  if (keys.length === 0) return 0;
  const [row] = await database.use((db) =>
    db
      .select({ pages: count() })
      .from(pages)
      .where(and(eq(pages.jobId, jobId), isAnyOf(pages.key, keys))),
  );
  return row?.pages ?? 0;
}
