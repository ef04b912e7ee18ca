import { type ReadyWork, withoutLogin } from "@longline/core";
import { and, eq, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { openCookies } from "../secrets/job-secrets.ts";
import { arrayOf, inMs, NOW, rowsOf, type Sql } from "../sql.ts";
import type { LeasedPage } from "./page.ts";
import { urlOfPage } from "./provenance.ts";
import { IS_OPEN, pages, type StoredCookies } from "./schema.ts";

/**
 * A page whose lease ran out this often may be what crashes its workers, or may only have run beside such a page. From
 * then on, only a crash during an isolated run counts against it.
 */
export const SUSPECT_CRASHES = 3;

const LINKED_FROM = urlOfPage(sql`taken.job_id`, sql`taken.linked_from`);

/**
 * Leases up to `pages` pages of each lane, shallowest first. A page whose lease has run out is free again. The commit
 * does not wait for the disk: if Postgres crashes and loses a lease, the page is only fetched again.
 */
export async function leasePages(
  { database, vault, leaseMs }: Context,
  { jobId, engine, lanes }: Pick<ReadyWork, "jobId" | "engine" | "lanes">,
): Promise<LeasedPage[]> {
  const rows = await database.use((db) =>
    rowsOf<Omit<LeasedPage, "cookies"> & { cookies: StoredCookies }>(
      db,
      sql`
        with job as materialized (
          select landed_url, requeued_at, cookies, set_config('synchronous_commit', 'off', true) from jobs left join cookie_jars on job_id = id
          where id = ${jobId} and ended_at is null and paused_at is null
        ),
        begun as (
          update jobs set status = 'running', started_at = now() where id = (
            select id from jobs where id = ${jobId} and status = 'queued' and deadline_at is null
            for no key update skip locked)
        ),
        taken as (
          update pages set
            crashes = crashes + (leased and crashes < ${SUSPECT_CRASHES})::int,
            leased = true, attempt = attempt + 1, available_at = ${inMs(leaseMs)}
          where job_id = ${jobId} and key = any(array(
            select key
            from unnest(${arrayOf(lanes, "text", ({ domain }) => domain)}, ${arrayOf(lanes, "int", ({ pages }) => pages)})
              as wanted (domain, count),
              lateral (
                select key from pages
                where job_id = ${jobId} and domain = wanted.domain and engine = ${engine}
                  and state = 'open' and available_at <= now() and exists (select from job)
                order by depth, ordinal limit wanted.count
                for update skip locked
              ) as next
          ))
          returning *
        )
        select job_id as "jobId", key, url, domain, engine, role, depth, attempt, failures, crashes, redirects,
          browser_reason as "browserReason", suspicion,
          escalated, replaces is not null as "isRetry", moved_to as "movedTo", landed_url as "landedUrl",
          ${LINKED_FROM} as "linkedFrom",
          coalesce(cookies, '[]') as cookies, floor(extract(epoch from requeued_at) * 1000)::float8 as "requeuedAtMs",
          floor(extract(epoch from pg_postmaster_start_time()) * 1000)::float8 as "postgresStartMs"
        from taken, job order by depth, ordinal`,
    ),
  );
  const cookies = openCookies(vault, rows[0]?.cookies ?? []);
  return rows.map((row) => Object.assign(row, { cookies, linkedFrom: row.linkedFrom && withoutLogin(row.linkedFrom) }));
}

/**
 * A job that has been stopped takes no commit, so the pages that were in flight stay leased. Without this, a retry would
 * wait for those leases to run out, and count each as a crash.
 */
export async function endLeases(tx: Sql, jobId: string): Promise<void> {
  await tx
    .update(pages)
    .set({ leased: false, availableAt: NOW })
    .where(and(eq(pages.jobId, jobId), IS_OPEN, eq(pages.leased, true)));
}

/** Extends leases. It skips rows that a commit holds, so the two can never deadlock. */
export async function renewLeases({ database, leaseMs }: Context, leased: LeasedPage[]): Promise<void> {
  await database.use((db) =>
    db.execute(sql`
      update pages set available_at = ${inMs(leaseMs)}
      where ctid = any(array(
        select page.ctid
        from unnest(
          ${arrayOf(leased, "uuid", (page) => page.jobId)}, ${arrayOf(leased, "uuid", (page) => page.key)},
          ${arrayOf(leased, "int", (page) => page.attempt)}
        ) as lease (job_id, key, attempt),
        lateral (
          select ctid from pages
          where job_id = lease.job_id and key = lease.key and attempt = lease.attempt and leased
          for update skip locked
        ) as page
      ))`),
  );
}

/**
 * Counts a crash against a suspect page before it runs, as a dead worker could not. The page's commit takes it back.
 */
export async function beginIsolatedRun({ database }: Context, page: LeasedPage): Promise<void> {
  await database.use((db) =>
    db
      .update(pages)
      .set({ crashes: sql`${pages.crashes} + 1` })
      .where(
        and(
          eq(pages.jobId, page.jobId),
          eq(pages.key, page.key),
          eq(pages.attempt, page.attempt),
          eq(pages.leased, true),
        ),
      ),
  );
}
