import type { Engine, Lane, LaneCall, Tier } from "@longline/core";
import { type SQL, sql } from "drizzle-orm";
import { column, rowsOf, type Sql } from "../database.ts";
import type { JobRow } from "../jobs/job-row.ts";

/** A lane within a job. */
export interface LaneName {
  domain: string;
  engine: Engine;
}

// A job is small, and served from the express queue, while it has either few pages or few lanes.
const EXPRESS_PAGES = 1_000;
const EXPRESS_LANES = 16;
// Lanes beyond this many for each page that a job may run at once would only wait in Redis.
const LANES_PER_ALLOWED_PAGE = 8;
const MOST_PAGES_COUNTED = 32;

export const OPEN_PAGES_OF_LANE = sql`
  from pages
  where pages.job_id = lanes.job_id and pages.domain = lanes.domain and pages.engine = lanes.engine
    and pages.state = 'open'`;

/**
 * The columns of a `LaneRow`, for a statement on `lanes`. Leased pages count too: each may be keeping a turn
 * busy, so a new page needs one more. The order holds the planner to the lane's index.
 */
export const LANE_COLUMNS = sql`
  lanes.job_id as "jobId", lanes.domain, lanes.engine, lanes.tier,
  (select count(*)::int from (
    select ${OPEN_PAGES_OF_LANE} and (pages.leased or pages.available_at <= clock_timestamp())
    order by depth, ordinal limit ${sql.raw(String(MOST_PAGES_COUNTED))}
  ) as ready) as pages`;

export type LaneRow = Lane & { pages: number };

export const toCall = ({ pages, ...lane }: LaneRow): LaneCall => ({ lane, pages });

function distinct(names: LaneName[]): LaneName[] {
  return [...new Map(names.map((name) => [`${name.engine} ${name.domain}`, name])).values()];
}

function table(names: LaneName[]): SQL {
  return sql`unnest(${column(names, "text", (name) => name.domain)}, ${column(names, "text", (name) => name.engine)})`;
}

function among(jobId: string, names: LaneName[]): SQL {
  const some = distinct(names);
  return sql`lanes.job_id = ${jobId} and lanes.domain = any(${column(some, "text", (name) => name.domain)})
    and (lanes.domain, lanes.engine) in (select * from ${table(some)})`;
}

export async function addLanes(tx: Sql, jobId: string, names: LaneName[]): Promise<void> {
  if (names.length === 0) return;
  await tx.execute(sql`
    insert into lanes (job_id, domain, engine) select ${jobId}::uuid, * from ${table(distinct(names))}
    on conflict do nothing`);
}

/** Deletes those of the lanes that have no open page left, and says how many went. */
export async function dropDrainedLanes(tx: Sql, jobId: string, names: LaneName[]): Promise<number> {
  if (names.length === 0) return 0;
  const { rowCount } = await tx.execute(sql`
    delete from lanes where ${among(jobId, names)}
      and (select depth ${OPEN_PAGES_OF_LANE} order by depth, ordinal limit 1) is null`);
  return rowCount ?? 0;
}

/** When other lanes wait for a place in the window, takes out those whose pages are all backing off. */
export async function parkIdleLanes(tx: Sql, jobId: string, names: LaneName[]): Promise<void> {
  if (names.length === 0) return;
  await tx.execute(sql`
    update lanes set tier = null, ready_at = (select min(available_at) ${OPEN_PAGES_OF_LANE})
    where ${among(jobId, names)} and tier is not null
      and (select min(ready_at) from lanes where job_id = ${jobId} and tier is null) <= now()
      and not exists (select ${OPEN_PAGES_OF_LANE} and (pages.leased or pages.available_at <= now()))`);
}

/** Those of the lanes that are in the window. */
export async function activeLanes(tx: Sql, jobId: string, names: LaneName[]): Promise<LaneCall[]> {
  if (names.length === 0) return [];
  const rows = await rowsOf<LaneRow>(
    tx,
    sql`select ${LANE_COLUMNS} from lanes where ${among(jobId, names)} and tier is not null`,
  );
  return rows.map(toCall);
}

/** Moves waiting lanes into the job's window while it has room, and returns them. */
export async function fillWindow(tx: Sql, job: JobRow, laneWindow: number): Promise<LaneCall[]> {
  const size = Math.min(laneWindow, (job.spec.maxConcurrency ?? laneWindow) * LANES_PER_ALLOWED_PAGE);
  const narrow: Tier = job.kind === "scrape" ? "scrape" : "express";
  const wide: Tier = job.openPages > EXPRESS_PAGES ? "bulk" : narrow;
  const rows = await rowsOf<LaneRow>(
    tx,
    sql`
      with active as (select count(*) as lanes from lanes where job_id = ${job.id} and tier is not null),
      admitted as (
        select ctid from lanes where job_id = ${job.id} and tier is null and ready_at <= clock_timestamp()
        order by ready_at limit greatest(0, ${size}::int - (select lanes from active))
      )
      update lanes set tier = case
        when (select lanes from active) + (select count(*) from admitted) <= ${EXPRESS_LANES} then ${narrow}
        else ${wide} end
      where ctid = any(array(select ctid from admitted))
      returning ${LANE_COLUMNS}`,
  );
  return rows.map(toCall);
}
