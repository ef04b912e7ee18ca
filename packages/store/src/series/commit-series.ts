import { cleanText, OLD_WORKER, parseTargetUrl } from "@longline/core";
import { and, eq, sql } from "drizzle-orm";
import { placesLeftInFrontier } from "../commit/add-found.ts";
import type { VisitRecord } from "../commit/visit-record.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { readEntrySizes } from "../results/entries.ts";
import { arrayOf, isAnyOf, type Sql } from "../sql.ts";
import { moveSeries } from "./move-series.ts";
import { crawledName, listedName } from "./names.ts";
import { crawlGaps } from "./schema.ts";
import type { Sighting } from "./sightings.ts";

/** What one commit has done with its records. */
interface Commit {
  settled: VisitRecord[];
  /** Without those that redirected to a page which has its result. */
  stored: VisitRecord[];
  drafted: Set<VisitRecord>;
  /** The job's `nextSequence` when the commit began. */
  firstSequence: number;
}

type Gap = Omit<typeof crawlGaps.$inferInsert, "jobId">;

/** A commit's part in its job's series. It comes last, as it holds up the commits of the series' other jobs. */
export async function commitSeries(tx: Sql, job: JobRow, commit: Commit): Promise<void> {
  if (job.spec.onlyChanged === undefined) return;
  const ended = commit.settled.filter(({ verdict }) => verdict.kind !== "again");
  const stored = new Set(commit.stored);
  const sightings = ended.flatMap((record) => {
    if (commit.drafted.has(record)) return [];
    return stored.has(record) ? (record.sightings ?? []) : withoutResult(record.sightings ?? []);
  });
  const forbidden = ended.flatMap(({ found = [] }) => found.filter(({ state }) => state === "failed"));
  const forbiddenSightings = forbidden.map(
    ({ url }): Sighting => ({ ...crawledName(new URL(url)), kind: "forbidden" }),
  );

  await saveWithDrafts(tx, job, [...commit.drafted]);
  const all = [...sightings, ...(await unvisitedFailures(tx, job, ended)), ...forbiddenSightings];
  const newlyForbidden = await moveSeries(tx, job, all);
  if (!job.spec.crawl) return;

  const gaps = [
    ...ended.flatMap(gapOf),
    ...forbidden.flatMap(({ key, url }) =>
      newlyForbidden.has(url) ? { pageKey: key, url, reason: "robots_disallowed" } : [],
    ),
  ];
  await saveGaps(tx, job, ended, gaps);
  noteProgress(job, commit.firstSequence, ended.filter(({ page }) => page.role === "sitemap").length);
}

/** Keeps count of what tells whether a crawl has ended whole. */
export function noteProgress(job: JobRow, firstSequence: number, sitemapsRead = 0): void {
  const { crawl, onlyChanged } = job.spec;
  if (!crawl || onlyChanged === undefined) return;
  job.seriesRun ??= { sequence: 0, sitemapsRead: 0 };
  const run = job.seriesRun;
  // Such a worker stores results and leaves the series as it is, so its pages would seem to be gone.
  if (run.sequence !== firstSequence) run.flaw ??= OLD_WORKER;
  if (placesLeftInFrontier(job, crawl) <= 0) run.flaw ??= "it found more links than its limit lets it hold";
  run.sequence = job.nextSequence;
  run.sitemapsRead += sitemapsRead;
}

const withoutResult = (sightings: Sighting[]): Sighting[] =>
  sightings.flatMap((each): Sighting[] => {
    if (each.kind === "failed") return [{ ...each, isDelivered: false }];
    return each.kind === "passed" ? [each] : [];
  });

/** For pages that failed without a visit, as on a dead domain. */
async function unvisitedFailures(tx: Sql, job: JobRow, records: VisitRecord[]): Promise<Sighting[]> {
  const pages = records.flatMap(({ page, verdict, sightings }) =>
    verdict.kind === "failed" && !sightings ? page : [],
  );
  const entries = await readEntrySizes(
    tx,
    job,
    pages.map(({ key }) => key),
  );
  const names = pages.flatMap(({ key, url }) => {
    if (job.spec.crawl) return crawledName(parseTargetUrl(url));
    return entries.get(key)?.map(({ entryKey }) => listedName(url, entryKey)) ?? listedName(url);
  });
  return names.map((name) => ({ ...name, kind: "failed" }));
}

function gapOf({ page, verdict, sightings, gap }: VisitRecord): Gap[] {
  const unvisited =
    verdict.kind === "failed" ? verdict.failure.code : verdict.kind === "skipped" && verdict.failed && "failed";
  const reason = sightings ? gap : unvisited;
  return reason ? [{ pageKey: page.key, url: crawledName(parseTargetUrl(page.url)).url ?? "", reason }] : [];
}

async function saveGaps(tx: Sql, job: JobRow, ended: VisitRecord[], gaps: Gap[]): Promise<void> {
  const retried = ended.flatMap(({ page }) => (page.isRetry ? page.key : []));
  if (retried.length > 0) {
    await tx.delete(crawlGaps).where(and(eq(crawlGaps.jobId, job.id), isAnyOf(crawlGaps.pageKey, retried)));
  }
  if (gaps.length === 0) return;
  await tx.execute(sql`
    insert into crawl_gaps (job_id, page_key, url, reason)
    select ${job.id}::uuid, * from unnest(${arrayOf(gaps, "uuid", (gap) => gap.pageKey)},
      ${arrayOf(gaps, "text", (gap) => gap.url)}, ${arrayOf(gaps, "text", (gap) => cleanText(gap.reason))})
    on conflict do nothing`);
}

/** A draft moves the series only when it becomes a result. */
async function saveWithDrafts(tx: Sql, job: JobRow, drafts: VisitRecord[]): Promise<void> {
  if (drafts.length === 0) return;
  const keys = arrayOf(drafts, "uuid", ({ page }) => page.key);
  await tx.execute(sql`
    update tasks set sightings = draft.sightings
    from unnest(${keys}, ${arrayOf(drafts, "json", ({ sightings = [] }) => JSON.stringify(sightings))}) as draft (key, sightings)
    where job_id = ${job.id} and tasks.key = any(${keys}) and tasks.key = draft.key`);
}
