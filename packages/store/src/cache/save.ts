import { sql } from "drizzle-orm";
import type { VisitRecord } from "../commit/visit-record.ts";
import type { Sql } from "../sql.ts";
import { arrayOf, blobs, rowsOf } from "../sql.ts";
import { countHolders } from "./bodies.ts";
import type { CacheWrite } from "./entries.ts";

// An allowance for the rows and index entries that are stored with a body.
const OVERHEAD_BYTES = 400;

const documentsOf = (records: VisitRecord[]) =>
  records.flatMap(({ verdict }) => (verdict.kind === "document" ? [verdict] : []));

/** Stores these records' document bodies and cache entries. A draft keeps its own copy, so it refers to no body. */
export async function saveBodies(
  tx: Sql,
  teamId: string,
  records: VisitRecord[],
  drafted: Set<VisitRecord>,
  released: string[],
): Promise<void> {
  const documents = documentsOf(records);
  const writes = new Map<string, CacheWrite>();
  for (const { cache } of documents) if (cache) writes.set(cache.urlKey + cache.variant, cache);
  const sorted = [...writes].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, write]) => write);
  const written = await writeEntries(tx, teamId, sorted);

  const held = [
    ...documentsOf(records.filter((record) => !drafted.has(record))).flatMap(({ document }) => document.body ?? []),
    ...written.flatMap(({ key }) => writes.get(key)?.body ?? []),
  ];
  await countHolders(tx, held, [...released, ...written.flatMap(({ replaced }) => replaced ?? [])]);
}

/** A hit is written just as a miss is, which marks the entry as used. An entry that was fetched later is kept. */
async function writeEntries(tx: Sql, teamId: string, writes: CacheWrite[]) {
  if (writes.length === 0) return [];
  const links = blobs(writes, (write) => write.links);
  const storedBytesOf = (write: CacheWrite) => write.body.data.length + (write.links?.length ?? 0) + OVERHEAD_BYTES;
  return rowsOf<{ key: string; replaced: string | null }>(
    tx,
    sql`
      insert into cache_entries as entry
        (url_key, variant, team_id, body_id, fetched_at, used_at, stored_bytes, hits, facts, links)
      select url_key, variant, ${teamId}::uuid, body_id, to_timestamp(fetched_ms / 1000), clock_timestamp(), stored_bytes,
        hits, facts, ${links.value}
      from unnest(
        ${links.columns}, ${arrayOf(writes, "uuid", (write) => write.urlKey)},
        ${arrayOf(writes, "uuid", (write) => write.variant)}, ${arrayOf(writes, "uuid", (write) => write.body.id)},
        ${arrayOf(writes, "float8", (write) => write.fetchedAt.getTime())}, ${arrayOf(writes, "int", storedBytesOf)},
        ${arrayOf(writes, "int", (write) => Number(write.isHit))}, ${arrayOf(writes, "json", (write) => JSON.stringify(write.facts))}
      ) as write (blob_at, blob_bytes, url_key, variant, body_id, fetched_ms, stored_bytes, hits, facts)
      on conflict (url_key, variant) do update set
        replaced_body_id = entry.body_id, body_id = excluded.body_id, fetched_at = excluded.fetched_at,
        used_at = excluded.used_at, stored_bytes = excluded.stored_bytes, hits = entry.hits + excluded.hits,
        facts = excluded.facts, links = excluded.links
      where entry.fetched_at <= excluded.fetched_at
      returning url_key::text || variant::text as key, replaced_body_id as replaced`,
  );
}
