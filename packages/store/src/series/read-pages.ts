import type { Job } from "@longline/core";
import { and, eq, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { entries } from "../frontier/schema.ts";
import { isAnyOf, type Sql } from "../sql.ts";
import { type SeriesName, scopeKeyOf } from "./names.ts";
import { series, seriesPages, type Validators } from "./schema.ts";

/** What a job's series has of a page. */
export interface SeriesPage extends SeriesName {
  digest: string | null;
  version: number;
  validators: Validators | null;
  /** It was failing already when the job began. */
  wasFailing: boolean;
  /** These two are only for a crawl. */
  isOfScope: boolean;
  links: Buffer | null;
}

/** All that the series has under these URLs, in any spelling and with any id, and the ids of these pages of the job. */
export function readSeriesPages({ database }: Context, job: Job, urlKeys: string[], pageKeys: string[]) {
  return database.use(async (db) => ({
    pages: await readPages(db, job, urlKeys),
    entryKeys: await readEntryKeys(db, job.id, pageKeys),
  }));
}

async function readPages(db: Sql, job: Job, urlKeys: string[]): Promise<SeriesPage[]> {
  const { crawl, onlyChanged = "" } = job.spec;
  const scope = crawl && scopeKeyOf(job.spec, crawl);
  const { urlKey, key, url, digest, version, validators, failingSince, scopes } = seriesPages;
  const links = crawl ? sql<Buffer | null>`nullif(${seriesPages.links}, '')` : sql<null>`null`;
  const id = db
    .select({ id: series.id })
    .from(series)
    .where(and(eq(series.teamId, job.teamId), eq(series.name, onlyChanged)));
  const rows = await db
    .select({ urlKey, key, url, digest, version, validators, failingSince, scopes, links })
    .from(seriesPages)
    .where(and(eq(seriesPages.seriesId, id), isAnyOf(urlKey, urlKeys)));
  return rows.map(({ failingSince, scopes, ...page }) => ({
    ...page,
    wasFailing: failingSince !== null && failingSince < job.createdAt,
    isOfScope: scope !== null && scopes.includes(scope),
  }));
}

async function readEntryKeys(db: Sql, jobId: string, pageKeys: string[]): Promise<Map<string, string[]>> {
  if (pageKeys.length === 0) return new Map();
  const rows = await db
    .select({ pageKey: entries.pageKey, keys: sql<string[]>`array_agg(${entries.key}::text)` })
    .from(entries)
    .where(and(eq(entries.jobId, jobId), isAnyOf(entries.pageKey, pageKeys)))
    .groupBy(entries.pageKey);
  return new Map(rows.map(({ pageKey, keys }) => [pageKey, keys]));
}

/** A hash that tells nothing of the text to someone who has only the database. */
export const fingerprint = ({ vault }: Context, text: string): string => vault.fingerprint(text);
