import {
  firecrawlCodeOf,
  firecrawlEventOf,
  firecrawlResultJson,
  type Job,
  outcomesOf,
  type PageResult,
  progressOf,
  readerResultOf,
  readerStatusOf,
  type ShownResult,
} from "@longline/core";
import type { DueDelivery } from "@longline/store";

type Page = ShownResult;

/** A page as its event announces it. An error stays one, even if a retry has replaced it since. */
export function pageAsAnnounced(result: PageResult, detail: DueDelivery["detail"]): Page {
  const { url, label, outcome, json, failure, provenance } = result;
  if (detail?.failure) return { url, label, outcome: "failed", json: null, failure: detail.failure, provenance };
  return { url, label, outcome, json, failure, provenance };
}

export interface Event {
  delivery: DueDelivery;
  job: Job;
  /** For a page event. */
  page: Page | undefined;
  /** For a page event of a webhook with a `batchSize`, in place of `page`. */
  batch: Page[] | undefined;
  /** For the last event of an extract job or a check. */
  output?: unknown;
}

/** A final event describes the job as it ended, even if a retry has reopened it since. */
const jobAsAnnounced = ({ delivery, job }: Event): Job => ({ ...job, ...delivery.detail?.end });

export const readerEventOf = ({ event }: DueDelivery) => (event === "creditLow" ? "credit.low" : `job.${event}`);

/** A job whose destination was given up has not done what was asked, even if it completed. */
function errorAtEnd({ detail }: DueDelivery): string | undefined {
  const unwritten = detail?.destination?.error;
  return detail?.end?.failure?.message ?? (unwritten && `The destination has no manifest. ${unwritten}`);
}

/** What both styles add to the events of a batch or a crawl. */
function jobFieldsOf({ delivery, job }: Event) {
  const end = job.kind === "batch" || job.kind === "crawl" ? delivery.detail?.end : undefined;
  return {
    name: job.name ?? undefined,
    jobMetadata: job.metadata ?? undefined,
    // An earlier release did not note the counts with the event.
    outcomes: end && (end.counts ?? outcomesOf(job)),
    gone: end?.gone,
    goneWarning: end?.goneWarning,
    skipped: end?.skipped,
    skippedAtLeast: end?.skippedAtLeast,
    warning: end?.warning,
    destination: delivery.detail?.destination,
    manifest: delivery.detail?.destination?.manifest,
  };
}

/** The items of `data`, as JSON text. */
function dataOf({ delivery, job, page, batch, output }: Event, error: string | undefined): string | undefined {
  if (batch) return batch.map(firecrawlResultJson).join(",");
  if (page) return firecrawlResultJson(page);
  const found = delivery.detail?.checkPage;
  if (found) return JSON.stringify({ checkId: job.id, ...found, isMeaningful: found.judgment?.meaningful ?? null });
  if (!output) return undefined;
  return JSON.stringify(job.kind === "extract" ? { success: !error, extractId: job.id, ...output } : output);
}

export function firecrawlBody(event: Event): string {
  const { delivery, page } = event;
  const job = jobAsAnnounced(event);
  const error = page?.failure?.message ?? delivery.detail?.checkPage?.error ?? errorAtEnd(delivery);
  const head = JSON.stringify({
    success: error === undefined,
    type: firecrawlEventOf(job.kind, delivery.event),
    id: job.id,
    webhookId: delivery.id,
    metadata: delivery.metadata,
    error,
    code: page?.failure ? firecrawlCodeOf(page.failure.code) : undefined,
    ...jobFieldsOf(event),
  });
  // The stored document is spliced in without being parsed.
  return `${head.slice(0, -1)},"data":[${dataOf(event, error) ?? ""}]}`;
}

export function readerBody(event: Event): string {
  const { delivery, page } = event;
  if (delivery.event === "creditLow")
    return JSON.stringify({ event: readerEventOf(delivery), ...delivery.detail?.credits });
  const job = jobAsAnnounced(event);
  const { settled, total } = progressOf(job);
  return JSON.stringify({
    event: readerEventOf(delivery),
    jobId: job.id,
    status: readerStatusOf(job),
    mode: job.kind,
    completed: settled,
    total,
    creditsUsed: job.creditsUsed,
    error: errorAtEnd(delivery),
    code: page?.failure?.code,
    ...jobFieldsOf(event),
    page: page && readerResultOf(page),
  });
}
