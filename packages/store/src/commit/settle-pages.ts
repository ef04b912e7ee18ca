import { cleanText } from "@longline/core";
import { sql } from "drizzle-orm";
import type { PageState } from "../frontier/page.ts";
import type { JobRow } from "../jobs/job-row.ts";
import type { Sql } from "../sql.ts";
import { arrayOf, inMs, rowsOf } from "../sql.ts";
import type { Verdict, VisitRecord } from "./visit-record.ts";

const STATE_AFTER: Record<Verdict["kind"], PageState> = {
  document: "done",
  unchanged: "done",
  visited: "done",
  failed: "failed",
  skipped: "skipped",
  again: "open",
};

function changeOf({ page, verdict, digest }: VisitRecord) {
  const again = verdict.kind === "again" ? verdict : undefined;
  const link = verdict.kind === "visited" ? verdict.link : undefined;
  return {
    key: page.key,
    digest,
    attempt: page.attempt,
    state: STATE_AFTER[verdict.kind],
    delayMs: Math.ceil(again?.delayMs ?? 0),
    failed: "failed" in verdict && verdict.failed === true,
    // The count at the time of the lease. This takes back the crash that `beginIsolatedRun` counted in advance.
    crashes: page.crashes,
    domain: again?.move?.domain ?? page.domain,
    engine: again?.engine ?? page.engine,
    browserReason: again?.browserReason === undefined ? page.browserReason : again.browserReason,
    escalated: again?.escalate ?? page.escalated,
    stuck: again?.stuck ?? false,
    movedTo: link?.url ?? again?.move?.url ?? page.movedTo,
    redirects: again?.move?.redirects ?? page.redirects,
    title: link?.title && cleanText(link.title),
    description: link?.description && cleanText(link.description),
  };
}

/**
 * Writes each page's new state, and returns the records that took effect. A record whose lease has passed to another
 * worker changes nothing, so each result is stored exactly once.
 */
export async function settlePages(tx: Sql, job: JobRow, records: VisitRecord[]): Promise<VisitRecord[]> {
  const changes = records.map(changeOf);
  const keys = arrayOf(changes, "uuid", (change) => change.key);
  const rows = await rowsOf<{ n: number }>(
    tx,
    sql`
      update pages set
        state = change.state, leased = false, available_at = ${inMs(sql`change.delay_ms`)},
        failures = failures + change.failed::int, crashes = change.crashes,
        domain = change.domain, moved_to = change.moved_to, redirects = change.redirects,
        engine = change.engine, escalated = change.escalated, title = change.title, description = change.description,
        stuck = pages.stuck or change.stuck, browser_reason = change.browser_reason, digest = change.digest
      from unnest(
        ${keys}, ${arrayOf(changes, "int", (change) => change.attempt)},
        ${arrayOf(changes, "text", (change) => change.state)}, ${arrayOf(changes, "int", (change) => change.delayMs)},
        ${arrayOf(changes, "bool", (change) => change.failed)}, ${arrayOf(changes, "text", (change) => change.domain)},
        ${arrayOf(changes, "text", (change) => change.movedTo)}, ${arrayOf(changes, "int", (change) => change.redirects)},
        ${arrayOf(changes, "text", (change) => change.title)}, ${arrayOf(changes, "text", (change) => change.description)},
        ${arrayOf(changes, "int", (change) => change.crashes)}, ${arrayOf(changes, "text", (change) => change.engine)},
        ${arrayOf(changes, "bool", (change) => change.escalated)}, ${arrayOf(changes, "bool", (change) => change.stuck)},
        ${arrayOf(changes, "text", (change) => change.browserReason)}, ${arrayOf(changes, "text", (change) => change.digest)}
      ) with ordinality as change
        (key, attempt, state, delay_ms, failed, domain, moved_to, redirects, title, description, crashes, engine, escalated,
        stuck, browser_reason, digest, n)
      where pages.job_id = ${job.id} and pages.key = any(${keys})
        and pages.key = change.key and pages.attempt = change.attempt and pages.leased
      returning change.n::int`,
  );

  const matched = new Set(rows.map((row) => row.n - 1));
  const settled = records.filter((_, index) => matched.has(index));
  for (const { page, verdict } of settled) {
    if (verdict.kind === "again") continue;
    if (page.role === "sitemap") {
      job.openSitemaps--;
      continue;
    }
    job.openPages--;
    if (STATE_AFTER[verdict.kind] !== "done") job.knownPages--;
  }
  return settled;
}
