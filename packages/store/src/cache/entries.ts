import { and, count, eq, gt, min, type SQL, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import type { PackedBody } from "../results/packing.ts";
import { inMs, isAnyOf, rowsOf } from "../sql.ts";
import { countHolders } from "./bodies.ts";
import { type CachedFacts, cacheEntries } from "./schema.ts";

export interface CacheKey {
  urlKey: string;
  variant: string;
}

export interface CacheEntry {
  facts: CachedFacts;
  body: PackedBody;
  links: Buffer | null;
  fetchedAt: Date;
}

export interface CacheWrite extends CacheKey, CacheEntry {
  isHit: boolean;
}

interface CacheStats {
  entries: number;
  bytes: number;
  /** Counts only hits on entries that still exist. */
  hits: number;
  oldestFetchedAt: Date | null;
}

const ENTRIES_PER_STEP = 2_000;

const isYoungerThan = (ms: number) => gt(cacheEntries.fetchedAt, inMs(-ms));
const ofTeam = (teamId: string | null) => (teamId === null ? sql`true` : eq(cacheEntries.teamId, teamId));

/** Those of the URLs that have an entry, of any age. */
export async function cachedAmong({ database }: Context, urlKeys: string[], variant: string): Promise<Set<string>> {
  const rows = await database.use((db) =>
    db
      .select({ urlKey: cacheEntries.urlKey })
      .from(cacheEntries)
      .where(and(isAnyOf(cacheEntries.urlKey, urlKeys), eq(cacheEntries.variant, variant))),
  );
  return new Set(rows.map((row) => row.urlKey));
}

/** Raw SQL, because every scrape runs it and the builder takes ten times the CPU to write it. */
export async function readCacheEntry(
  { database }: Context,
  { urlKey, variant }: CacheKey,
  lifeMs: number,
): Promise<CacheEntry | undefined> {
  const [row] = await database.use((db) =>
    rowsOf<Pick<CacheEntry, "facts" | "links"> & PackedBody & { fetched_at: string }>(
      db,
      sql`select facts, links, fetched_at, id, bytes, data from cache_entries join bodies on id = body_id
        where url_key = ${urlKey} and variant = ${variant} and fetched_at > ${inMs(-lifeMs)}`,
    ),
  );
  if (!row) return undefined;
  const { facts, links, fetched_at, ...body } = row;
  return { facts, links, body, fetchedAt: new Date(fetched_at) };
}

/** A URL has one entry for each set of options that it was scraped with. */
export function readCacheEntries({ database }: Context, urlKey: string, lifeMs: number) {
  const { facts, fetchedAt, usedAt, hits, storedBytes } = cacheEntries;
  return database.use((db) =>
    db
      .select({ facts, fetchedAt, usedAt, hits, storedBytes })
      .from(cacheEntries)
      .where(and(eq(cacheEntries.urlKey, urlKey), isYoungerThan(lifeMs)))
      .orderBy(fetchedAt),
  );
}

/** For one team or, with null, for all. */
export async function readCacheStats({ database }: Context, teamId: string | null): Promise<CacheStats> {
  const [stats] = await database.use((db) =>
    db
      .select({
        entries: count(),
        bytes: sql`coalesce(sum(stored_bytes), 0)`.mapWith(Number),
        hits: sql`coalesce(sum(hits), 0)`.mapWith(Number),
        oldestFetchedAt: min(cacheEntries.fetchedAt),
      })
      .from(cacheEntries)
      .where(ofTeam(teamId)),
  );
  return stats as CacheStats;
}

/** Deletes in small steps, and returns how many it deleted. Skips an entry that a commit is writing. */
export async function deleteEntries({ database }: Context, where: SQL): Promise<number> {
  for (let total = 0; ; ) {
    const deleted = await database.transaction(async (tx) => {
      const rows = await rowsOf<{ body_id: string }>(
        tx,
        sql`
          delete from cache_entries where ctid = any(array(
            select ctid from cache_entries where ${where} limit ${ENTRIES_PER_STEP} for update skip locked))
          returning body_id`,
      );
      await countHolders(
        tx,
        [],
        rows.map((row) => row.body_id),
      );
      return rows.length;
    });
    total += deleted;
    if (deleted < ENTRIES_PER_STEP) return total;
  }
}

export function clearCache(context: Context, { teamId, urlKey }: { teamId: string | null; urlKey?: string }) {
  const ofUrl = urlKey === undefined ? sql`true` : eq(cacheEntries.urlKey, urlKey);
  // Only entries that exist now, or a running job could keep the deletion from ever ending.
  return deleteEntries(context, sql`${ofTeam(teamId)} and ${ofUrl} and fetched_at <= ${new Date().toISOString()}`);
}
