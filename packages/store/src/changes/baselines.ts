import { and, eq, lt, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { unpackValue } from "../results/packing.ts";
import type { Sql } from "../sql.ts";
import { arrayOf, blobs, inBatches, isAnyOf } from "../sql.ts";
import { baselines } from "./schema.ts";

export interface BaselineContent {
  markdown: string;
  /** The fields that a model read from the page, and a hash of what the model was asked. */
  fields?: { asked: string; value: unknown } | undefined;
}

export interface Baseline extends BaselineContent {
  statusCode: number;
  scrapeId: string | null;
  scrapedAt: Date;
}

export interface BaselineWrite extends Omit<Baseline, keyof BaselineContent> {
  key: string;
  teamId: string;
  owner: { monitorId: string; targetId: string } | undefined;
  url: string;
  /** A `BaselineContent`, packed. */
  data: Buffer;
}

/** The page was there when it was last seen. */
export const PAGE_EXISTED = lt(baselines.statusCode, 400);

export async function readBaseline({ database }: Context, key: string): Promise<Baseline | undefined> {
  const { statusCode, scrapeId, scrapedAt } = baselines;
  const [row] = await database.use((db) =>
    db.select({ statusCode, scrapeId, scrapedAt, data: baselines.data }).from(baselines).where(eq(baselines.key, key)),
  );
  if (!row) return undefined;
  const { data, ...facts } = row;
  return { ...facts, ...unpackValue<BaselineContent>(data) };
}

/** Those of the pages that were there when they were last seen. */
export async function pagesThatExisted({ database }: Context, keys: string[]): Promise<Set<string>> {
  const rows = await database.use((db) =>
    db
      .select({ key: baselines.key })
      .from(baselines)
      .where(and(isAnyOf(baselines.key, keys), PAGE_EXISTED)),
  );
  return new Set(rows.map((row) => row.key));
}

/** Never replaces a newer baseline. Rows are written in the order of their keys, so two jobs cannot deadlock. */
export async function saveBaselines(tx: Sql, writes: BaselineWrite[]): Promise<void> {
  const latest = new Map(writes.toSorted((a, b) => +a.scrapedAt - +b.scrapedAt).map((write) => [write.key, write]));
  const sorted = [...latest.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
  for (const some of inBatches(sorted, (write) => write.data.length)) {
    const data = blobs(some, (write) => write.data);
    await tx.execute(sql`
      insert into baselines (key, team_id, monitor_id, target_id, url, status_code, scrape_id, scraped_at, data)
      select key, team_id, monitor_id, target_id, url, status_code, scrape_id, to_timestamp(scraped_ms / 1000), ${data.value}
      from unnest(
        ${data.columns}, ${arrayOf(some, "uuid", (write) => write.key)}, ${arrayOf(some, "uuid", (write) => write.teamId)},
        ${arrayOf(some, "uuid", (write) => write.owner?.monitorId)}, ${arrayOf(some, "text", (write) => write.owner?.targetId)},
        ${arrayOf(some, "text", (write) => write.url)}, ${arrayOf(some, "int", (write) => write.statusCode)},
        ${arrayOf(some, "uuid", (write) => write.scrapeId)}, ${arrayOf(some, "float8", (write) => write.scrapedAt.getTime())}
      ) as write (blob_at, blob_bytes, key, team_id, monitor_id, target_id, url, status_code, scrape_id, scraped_ms)
      on conflict (key) do update set url = excluded.url, status_code = excluded.status_code,
        scrape_id = excluded.scrape_id, scraped_at = excluded.scraped_at, data = excluded.data
      where baselines.scraped_at <= excluded.scraped_at`);
  }
}
