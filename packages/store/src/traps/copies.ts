import { isGone, type Skip, withoutLogin } from "@longline/core";
import { and, eq, sql } from "drizzle-orm";
import type { SkippedUrl, VisitRecord } from "../commit/visit-record.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { arrayOf, isAnyOf, rowsOf, type Sql } from "../sql.ts";
import { type LeftOut, mayBeLeftOut } from "./left-out.ts";
import { waitingCopies } from "./schema.ts";
import { readDigests, trapStateOf } from "./state.ts";
import { ANY_DIGEST } from "./types.ts";

// Sites get `rel=canonical` wrong, so a page is a copy only once its content has been compared with the original's.

const sameAs = (url: string): Skip => ({
  reason: "duplicate",
  rule: "copy",
  detail: `It has the same content as ${withoutLogin(url)}`,
});

const LIKE_ANOTHER: Skip = {
  reason: "duplicate",
  rule: "copy",
  detail: "Another page has the same content, and names the same canonical URL.",
};

/** Adds to `leftOut` the copies, and the pages that must first wait for their original. */
export async function judgeCopies(
  tx: Sql,
  job: JobRow,
  records: VisitRecord[],
  unseen: Set<string>,
  leftOut: Map<VisitRecord, LeftOut>,
): Promise<void> {
  const state = trapStateOf(job);
  await hideDeadOriginals(tx, job, records, leftOut);
  const originals = await readDigests(
    tx,
    job,
    records.flatMap(({ copy }) => copy?.original.key ?? []),
  );
  const waiting: (typeof waitingCopies.$inferInsert)[] = [];

  function judge(record: VisitRecord): LeftOut | undefined {
    const { page, copy, digest = "", found = [], verdict } = record;
    const isFirst = !copy || unseen.delete(copy.mark) || page.suspicion === "waited";
    if (copy && page.role === "start") state.start = { original: copy.original, digests: copy.digests };
    if (!mayBeLeftOut(record) || verdict.kind === "skipped" || verdict.kind === "failed") return undefined;
    if (state.start?.original.key === page.key && state.start.digests.includes(digest)) {
      return { suspicion: "copy", skip: sameAs(job.landedUrl ?? ""), keepsDigest: true };
    }
    if (!copy) return undefined;

    const { key, url } = copy.original;
    const original = originals.get(key);
    if (
      original?.digest &&
      original.state !== "held" &&
      original.state !== "open" &&
      copy.digests.some((each) => each === original.digest || each === ANY_DIGEST)
    ) {
      return { suspicion: "copy", skip: sameAs(url), keepsDigest: true };
    }
    if (!isFirst) return { suspicion: "copy", skip: LIKE_ANOTHER };
    const isLinked = found.some((link) => link.key === key && link.state === "held");
    const isComing =
      original?.state === "open" ||
      original?.state === "held" ||
      (isLinked && (!original || original.state === "listed"));
    const isUnread = job.kind === "map" && original?.state === "done" && original.digest === null;
    if (page.suspicion === "waited" || !(isComing || isUnread) || !job.followsLinks) return undefined;
    const isOnlyNamed = !original && copy.isOnlyNamed === true;
    waiting.push({ jobId: job.id, key: page.key, originalKey: key, digests: copy.digests, isOnlyNamed });
    return { suspicion: "waited" };
  }

  const forget = ({ page }: VisitRecord) => originals.set(page.key, { state: "skipped", digest: null });
  for (const record of leftOut.keys()) forget(record);
  for (const record of records) {
    const why = leftOut.has(record) ? undefined : judge(record);
    if (!why) continue;
    leftOut.set(record, why);
    // Of two pages that name each other, one must stay.
    forget(record);
  }
  if (waiting.length > 0) await tx.insert(waitingCopies).values(waiting);
  state.waiting += waiting.length;
}

/** A canonical URL that is dead is no broken link, so it gives no error. */
async function hideDeadOriginals(tx: Sql, job: JobRow, records: VisitRecord[], leftOut: Map<VisitRecord, LeftOut>) {
  const isDead = ({ verdict }: VisitRecord) => verdict.kind === "document" && isGone(verdict.document.statusCode);
  const dead = job.trapState?.waiting ? records.filter((record) => isDead(record) && mayBeLeftOut(record)) : [];
  if (dead.length === 0) return;
  const keys = dead.map(({ page }) => page.key);
  const named = await tx
    .select({ key: waitingCopies.originalKey })
    .from(waitingCopies)
    .where(
      and(
        eq(waitingCopies.jobId, job.id),
        eq(waitingCopies.isOnlyNamed, true),
        isAnyOf(waitingCopies.originalKey, keys),
      ),
    );
  for (const record of dead)
    if (named.some(({ key }) => key === record.page.key)) leftOut.set(record, { suspicion: "copy" });
}

interface Ended {
  key: string;
  url: string;
  state: string;
  linkedFrom: string | null;
  /** The original's URL, if it has the same content. */
  sameUrl: string | null;
}

/**
 * Ends the waits for originals that have been read, or never will be. A page with content of its own is held again, and
 * so fetched a second time. Call it once the commit's links are in the frontier.
 */
export async function endWaits(tx: Sql, job: JobRow, skips: SkippedUrl[]): Promise<void> {
  const state = job.trapState;
  if (!state?.waiting) return;
  if (job.kind === "map") {
    // A map makes no digest of a page at its first visit.
    await tx.execute(sql`
      update pages set state = 'held'
      where job_id = ${job.id} and state = 'done' and digest is null and attempt = 1 and role = 'page'
        and key = any(array(select original_key from waiting_copies where job_id = ${job.id}))`);
  }
  const ended = await rowsOf<Ended>(
    tx,
    sql`
      with ended as (
        delete from waiting_copies as copy
        where job_id = ${job.id} and coalesce(
          (select state not in ('open', 'held') from pages where job_id = ${job.id} and key = copy.original_key), true)
        returning key, (
          select url from pages where job_id = ${job.id} and key = copy.original_key and digest is not null
            and copy.digests && array[digest, ${ANY_DIGEST}]
        ) as same_url
      )
      select key, url, state, linked_from as "linkedFrom", same_url as "sameUrl"
      from ended, lateral (select url, state, linked_from from pages where job_id = ${job.id} and key = ended.key offset 0) as page`,
  );
  state.waiting -= ended.length;
  // A redirect may have ended at the page meanwhile, and stored its result.
  const left = ended.filter((page) => page.state === "skipped");
  const own = left.filter(({ sameUrl }) => sameUrl === null);
  for (const { key, url, linkedFrom, sameUrl } of left) {
    if (sameUrl !== null) skips.push({ key, url, linkedFrom: linkedFrom ?? undefined, ...sameAs(sameUrl) });
  }
  if (own.length === 0) return;
  await tx.execute(sql`
    update pages set state = 'held', moved_to = null, redirects = 0
    where job_id = ${job.id} and key = any(${arrayOf(own, "uuid", ({ key }) => key)})`);
  job.knownPages += own.length;
}

/** For a map that has no time left to compare them. */
export async function listWaitingCopies(tx: Sql, job: JobRow): Promise<void> {
  if (!job.trapState?.waiting) return;
  const listed = await rowsOf(
    tx,
    sql`
      with ended as (delete from waiting_copies where job_id = ${job.id} returning key)
      update pages set state = 'listed'
      where job_id = ${job.id} and state = 'skipped' and key = any(array(select key from ended))
      returning key`,
  );
  job.knownPages += listed.length;
  job.trapState.waiting = 0;
}
