import { type Check, type CheckPage, cleanDeep, type Failure, type ReadyWork } from "@longline/core";
import { and, eq, gt, notExists, sql } from "drizzle-orm";
import { type BaselineWrite, PAGE_EXISTED, saveBaselines } from "../changes/baselines.ts";
import { baselines } from "../changes/schema.ts";
import type { Context } from "../context.ts";
import { pages } from "../frontier/schema.ts";
import { insertJob, type NewJob } from "../jobs/create-job.ts";
import { addEvents } from "../outbox/hooks.ts";
import { packValue } from "../results/packing.ts";
import type { Sql } from "../sql.ts";
import { isAnyOf, NOW } from "../sql.ts";
import { isHeld, type LeasedTask } from "../tasks/leases.ts";
import { tasks } from "../tasks/schema.ts";
import { endWith, withStep } from "../tasks/steps.ts";
import { checkPages, checks } from "./schema.ts";

export interface Finding {
  /** The key of the page's baseline. */
  key: string;
  page: CheckPage;
}

/** One transaction's worth of a check. Its state is saved with it, so a check that resumes repeats nothing. */
export interface CheckAdvance {
  state: unknown;
  findings?: Finding[];
  baselines?: BaselineWrite[];
  /** A part to start. The check's task is released, and becomes due again when the part has ended. */
  part?: NewJob;
}

/** Undefined when the lease is lost. */
export function advanceCheck(
  context: Context,
  task: LeasedTask,
  { state, findings = [], baselines: writes = [], part }: CheckAdvance,
): Promise<{ ready: ReadyWork[] } | undefined> {
  return withStep(context, task, async (tx, job) => {
    const [check] = await tx.select().from(checks).where(eq(checks.id, job.id));
    if (!check) return undefined;
    const { summary, monitorId } = check;
    await insertFindings(tx, job.id, summary.totalPages, findings);
    for (const { page } of findings) summary[page.status]++;
    summary.totalPages += findings.length;
    await tx
      .update(checks)
      .set({ status: "running", summary, startedAt: sql`coalesce(started_at, now())`, updatedAt: NOW })
      .where(eq(checks.id, job.id));

    await saveBaselines(tx, writes);
    const gone = findings.filter(({ page }) => page.status === "removed").map(({ key }) => key);
    await tx
      .update(baselines)
      .set({ statusCode: 410 })
      .where(and(isAnyOf(baselines.key, gone), PAGE_EXISTED));
    const news = findings.filter(({ page }) => page.status !== "same");
    await addEvents(
      tx,
      job,
      "page",
      news.map(({ page }) => ({ detail: { checkPage: { monitorId, ...page } } })),
    );

    const release = part && { lease: null, availableAt: NOW };
    await tx
      .update(tasks)
      .set({ data: await packValue(state), crashes: 0, ...release })
      .where(isHeld([task]));
    return { ready: part ? (await insertJob(tx, context, { ...part, parentId: job.id })).ready : [] };
  });
}

async function insertFindings(tx: Sql, checkId: string, from: number, findings: Finding[]): Promise<void> {
  if (findings.length === 0) return;
  const rows = findings.map(async ({ key, page }, index) => ({
    ...{ checkId, position: from + index, key, status: page.status },
    ...{ bytes: JSON.stringify(page).length, data: await packValue(page) },
  }));
  await tx.insert(checkPages).values(await Promise.all(rows));
}

export interface CheckEnd extends Pick<Check, "status" | "targetResults"> {
  failure: Failure | undefined;
}

export async function finishCheck(context: Context, task: LeasedTask, end: CheckEnd): Promise<void> {
  const { status, targetResults, failure } = cleanDeep(end);
  await withStep(context, task, async (tx, job) => {
    const [check] = await tx
      .update(checks)
      .set({
        ...{ status, targetResults, error: failure?.message ?? null },
        ...{ startedAt: sql`coalesce(started_at, now())`, finishedAt: NOW, updatedAt: NOW },
        credits: sql`(select coalesce(sum(credits_used), 0) from jobs where parent_id = ${job.id})`,
      })
      .where(eq(checks.id, job.id))
      .returning();
    const output = { monitorId: check?.monitorId, checkId: job.id, status, summary: check?.summary };
    await endWith(tx, job, { output, failure, tokens: 0 });
  });
}

export interface UnseenPage {
  key: string;
  url: string;
  scrapeId: string | null;
}

/** A target's pages that were there last time, and that this check has not come across. Those seen longest ago first. */
export function unseenPages(
  { database }: Context,
  { checkId, monitorId, targetId }: Record<"checkId" | "monitorId" | "targetId", string>,
  limit: number,
): Promise<UnseenPage[]> {
  const { key, url, scrapeId } = baselines;
  const ofTarget = and(eq(baselines.monitorId, monitorId), eq(baselines.targetId, targetId));
  return database.use((db) => {
    const seen = db
      .select({ key: checkPages.key })
      .from(checkPages)
      .where(and(eq(checkPages.checkId, checkId), eq(checkPages.key, key)));
    return db
      .select({ key, url, scrapeId })
      .from(baselines)
      .where(and(ofTarget, PAGE_EXISTED, notExists(seen)))
      .orderBy(baselines.scrapedAt)
      .limit(limit);
  });
}

/**
 * Whether a crawl failed to read a page that gives no result, such as a sitemap. If so, it may have missed pages
 * without reporting an error.
 */
export async function hadUnreadablePages({ database }: Context, jobId: string): Promise<boolean> {
  const rows = await database.use((db) =>
    db
      .select({ key: pages.key })
      .from(pages)
      .where(and(eq(pages.jobId, jobId), eq(pages.state, "skipped"), gt(pages.failures, 0)))
      .limit(1),
  );
  return rows.length > 0;
}
