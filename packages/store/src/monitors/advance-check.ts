import { type Check, type CheckPage, cleanDeep, type Failure, type ReadyWork } from "@longline/core";
import { eq, sql } from "drizzle-orm";
import { type BaselineWrite, saveBaselines } from "../changes/baselines.ts";
import type { Context } from "../context.ts";
import { insertJob, type NewJob } from "../jobs/create-job.ts";
import { announce } from "../outbox/hooks.ts";
import { packValue } from "../results/packing.ts";
import type { Sql } from "../sql.ts";
import { arrayOf, rowsOf } from "../sql.ts";
import { isHeld, type LeasedTask } from "../tasks/leases.ts";
import { endWith, withStep } from "../tasks/steps.ts";
import { checkPages, checks } from "./schema.ts";

export interface Finding {
  /** Of the page's baseline. */
  key: string;
  page: CheckPage;
}

/** One transaction's worth of a check. Its state is saved with it, so a check that resumes repeats nothing. */
export interface CheckAdvance {
  state: unknown;
  findings?: Finding[];
  baselines?: BaselineWrite[];
  /** Starts this job, and gives the step back until it has ended. */
  part?: NewJob;
}

/** Undefined when the lease is lost. */
export function advanceCheck(
  context: Context,
  task: LeasedTask,
  { state, findings = [], baselines = [], part }: CheckAdvance,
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
      .set({ status: "running", summary, startedAt: sql`coalesce(started_at, now())`, updatedAt: sql`now()` })
      .where(eq(checks.id, job.id));

    await saveBaselines(tx, baselines);
    const gone = findings.filter(({ page }) => page.status === "removed");
    await tx.execute(sql`
      update baselines set status_code = 410 where key = any(${arrayOf(gone, "uuid", ({ key }) => key)}) and status_code < 400`);
    const news = findings.filter(({ page }) => page.status !== "same");
    await announce(
      tx,
      job,
      "page",
      news.map(({ page }) => ({ detail: { checkPage: { monitorId, ...page } } })),
    );

    const release = part ? sql`, lease = null, available_at = now()` : sql``;
    await tx.execute(
      sql`update tasks set data = ${await packValue(state)}, crashes = 0 ${release} where ${isHeld([task])}`,
    );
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
        ...{ startedAt: sql`coalesce(started_at, now())`, finishedAt: sql`now()`, updatedAt: sql`now()` },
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
  return database.use((db) =>
    rowsOf<UnseenPage>(
      db,
      sql`
        select key, url, scrape_id as "scrapeId" from baselines
        where monitor_id = ${monitorId} and target_id = ${targetId} and status_code < 400
          and not exists (select from check_pages where check_id = ${checkId} and check_pages.key = baselines.key)
        order by scraped_at limit ${limit}`,
    ),
  );
}

/** Whether a crawl had trouble with a page that gives no result, such as a sitemap, so that pages may have been missed without an error. */
export async function hadUnreportedTrouble({ database }: Context, jobId: string): Promise<boolean> {
  const rows = await database.use((db) =>
    rowsOf(db, sql`select from pages where job_id = ${jobId} and state = 'skipped' and failures > 0 limit 1`),
  );
  return rows.length > 0;
}
