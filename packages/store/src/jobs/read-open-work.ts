import { ENGINES, type Engine } from "@longline/core";
import { type SQL, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { domainsWith } from "../frontier/lanes.ts";
import { rowsOf } from "../sql.ts";

/** The first of a job's open pages on one domain, by what they are doing. */
export interface OpenLane {
  domain: string;
  engine: Engine;
  leased: number;
  ready: number;
  /** How long the oldest of those has been ready. */
  readyForMs: number | null;
  /** How soon the first page that backs off after a failure is due. Null if there is none. */
  backoffMs: number | null;
  /** One of the pages is kept back until an upload has ended. */
  awaitsUpload: boolean;
}

/** A sample of what a running job has left to do. */
export interface OpenWork {
  /** Since its last result or, if later, since it was accepted or requeued. */
  quietMs: number;
  lanes: OpenLane[];
  /** It has a task that a model is working on. */
  isAskingModel: boolean;
  /** The task that has been due for longest. */
  dueTask: { forMs: number; needsModel: boolean } | null;
  /** Whether any fetcher is working on a task, of whatever job. */
  areTasksRunning: boolean;
}

// These bound the statement's cost, however large the job is. A lane's leased pages are at its front.
const SAMPLE = { domains: 16, pagesOfLane: 200 };

const msOf = (interval: SQL) => sql`extract(epoch from ${interval})::float8 * 1000`;

function lanesOn(jobId: string, engine: Engine): SQL {
  const isOpen = sql`job_id = ${jobId} and engine = ${engine} and state = 'open'`;
  return sql`
    select lane.domain, ${engine}::text as engine, counts.*
    from (${domainsWith(isOpen, SAMPLE.domains)}) as lane, lateral (
      select count(*) filter (where leased and not is_due)::int as leased, count(*) filter (where is_due)::int as ready,
        ${msOf(sql`now() - min(available_at) filter (where is_due)`)} as "readyForMs",
        ${msOf(sql`min(available_at) filter (where not leased and not is_due and failures > 0) - now()`)} as "backoffMs",
        bool_or(attempt = 0 and not is_due) as "awaitsUpload"
      from (
        select leased, attempt, failures, available_at, available_at <= now() as is_due from pages
        where ${isOpen} and domain = lane.domain order by depth, ordinal limit ${SAMPLE.pagesOfLane}
      ) as front
    ) as counts`;
}

/** Undefined for a job that has ended. */
export async function readOpenWork({ database }: Context, jobId: string): Promise<OpenWork | undefined> {
  const lanes = sql.join(
    ENGINES.map((engine) => lanesOn(jobId, engine)),
    sql` union all `,
  );
  const lastResultAt = sql`(select created_at from results where job_id = ${jobId} order by sequence desc limit 1)`;
  const isLeased = sql`lease is not null and available_at > now()`;
  const [work] = await database.use((db) =>
    rowsOf<OpenWork>(
      db,
      sql`
        select ${msOf(sql`now() - greatest(created_at, requeued_at, ${lastResultAt})`)} as "quietMs",
          (select coalesce(json_agg(lane), '[]') from (${lanes}) as lane) as lanes,
          exists (select from tasks where job_id = ${jobId} and ${isLeased} and pool is not null) as "isAskingModel",
          (select json_build_object('forMs', ${msOf(sql`now() - available_at`)}, 'needsModel', pool is not null)
            from tasks where job_id = ${jobId} and available_at <= now() order by available_at limit 1) as "dueTask",
          exists (select from tasks where ${isLeased}) as "areTasksRunning"
        from jobs where id = ${jobId} and ended_at is null`,
    ),
  );
  return work;
}
