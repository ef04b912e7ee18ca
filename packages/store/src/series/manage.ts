import { and, eq, gt, gte, isNotNull, isNull, lt, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { inMs } from "../sql.ts";
import { deleteSome } from "../upkeep/expire.ts";
import { gonePages, series, seriesPages } from "./schema.ts";

export interface SeriesSummary {
  name: string;
  pages: number;
  lastRunAt: Date;
}

export interface GoneQuery {
  since?: Date | undefined;
  /** The `key` of the last page that was read. */
  after?: string | undefined;
  limit: number;
}

const isNamed = (teamId: string, name: string) => and(eq(series.teamId, teamId), eq(series.name, name));

/** In the order of their names. */
export function listSeries(
  { database }: Context,
  teamId: string,
  { skip, limit }: { skip: number; limit: number },
): Promise<{ series: SeriesSummary[]; total: number }> {
  const ofTeam = and(eq(series.teamId, teamId), isNotNull(series.name));
  const summary = { name: sql<string>`${series.name}`, pages: series.pages, lastRunAt: series.lastRunAt };
  return database.use(async (db) => ({
    series: await db.select(summary).from(series).where(ofTeam).orderBy(series.name).limit(limit).offset(skip),
    total: await db.$count(series, ofTeam),
  }));
}

/** The name is free at once, however many pages upkeep has to remove. False if there is no such series. */
export async function deleteSeries({ database }: Context, teamId: string, name: string): Promise<boolean> {
  const { rowCount } = await database.use((db) => db.update(series).set({ name: null }).where(isNamed(teamId, name)));
  return rowCount === 1;
}

/** The URLs at positions `from` to `to - 1` of a crawl's list. */
export async function readGoneOfCrawl({ database }: Context, jobId: string, from: number, to: number) {
  const { position, url } = gonePages;
  return database.use((db) =>
    db
      .select({ url })
      .from(gonePages)
      .where(and(eq(gonePages.jobId, jobId), gte(position, from), lt(position, to)))
      .orderBy(position),
  );
}

/** The pages that any crawl has listed as gone, and that have not come back. Undefined if there is no such series. */
export function readGoneOfSeries({ database }: Context, teamId: string, name: string, query: GoneQuery) {
  const { seriesId, key, url, goneAt } = seriesPages;
  const { since, after, limit } = query;
  return database.use(async (db) => {
    const [found] = await db.select({ id: series.id }).from(series).where(isNamed(teamId, name));
    if (!found) return undefined;
    const isWanted = and(isNotNull(goneAt), since && gte(goneAt, since), after ? gt(key, after) : undefined);
    return db
      .select({ key, url, goneAt })
      .from(seriesPages)
      .where(and(eq(seriesId, found.id), isWanted))
      .orderBy(key)
      .limit(limit);
  });
}

/** One small step in removing series that were deleted, or have had no run for `lifeMs`. True when more may be left. */
export function deleteExpiredSeries({ database }: Context, lifeMs: number): Promise<boolean> {
  return database.use(async (db) => {
    await db
      .update(series)
      .set({ name: null })
      .where(and(isNotNull(series.name), lt(series.lastRunAt, inMs(-lifeMs))));
    const [deleted] = await db.select({ id: series.id }).from(series).where(isNull(series.name)).limit(1);
    if (!deleted) return false;
    const hasMore = await deleteSome(db, seriesPages, eq(seriesPages.seriesId, deleted.id));
    if (!hasMore) await db.delete(series).where(eq(series.id, deleted.id));
    return true;
  });
}
