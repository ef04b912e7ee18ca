import {
  firecrawlEventOf,
  type Job,
  type PageResult,
  progressOf,
  readerResultOf,
  readerStatusOf,
} from "@longline/core";
import type { DueDelivery } from "@longline/store";

type Page = Pick<PageResult, "url" | "json" | "failure">;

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

const jsonOf = ({ url, json, failure }: Page): string =>
  json ?? JSON.stringify({ metadata: { sourceURL: url, url, error: failure?.message } });

/** The items of `data`, as JSON text. */
function dataOf({ delivery, job, page, batch, output }: Event, error: string | undefined): string | undefined {
  if (batch) return batch.map(jsonOf).join(",");
  if (page) return jsonOf(page);
  const found = delivery.detail?.checkPage;
  if (found) return JSON.stringify({ checkId: job.id, ...found, isMeaningful: found.judgment?.meaningful ?? null });
  if (!output) return undefined;
  return JSON.stringify(job.kind === "extract" ? { success: !error, extractId: job.id, ...output } : output);
}

export function firecrawlBody(event: Event): string {
  const { delivery, page } = event;
  const job = jobAsAnnounced(event);
  const error = page?.failure?.message ?? delivery.detail?.checkPage?.error ?? delivery.detail?.end?.failure?.message;
  const head = JSON.stringify({
    success: error === undefined,
    type: firecrawlEventOf(job.kind, delivery.event),
    id: job.id,
    webhookId: delivery.id,
    metadata: delivery.metadata,
    error,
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
    error: delivery.detail?.end?.failure?.message,
    page: page && readerResultOf(page),
  });
}
