import { ENGINES, type Engine, type Lane, MANY_PAGES, type ReadyWork } from "@longline/core";
import { and, eq, gte, type SQL, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { rowsOf } from "../sql.ts";
import { pages } from "./schema.ts";

// A lane is not stored. It is read from the index of open pages, with one step for each domain.

/** Where an open page waits. */
export interface PagePlace {
  domain: string;
  engine: Engine;
}

/** A range of a job's domains, in Postgres's order of their names. */
export interface DomainRange {
  after: string;
  /** Null for the end. */
  through: string | null;
}

const MOST_PAGES_COUNTED = 8;
const PAGES_SAMPLED = 200;

/** A query for the first `limit` domains that have pages that meet `condition`, as `domain`. */
export function domainsWith(condition: SQL, limit: number, after = ""): SQL {
  const firstAfter = (domain: SQL) =>
    sql`(select domain from pages where ${condition} and domain > ${domain} order by domain limit 1)`;
  return sql`
    with recursive step (domain) as (
      select ${firstAfter(sql`${after}`)}
      union all
      select ${firstAfter(sql`step.domain`)} from step where step.domain is not null
    )
    select domain from step where domain is not null limit ${limit}`;
}

/**
 * A query for a job's lanes, as `domain` and `pages`. Each `order by` makes the planner use the index of open pages.
 */
export function lanesOf(jobId: SQL, engine: Engine, limit: number, range?: DomainRange): SQL {
  const isReady = sql`job_id = ${jobId} and engine = ${engine} and state = 'open' and available_at <= now()`;
  const isInRange = range?.through ? sql`${isReady} and domain <= ${range.through}` : isReady;
  return sql`
    select domain, (select count(*)::int from (
      select from pages where ${isReady} and domain = lane.domain order by depth, ordinal limit ${MOST_PAGES_COUNTED}
    ) as counted) as pages
    from (${domainsWith(isInRange, limit, range?.after)}) as lane`;
}

export const toLane = ({ domain, pages }: Lane): Lane => ({
  domain,
  pages: pages < MOST_PAGES_COUNTED ? pages : MANY_PAGES,
});

/** The job's first lanes in the range. A job that has ended or is paused has none. */
export async function findLanes(
  { database }: Context,
  { jobId, engine }: Pick<ReadyWork, "jobId" | "engine">,
  range: DomainRange,
  limit: number,
): Promise<Lane[]> {
  const runningJob = sql`(select id from jobs where id = ${jobId} and ended_at is null and paused_at is null)`;
  const rows = await database.use((db) => rowsOf<Lane>(db, lanesOf(runningJob, engine, limit, range)));
  return rows.map(toLane);
}

/** The domain of a random open page, or undefined if a small sample has none. Keys are hashes, so it is a fair pick. */
export async function pickDomain({ database }: Context, jobId: string): Promise<string | undefined> {
  const [row] = await database.use((db) => {
    const sample = db
      .select({ domain: pages.domain, state: pages.state })
      .from(pages)
      .where(and(eq(pages.jobId, jobId), gte(pages.key, sql`(select gen_random_uuid())`)))
      .orderBy(pages.key)
      .limit(PAGES_SAMPLED)
      .as("sample");
    return db.select({ domain: sample.domain }).from(sample).where(eq(sample.state, "open")).limit(1);
  });
  return row?.domain;
}

/** Groups the pages that a transaction has made ready by engine and domain. A paused job has none to offer. */
export function readyWork(
  job: Pick<JobRow, "id" | "teamId" | "kind"> & Partial<Pick<JobRow, "pausedAt">>,
  places: (PagePlace & { pages?: number })[],
): ReadyWork[] {
  if (job.pausedAt) return [];
  const counts = { http: new Map<string, number>(), browser: new Map<string, number>() };
  for (const { engine, domain, pages = 1 } of places)
    counts[engine].set(domain, (counts[engine].get(domain) ?? 0) + pages);
  return ENGINES.filter((engine) => counts[engine].size > 0).map((engine) => ({
    jobId: job.id,
    teamId: job.teamId,
    engine,
    isScrape: job.kind === "scrape",
    lanes: Array.from(counts[engine], ([domain, pages]) => ({ domain, pages })),
  }));
}

/** New pages begin with plain HTTP. */
export const placeOfNew = ({ domain }: { domain: string }): PagePlace => ({ domain, engine: "http" });
