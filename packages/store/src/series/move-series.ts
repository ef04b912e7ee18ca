import { and, eq, getTableColumns, sql } from "drizzle-orm";
import type { JobRow } from "../jobs/job-row.ts";
import { isAnyOf, NOW, type Sql } from "../sql.ts";
import { scopeKeyOf } from "./names.ts";
import { series, seriesPages } from "./schema.ts";
import { type SeriesState, type Sighting, stateAfter } from "./sightings.ts";

/**
 * Locks the job's series, which is made if it is new. Runs of one series thus take turns at the end of their commits,
 * so each sees what the last has written, and they cannot deadlock over its pages.
 */
export async function lockSeries(tx: Sql, { teamId, spec }: JobRow): Promise<{ id: string; now: Date }> {
  const [row] = await tx
    .insert(series)
    .values({ teamId, name: spec.onlyChanged })
    .onConflictDoUpdate({ target: [series.teamId, series.name], set: { lastRunAt: NOW } })
    .returning({ id: series.id, now: series.lastRunAt });
  return row as NonNullable<typeof row>;
}

export async function countSeriesPages(tx: Sql, id: string, change: number): Promise<void> {
  if (change === 0) return;
  await tx
    .update(series)
    .set({ pages: sql`${series.pages} + ${change}` })
    .where(eq(series.id, id));
}

type Write = SeriesState & Pick<Sighting, "urlKey" | "key" | "url" | "links">;

/**
 * Call it in the transaction that stores the results which these sightings belong to. Returns the URLs of the pages
 * that could be read until now, and that robots.txt forbids.
 */
export async function moveSeries(tx: Sql, job: JobRow, sightings: Sighting[]): Promise<Set<string | null>> {
  const newlyForbidden = new Set<string | null>();
  if (sightings.length === 0) return newlyForbidden;
  const { id, now } = await lockSeries(tx, job);
  const { seriesId, links, ...columns } = getTableColumns(seriesPages);
  const urlKeys = sightings.map(({ urlKey }) => urlKey);
  const rows = await tx
    .select(columns)
    .from(seriesPages)
    .where(and(eq(seriesId, id), isAnyOf(seriesPages.urlKey, urlKeys)));
  const stored = new Map(rows.map((row) => [row.key, row]));

  const run = { scope: job.spec.crawl && scopeKeyOf(job.spec, job.spec.crawl), now };
  const writes = new Map<string, Write>();
  let newlyDelivered = 0;
  for (const sighting of sightings) {
    const { urlKey, key } = sighting;
    const before: Write | undefined = writes.get(key) ?? stored.get(key);
    if (sighting.kind === "forbidden") {
      if (!before?.isDelivered) continue;
      if (before.failingSince === null) newlyForbidden.add(sighting.url);
    }
    const after = stateAfter(before, sighting, run);
    newlyDelivered += Number(after.isDelivered) - Number(before?.isDelivered ?? false);
    const links = sighting.links === undefined ? before?.links : sighting.links;
    writes.set(key, { ...after, urlKey, key, url: sighting.url ?? before?.url ?? null, links });
  }
  await writePages(tx, id, [...writes.values()]);
  await countSeriesPages(tx, id, newlyDelivered);
  return newlyForbidden;
}

async function writePages(tx: Sql, seriesId: string, writes: Write[]): Promise<void> {
  // Empty bytes stand for "no links any more", as null stands for "keep them".
  const json = JSON.stringify(writes.map((write) => (write.links === null ? { ...write, links: "" } : write)));
  await tx.execute(sql`
    insert into series_pages as page (series_id, url_key, key, digest, version, is_delivered, seen_at, failing_since,
      gone_at, gone_by, scopes, sure_scopes, url, validators, links)
    select ${seriesId}::uuid, "urlKey", key, digest, version, "isDelivered", "seenAt", "failingSince",
      "goneAt", "goneBy", scopes, "sureScopes", url, validators, decode(links, 'base64')
    from json_to_recordset(${json}::json) as write ("urlKey" uuid, key uuid, digest uuid, version int,
      "isDelivered" bool, "seenAt" timestamptz, "failingSince" timestamptz, "goneAt" timestamptz, "goneBy" uuid,
      scopes uuid[], "sureScopes" uuid[], url text, validators json, links text)
    on conflict (series_id, url_key, key) do update set digest = excluded.digest, version = excluded.version,
      is_delivered = excluded.is_delivered, seen_at = excluded.seen_at, failing_since = excluded.failing_since,
      gone_at = excluded.gone_at, gone_by = excluded.gone_by, scopes = excluded.scopes,
      sure_scopes = excluded.sure_scopes, url = excluded.url, validators = excluded.validators,
      links = coalesce(excluded.links, page.links)`);
}
