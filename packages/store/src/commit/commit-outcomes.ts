import type { CrawlOptions, LaneCall } from "@longline/core";
import { saveBodies } from "../cache/save.ts";
import type { Context } from "../context.ts";
import { withRunningJob } from "../credits/low.ts";
import type { Sql } from "../database.ts";
import {
  activeLanes,
  addLanes,
  dropDrainedLanes,
  fillWindow,
  type LaneName,
  parkIdleLanes,
} from "../frontier/lanes.ts";
import { endJob, type JobRow, saveJob } from "../jobs/job-row.ts";
import { announce } from "../outbox/hooks.ts";
import { insertAssets } from "../results/assets.ts";
import { insertDrafts } from "../tasks/insert-tasks.ts";
import { addFound, roomInFrontier } from "./add-found.ts";
import { openHeldPages, skipOpenSitemaps } from "./advance-crawl.ts";
import { foldRedirects } from "./fold-redirects.ts";
import type { Outcome } from "./outcome.ts";
import { endRetries } from "./replace-results.ts";
import { saveCookies } from "./save-cookies.ts";
import { settlePages } from "./settle-pages.ts";
import { storeResults } from "./store-results.ts";

export interface Committed {
  /** The outcomes that took effect. */
  stored: Outcome[];
  /** Lanes in the window that gained pages or have just entered it. */
  calls: LaneCall[];
  ended: boolean;
  hasHooks: boolean;
  /** It made drafts, or ended a part that a job was waiting for. */
  freesTasks: boolean;
}

/** Stores some outcomes of one job, and all that follows from them, in one transaction. */
export async function commitOutcomes(context: Context, jobId: string, outcomes: Outcome[]): Promise<Committed> {
  const committed = await withRunningJob<Committed>(context, jobId, async (tx, job) => {
    job.status = "running";

    const settled = await settlePages(tx, job, outcomes);
    const earlier = await endRetries(tx, job, settled);
    const { kept: stored, shrunk } = await foldRedirects(tx, job, settled, earlier);
    const drafted = await insertDrafts(tx, job, stored, earlier);
    const final = stored.filter((outcome) => !drafted.has(outcome));
    const results = await storeResults(tx, job, final, earlier);
    await saveBodies(tx, job.teamId, stored, drafted);
    await insertAssets(tx, jobId, stored);
    await saveCookies(tx, jobId, settled);
    await announce(tx, job, "page", results);
    const { hasHooks } = job;
    const hasDrafts = drafted.size > 0;

    const { crawl } = job.spec;
    const explored = crawl ? await explore(tx, job, crawl, stored) : { grown: [], shrunk: [] };
    const returned = await returnToLanes(tx, jobId, stored);
    const grown = [...returned, ...explored.grown];
    const left = [...settled.map(({ page }) => page), ...shrunk, ...explored.shrunk];
    const dropped = await dropDrainedLanes(tx, jobId, left);

    if (isFinished(job)) {
      await endJob(tx, job, "completed");
      return { stored, calls: [], ended: true, hasHooks, freesTasks: job.parentId !== null };
    }
    const backingOff = stored.filter(({ verdict }) => verdict.kind === "again" && verdict.failed);
    await parkIdleLanes(
      tx,
      jobId,
      backingOff.map(({ page }) => page),
    );
    const calls = await activeLanes(tx, jobId, grown);
    if (dropped > 0 || grown.length > 0) calls.push(...(await fillWindow(tx, job, context.laneWindow)));
    await saveJob(tx, job);
    return { stored, calls, ended: false, hasHooks, freesTasks: hasDrafts };
  });
  return committed ?? { stored: [], calls: [], ended: true, hasHooks: false, freesTasks: false };
}

/** Takes in what the pages of a crawl or a map found. */
async function explore(tx: Sql, job: JobRow, crawl: CrawlOptions, outcomes: Outcome[]) {
  job.landedUrl ??= outcomes.find((outcome) => outcome.landedUrl)?.landedUrl ?? null;
  const found = outcomes.flatMap((outcome) => outcome.found ?? []);
  const added = await addFound(tx, job, crawl, found);
  const sitemaps = added.filter((page) => page.role === "sitemap");
  const shrunk = roomInFrontier(job, crawl) <= 0 ? await skipOpenSitemaps(tx, job) : [];
  const grown: LaneName[] = [
    ...sitemaps.map(({ domain }) => ({ domain, engine: "http" as const })),
    ...(await openHeldPages(tx, job, crawl)),
  ];
  return { grown, shrunk };
}

/** The lanes of pages that go round again. One that moved may need a new lane. */
async function returnToLanes(tx: Sql, jobId: string, outcomes: Outcome[]): Promise<LaneName[]> {
  const names: LaneName[] = [];
  const moved: LaneName[] = [];
  for (const { page, verdict } of outcomes) {
    if (verdict.kind !== "again") continue;
    if (verdict.move || verdict.engine)
      moved.push({ domain: (verdict.move ?? page).domain, engine: verdict.engine ?? page.engine });
    else names.push(page);
  }
  await addLanes(tx, jobId, moved);
  return [...names, ...moved];
}

export function isFinished(job: JobRow): boolean {
  const found = job.kind === "map" ? job.knownPages : job.documents;
  const limitReached =
    job.landedUrl !== null && job.retryingPages === 0 && found >= (job.spec.crawl?.limit ?? Infinity);
  return limitReached || job.openPages + job.openSitemaps === 0;
}
