import {
  cleanDeep,
  type Dialect,
  hasSealedLogin,
  type JobKind,
  type JobSpec,
  LonglineError,
  progressOf,
  type ReadyWork,
  type Webhook,
} from "@longline/core";
import { eq } from "drizzle-orm";
import type { Context } from "../context.ts";
import { mostItCanCost } from "../credits/charge.ts";
import { reserveCredits } from "../credits/reserve.ts";
import { addDestination, type NewDestination } from "../destinations/job-steps.ts";
import { insertPages } from "../frontier/insert-pages.ts";
import { delayPage } from "../frontier/keep-open.ts";
import { placeOfNew, readyWork } from "../frontier/lanes.ts";
import type { NewPage } from "../frontier/page.ts";
import { addEvents, addOwnHook, addSubscribedHooks } from "../outbox/hooks.ts";
import { jobs } from "../schema.ts";
import { sealPages } from "../secrets/job-secrets.ts";
import { sealLogin } from "../secrets/logins.ts";
import { maySeal } from "../secrets/may-seal.ts";
import { withLateEntriesApart } from "../series/late-entries.ts";
import type { Sql } from "../sql.ts";
import { inMs } from "../sql.ts";
import { type FirstStep, insertStep } from "../tasks/insert-tasks.ts";
import { saveOutput } from "../tasks/outputs.ts";
import { fenced, type Vault } from "../vault.ts";
import { addEntries, hasNewEntries } from "./add-entries.ts";
import { endJob, reopenJob } from "./end-job.ts";
import { type Idempotency, takeIdempotencyKey } from "./idempotency.ts";
import { JOB_ROW, type JobRow, lockJob } from "./job-row.ts";
import { noteRequeued } from "./requeue.ts";
import { saveJob } from "./save-job.ts";

interface Submission {
  id: string;
  teamId: string;
  pages: NewPage[];
  idempotency: Idempotency | undefined;
  /** The most pages that a batch may come to. */
  maxPages?: number;
  /** Holds one of the new pages back for this long, and so keeps the job open. */
  keepOpenMs?: number | undefined;
  /** Needed to reopen a batch that has ended, because ending it erased the key to its caller's model. */
  modelKey?: string | undefined;
}

export interface NewJob extends Submission {
  keyId?: string;
  kind: JobKind;
  dialect: Dialect;
  spec: JobSpec;
  /** Given when the caller waits for the job. */
  deadlineMs?: number;
  webhook?: Webhook | undefined;
  name?: string | undefined;
  metadata?: Record<string, unknown> | undefined;
  /** Its `spec` must say `hasDestination`. */
  destination?: NewDestination | undefined;
  parentId?: string;
  /** For a job with no pages. The task becomes due once all the parts have ended. */
  task?: FirstStep;
  parts?: NewJob[];
  /** The job's output, if it is known already. */
  output?: unknown;
}

export interface Accepted {
  /** The earlier job's id when an idempotency key was repeated. */
  id: string;
  ready: ReadyWork[];
  /** A crawl's limit as it was accepted, which is lower than was asked if the team's balance was. */
  crawlLimit?: number | undefined;
  /** The page that `keepOpenMs` has delayed. */
  delayedKey?: string | undefined;
}

export function createJob(context: Context, job: NewJob): Promise<Accepted> {
  return context.database.transaction((tx) => insertJob(tx, context, job));
}

export async function insertJob(tx: Sql, context: Context, job: NewJob): Promise<Accepted> {
  const earlier = await acceptedEarlier(tx, context, job);
  if (earlier) return earlier;

  const { id, teamId, keyId, kind, dialect, deadlineMs, parentId, name, metadata } = job;
  const deadlineAt = deadlineMs === undefined ? null : inMs(deadlineMs);
  const seals = await maySeal(context, tx);
  const [row] = await tx
    .insert(jobs)
    .values({
      id,
      teamId,
      keyId,
      kind,
      dialect,
      parentId,
      name,
      metadata,
      deadlineAt,
      sealCursor: seals ? null : "",
      ...sealSecrets(context.vault, job.spec, seals),
    })
    .returning(JOB_ROW);
  const created = row as JobRow;
  if (job.destination) await addDestination(tx, context.vault, created, job.destination);
  if (job.webhook) await addOwnHook(tx, context.vault, created, job.webhook, seals);
  if (!parentId && (kind === "batch" || kind === "crawl")) await addSubscribedHooks(tx, created);
  await addEvents(tx, created, "started");
  if (job.output !== undefined) await saveOutput(tx, id, job.output);
  if (job.pages.length > 0)
    return addPages(tx, created, { ...job, pages: await sealPages(tx, context, created, job.pages) });

  await reserveCredits(tx, created, "first");
  if (!job.task) {
    await endJob(tx, created, "completed");
    return { id, ready: [] };
  }
  await insertStep(tx, created, job.task);
  await saveJob(tx, created);
  const ready: ReadyWork[] = [];
  for (const part of job.parts ?? []) ready.push(...(await insertJob(tx, context, { ...part, parentId: id })).ready);
  return { id, ready };
}

