import type { JobKind } from "./job.ts";

/** `cancelled` is sent only to those who ask for it, as neither Firecrawl's nor Reader's receivers expect it. */
export const JOB_EVENTS = ["started", "page", "completed", "failed", "cancelled"] as const;
export type JobEvent = (typeof JOB_EVENTS)[number];

/** Whose body and signature a receiver expects. Standard Webhooks headers go with both. */
export type WebhookStyle = "firecrawl" | "reader";

/** Where a job's events go. */
export interface Webhook {
  style: WebhookStyle;
  url: string;
  events: JobEvent[];
  /** Null for the team's secret. */
  secret: string | null;
  headers: Record<string, string>;
  /** Repeated in every Firecrawl body. */
  metadata: Record<string, unknown>;
  /** The most pages in one event. Only Firecrawl's body can hold more than one. */
  batchSize?: number | undefined;
}

export type SubscriptionEvent = JobEvent | "creditLow";

/** The `type` in the body that Firecrawl's receivers get. */
export function firecrawlEventOf(kind: JobKind, event: SubscriptionEvent): string {
  if (kind === "check") return event === "page" ? "monitor.page" : "monitor.check.completed";
  return `${kind === "batch" ? "batch_scrape" : kind}.${event}`;
}

export interface SubscriptionFields {
  url: string;
  name: string;
  events: SubscriptionEvent[];
  secret: string;
  headers: Record<string, string>;
  active: boolean;
}

/** A team-wide webhook, in Reader's style, for all of its batches and crawls. It is read without its secrets. */
export interface Subscription extends Omit<SubscriptionFields, "secret" | "headers"> {
  id: string;
  createdAt: Date;
  updatedAt: Date;
  totalAttempts: number;
  /** Deliveries that were given up. */
  failedDeliveries: number;
  lastDeliveryAt: Date | null;
  /** The last attempt's HTTP status. Null if there was no attempt, or no answer. */
  lastDeliveryStatus: number | null;
}

export const DELIVERY_STATUSES = ["pending", "delivered", "failed"] as const;
export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

/** One event on its way to one receiver. */
export interface Delivery {
  /** The same on every attempt and replay. */
  id: string;
  /** For a page that is sent together with others: the id of their event, which is that of its first page. */
  batchId: string | null;
  /** Its place in the log, for paging. */
  sequence: number;
  jobId: string;
  subscriptionId: string | null;
  style: WebhookStyle;
  event: SubscriptionEvent;
  /** The receiver's URL without its login and query, which may be secrets. */
  endpoint: string;
  /** For a page event. */
  pageUrl: string | null;
  status: DeliveryStatus;
  attempts: number;
  lastStatusCode: number | null;
  lastError: string | null;
  lastAttemptAt: Date | null;
  createdAt: Date;
}
