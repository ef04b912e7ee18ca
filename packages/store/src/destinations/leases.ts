import type { BucketKeys, Location } from "@longline/core";
import { and, eq, isNull, ne, not, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { jobs } from "../schema.ts";
import { arrayOf, inMs, NOW, rowsOf } from "../sql.ts";
import type { Sealed } from "../vault.ts";
import { destinations } from "./schema.ts";

export interface LeasedDestination extends Location {
  jobId: string;
  lease: string;
  bucketKey: string;
  name: string | null;
  keys: Sealed<BucketKeys> | null;
  /** How many attempts in a row had failed when it was leased, and for how long. */
  failures: number;
  failingMs: number;
}

interface Room {
  count: number;
  /** The most that one courier holds of one bucket. Those that are failing are counted apart. */
  perBucket: number;
  /** The most failing ones that it holds in all. */
  failing: number;
  held: LeasedDestination[];
}

/** Leases the destinations that may have something to write, those that work before those that fail. */
export function leaseDestinations({ database, leaseMs }: Context, room: Room): Promise<LeasedDestination[]> {
  const { count, perBucket, held } = room;
  const roomForFailing = room.failing - held.filter(({ failures }) => failures > 0).length;
  return database.use((db) =>
    rowsOf<LeasedDestination>(
      db,
      sql`
        with held as (
          select bucket_key, is_failing, count(*) as taken
          from unnest(${arrayOf(held, "uuid", (each) => each.bucketKey)}, ${arrayOf(held, "bool", (each) => each.failures > 0)})
            as each (bucket_key, is_failing)
          group by bucket_key, is_failing
        ), due as (
          select job_id, available_at, failures > 0 as is_failing,
            coalesce(taken, 0) + row_number() over (partition by destinations.bucket_key, failures > 0 order by available_at) as nth
          from destinations join jobs on jobs.id = job_id
            left join held on held.bucket_key = destinations.bucket_key and is_failing = (failures > 0)
          where available_at <= now() and not purging and (look_at <= now() or ended_at is not null or reopenings <> run)
        ), chosen as (
          select job_id from (
            select *, row_number() over (partition by is_failing order by nth, available_at) as place from due where nth <= ${perBucket}
          ) as ranked
          where not is_failing or place <= ${roomForFailing} order by is_failing, place limit ${count}
        )
        update destinations set lease = gen_random_uuid(), available_at = ${inMs(leaseMs)}
        where job_id = any(array(
          select job_id from destinations where job_id = any(array(select job_id from chosen)) and available_at <= now()
          for no key update skip locked))
        returning job_id as "jobId", lease, bucket_key as "bucketKey", name, url, format, endpoint, region, keys, failures,
          coalesce(extract(epoch from now() - failing_since) * 1000, 0)::float8 as "failingMs"`,
    ),
  );
}

/** Extends leases, and returns those that have been lost. */
export async function renewDestinations(
  { database, leaseMs }: Context,
  held: LeasedDestination[],
): Promise<LeasedDestination[]> {
  const isHeld = sql`job_id = any(${arrayOf(held, "uuid", (each) => each.jobId)})
    and lease = any(${arrayOf(held, "uuid", (each) => each.lease)})`;
  const kept = await database.use((db) =>
    rowsOf<{ lease: string }>(
      db,
      sql`
        with renewed as (
          update destinations set available_at = ${inMs(leaseMs)}
          where job_id = any(array(select job_id from destinations where ${isHeld} for no key update skip locked))
        )
        select lease from destinations where ${isHeld}`,
    ),
  );
  return held.filter(({ lease }) => !kept.some((row) => row.lease === lease));
}

/** Ends a lease. No courier can take the destination again for `delayMs`. */
export async function releaseDestination(
  { database }: Context,
  { jobId, lease }: LeasedDestination,
  delayMs: number,
): Promise<void> {
  await database.use((db) =>
    db
      .update(destinations)
      .set({ lease: null, availableAt: inMs(delayMs) })
      .where(and(eq(destinations.jobId, jobId), eq(destinations.lease, lease))),
  );
}

/** Decrypts a caller's keys. Call it only where they are used. */
export function keysOf({ vault }: Context, { keys }: LeasedDestination): BucketKeys | null {
  return keys && vault.open(keys);
}

/** The previous release reopens and deletes jobs without knowing of their destinations. This catches up with it. */
export function matchDestinationsToJobs({ database }: Context): Promise<void> {
  const { jobId, run, availableAt, isAbandoned } = destinations;
  return database.use(async (db) => {
    await db
      .update(destinations)
      .set({ availableAt: NOW, finishedAt: null })
      .from(jobs)
      .where(and(eq(jobs.id, jobId), ne(jobs.reopenings, run), isNull(availableAt), not(isAbandoned)));
    await db.execute(sql`
      with stray as (delete from destinations where not exists (select from jobs where id = job_id) returning job_id)
      delete from destination_parts where job_id = any(array(select job_id from stray))`);
  });
}