/** Takes out of a spec what must not be stored in the clear. */
function sealSecrets(vault: Vault, spec: JobSpec, sealsUrl: boolean) {
  const { headers, actions, llm, ...scrape } = spec.scrape;
  const url = spec.url && (sealsUrl || hasSealedLogin(spec.url)) ? sealLogin(vault, spec.url) : spec.url;
  const secrets =
    actions || Object.keys(headers).length > 0 ? vault.seal({ headers, actions: cleanDeep(actions) }) : null;
  const apiKey = llm?.own?.apiKey;
  const keyless = llm?.own ? { ...llm, own: { ...llm.own, apiKey: undefined } } : llm;
  return {
    spec: cleanDeep({ ...spec, url, scrape: { ...scrape, headers: {}, llm: keyless } }),
    secrets: url === spec.url ? secrets : fenced(secrets ?? vault.seal({ headers })),
    modelKey: apiKey === undefined ? null : vault.seal(apiKey),
  };
}

/** Adds pages to a batch, and reopens it if it had completed. */
export function appendToBatch(context: Context, batch: Submission): Promise<Accepted> {
  return context.database.transaction(async (tx) => {
    const earlier = await acceptedEarlier(tx, context, batch);
    if (earlier) return earlier;

    const job = await lockJob(tx, batch.id);
    if (!job || job.purging || job.teamId !== batch.teamId || job.kind !== "batch" || job.parentId) {
      throw new LonglineError("not_found", `appendToId: there is no batch ${batch.id}.`);
    }
    if (job.status === "cancelled" || job.status === "failed") {
      throw new LonglineError("conflict", `appendToId: batch ${batch.id} is ${job.status}, so it takes no more URLs.`);
    }
    if (batch.modelKey && job.spec.scrape.llm?.own?.hasKey) job.modelKey ??= context.vault.seal(batch.modelKey);
    return addPages(tx, job, { ...batch, pages: await sealPages(tx, context, job, batch.pages) });
  });
}

async function acceptedEarlier(
  tx: Sql,
  context: Context,
  { id, teamId, idempotency }: Submission,
): Promise<Accepted | undefined> {
  const earlierId = idempotency && (await takeIdempotencyKey(tx, context, teamId, id, idempotency));
  if (!earlierId) return undefined;
  const [earlier] = await tx.select({ spec: jobs.spec }).from(jobs).where(eq(jobs.id, earlierId));
  return { id: earlierId, ready: [], crawlLimit: earlier?.spec.crawl?.limit };
}

/** Which run of the job new pages belong to. */
function runOf({ status, openPages }: JobRow) {
  if (status === "completed") return "reopened";
  return openPages > 0 ? "running" : "first";
}

async function addPages(tx: Sql, job: JobRow, submission: Submission): Promise<Accepted> {
  const { id, maxPages = Infinity, keepOpenMs } = submission;
  const run = runOf(job);
  const pages = await withLateEntriesApart(tx, job, submission.pages);
  const added = await insertPages(tx, job, pages);
  if (run === "reopened") {
    if (added.length === 0 && !(await hasNewEntries(tx, job, pages))) return { id, ready: [] };
    // Before the entries, as the events of copied results belong to the new run.
    await reopenJob(tx, job);
  }
  await addEntries(tx, job, pages, added);
  const total = progressOf(job).total + (job.outcomes.unchanged ?? 0);
  if (total > maxPages) {
    throw new LonglineError("invalid_request", `The batch would have ${total} pages, and policy allows ${maxPages}.`);
  }

  const delayedKey = keepOpenMs ? added.at(-1)?.key : undefined;
  if (keepOpenMs && delayedKey) await delayPage(tx, id, delayedKey, keepOpenMs);

  if (job.openPages === 0) {
    // Only new ids for pages that it had finished.
    await endJob(tx, job, "completed");
    return { id, ready: [] };
  }
  if (run === "running" && added.length > 0) await noteRequeued(tx, job);
  await reserveCredits(tx, job, run);
  await lowerLimitToCredits(tx, job);
  await saveJob(tx, job);
  const ready = readyWork(job, added.filter(({ key }) => key !== delayedKey).map(placeOfNew));
  return { id, ready, delayedKey, crawlLimit: job.spec.crawl?.limit };
}

async function lowerLimitToCredits(tx: Sql, job: JobRow): Promise<void> {
  const { crawl } = job.spec;
  if (job.kind !== "crawl" || !crawl || job.creditsReserved >= mostItCanCost(job)) return;
  job.spec = { ...job.spec, crawl: { ...crawl, limit: job.creditsReserved, limitLoweredBy: "credits" } };
  await tx.update(jobs).set({ spec: job.spec }).where(eq(jobs.id, job.id));
}
