import {
  cleanDeep,
  type Dialect,
  type JobKind,
  type JobSpec,
  type LaneCall,
  LonglineError,
  type Webhook,
} from "@longline/core";
import { eq } from "drizzle-orm";
import type { Context } from "../context.ts";
import { admit } from "../credits/admit.ts";
import { mostItCanCost } from "../credits/charge.ts";
import { inMs, type Sql } from "../database.ts";
import { delayPage } from "../frontier/hold-back.ts";
import { insertPages } from "../frontier/insert-pages.ts";
import { activeLanes, fillWindow } from "../frontier/lanes.ts";
import type { NewPage } from "../frontier/page.ts";
import { addHooks, addOwnHook, announce } from "../outbox/hooks.ts";
import { jobs } from "../schema.ts";
import { claimKey, type Idempotency } from "./idempotency.ts";
import { JOB_ROW, type JobRow, lockJob, reopenJob, saveJob } from "./job-row.ts";

export interface Submission {
  id: string;
  teamId: string;
  pages: NewPage[];
  idempotency: Idempotency | undefined;
  /** The most pages that a batch may come to. */
  maxPages?: number;
  /** Holds one of the new pages back for this long, and so keeps the job open. */
  holdMs?: number | undefined;
}

export interface NewJob extends Submission {
  keyId?: string;
  kind: JobKind;
  dialect: Dialect;
  spec: JobSpec;
  /** Given when the caller waits for the job. */
  deadlineMs?: number;
  webhook?: Webhook;
}

export interface Accepted {
  /** Another than the one submitted when an idempotency key was repeated. */
  id: string;
  calls: LaneCall[];
  /** A crawl's limit as it was accepted, which is lower than was asked if the team's balance was. */
  crawlLimit?: number | undefined;
  /** The page that `holdMs` holds back. */
  heldKey?: string | undefined;
}

export function createJob(context: Context, job: NewJob): Promise<Accepted> {
  return accept(context, job, async (tx) => {
    const { id, teamId, keyId, kind, dialect, deadlineMs } = job;
    const { headers } = job.spec.scrape;
    const spec = cleanDeep({ ...job.spec, scrape: { ...job.spec.scrape, headers: {} } });
    const secrets = Object.keys(headers).length > 0 ? context.vault.seal({ headers }) : null;
    const deadlineAt = deadlineMs === undefined ? null : inMs(deadlineMs);
    const [row] = await tx
      .insert(jobs)
      .values({ id, teamId, keyId, kind, dialect, spec, secrets, deadlineAt })
      .returning(JOB_ROW);
    const created = row as JobRow;
    if (job.webhook) await addOwnHook(tx, context.vault, created, job.webhook);
    if (kind === "batch" || kind === "crawl") await addHooks(tx, created);
    await announce(tx, created, "started");
    return created;
  });
}

/** Adds pages to a batch, and reopens it if it had completed. */
export function appendToBatch(context: Context, batch: Submission): Promise<Accepted> {
  return accept(context, batch, async (tx) => {
    const job = await lockJob(tx, batch.id);
    if (!job || job.purging || job.teamId !== batch.teamId || job.kind !== "batch") {
      throw new LonglineError("not_found", `appendToId: there is no batch ${batch.id}.`);
    }
    if (job.status === "cancelled" || job.status === "failed") {
      throw new LonglineError("conflict", `appendToId: batch ${batch.id} is ${job.status}, so it takes no more URLs.`);
    }
    return job;
  });
}

function accept(context: Context, submission: Submission, holdJob: (tx: Sql) => Promise<JobRow>): Promise<Accepted> {
  const { id, teamId, pages, idempotency, maxPages = Infinity, holdMs } = submission;
  return context.database.transaction(async (tx) => {
    const earlierId = idempotency && (await claimKey(tx, teamId, id, idempotency));
    if (earlierId) {
      const [earlier] = await tx.select({ spec: jobs.spec }).from(jobs).where(eq(jobs.id, earlierId));
      return { id: earlierId, calls: [], crawlLimit: earlier?.spec.crawl?.limit };
    }

    const job = await holdJob(tx);
    const hadLanes = job.openPages > 0;
    const added = await insertPages(tx, job, pages);
    if (added.length === 0) return { id, calls: [] };
    const total = job.documents + job.errors + job.openPages - job.retryingPages;
    if (total > maxPages) {
      throw new LonglineError("invalid_request", `The batch would have ${total} pages, and policy allows ${maxPages}.`);
    }

    const heldKey = holdMs ? added.at(-1)?.key : undefined;
    if (holdMs && heldKey) await delayPage(tx, id, heldKey, holdMs);

    const run = job.status === "completed" ? "reopened" : hadLanes ? "running" : "first";
    if (run === "reopened") await reopenJob(tx, job);
    const grown = hadLanes ? added.map(({ domain }) => ({ domain, engine: "http" as const })) : [];
    const calls = [...(await activeLanes(tx, id, grown)), ...(await fillWindow(tx, job, context.laneWindow))];
    await admit(tx, job, run);
    await lowerLimitToCredits(tx, job);
    await saveJob(tx, job);
    return { id, calls, heldKey, crawlLimit: job.spec.crawl?.limit };
  });
}

async function lowerLimitToCredits(tx: Sql, job: JobRow): Promise<void> {
  const { crawl } = job.spec;
  if (job.kind !== "crawl" || !crawl || job.creditsReserved >= mostItCanCost(job)) return;
  job.spec = { ...job.spec, crawl: { ...crawl, limit: job.creditsReserved } };
  await tx.update(jobs).set({ spec: job.spec }).where(eq(jobs.id, job.id));
}
