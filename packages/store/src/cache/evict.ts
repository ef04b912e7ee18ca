import { sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { inMs, rowsOf } from "../sql.ts";
import { deleteEntries } from "./entries.ts";

/** Deletes the expired entries, and then the least recently used until the rest fit in `maxBytes`. */
export async function evictCacheEntries(
  context: Context,
  { lifeMs, maxBytes }: { lifeMs: number; maxBytes: number },
): Promise<void> {
  await deleteEntries(context, sql`fetched_at <= ${inMs(-lifeMs)}`);
  const [firstTooMany] = await context.database.use((db) =>
    rowsOf<{ used_at: string }>(
      db,
      sql`
        select used_at::text from (
          select used_at, sum(stored_bytes) over (order by used_at desc) as newer_bytes from cache_entries
          where (select sum(stored_bytes) from cache_entries) > ${maxBytes}::bigint
        ) as entry
        where newer_bytes > ${maxBytes}::bigint order by entry.used_at desc limit 1`,
    ),
  );
  if (firstTooMany) await deleteEntries(context, sql`used_at <= ${firstTooMany.used_at}::timestamptz`);
}
