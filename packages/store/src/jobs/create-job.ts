import {
  cleanDeep,
  type Dialect,
  type JobKind,
  type JobSpec,
  type LaneCall,
  LonglineError,
  type Webhook,
} from "@longline/core";
import type { Context } from "../context.ts";
import { inMs, type Sql } from "../database.ts";
import { insertPages } from "../frontier/insert-pages.ts";
import { activeLanes, fillWindow } from "../frontier/lanes.ts";
import type { NewPage } from "../frontier/page.ts";
import { addHooks, addOwnHook, announce } from "../outbox/hooks.ts";
import { jobs } from "../schema.ts";
import { claimKey, type Idempotency } from "./idempotency.ts";
import { type JobRow, lockJob, reopenJob, saveJob } from "./job-row.ts";

export interface Submission {
  id: string;
  teamId: string;
  pages: NewPage[];
  idempotency: Idempotency | undefined;
  /** The most pages that a batch may come to. */
  maxPages?: number;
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
      .returning();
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
  const { id, teamId, pages, idempotency, maxPages = Infinity } = submission;
  return context.database.transaction(async (tx) => {
    const earlierId = idempotency && (await claimKey(tx, teamId, id, idempotency));
    if (earlierId) return { id: earlierId, calls: [] };

    const job = await holdJob(tx);
    const hadLanes = job.openPages > 0;
    const added = await insertPages(tx, job, pages);
    if (added.length === 0) return { id, calls: [] };
    const total = job.documents + job.errors + job.openPages - job.retryingPages;
    if (total > maxPages) {
      throw new LonglineError("invalid_request", `The batch would have ${total} pages, and policy allows ${maxPages}.`);
    }

    if (job.status === "completed") await reopenJob(tx, job);
    const grown = hadLanes ? added.map(({ domain }) => ({ domain, engine: "http" as const })) : [];
    const calls = [...(await activeLanes(tx, id, grown)), ...(await fillWindow(tx, job, context.laneWindow))];
    await saveJob(tx, job);
    return { id, calls };
  });
}
