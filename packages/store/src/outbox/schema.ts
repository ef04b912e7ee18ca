import type {
  CheckPage,
  DeliveryStatus,
  DestinationStatus,
  Explanation,
  Failure,
  JobStatus,
  OutcomeCounts,
  StoredOutcome,
  SubscriptionEvent,
  Webhook,
  WebhookStyle,
} from "@longline/core";
import { sql } from "drizzle-orm";
import { bigint, bigserial, boolean, index, integer, json, pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import { bytea, counter, moment } from "../columns.ts";
import { jobs } from "../schema.ts";
import type { Sealed } from "../vault.ts";

/** The parts of a webhook that must never be shown. `url` is there if it has a login or a query. */
export type Credentials = Pick<Webhook, "secret" | "headers"> & { url?: string };

/** Facts for an event's body that could change before it is sent. A document is not copied: see `resultPosition`. */
export interface EventDetail {
  /** A page that gave no document. */
  failure?: Failure;
  /** What a monitor found. It is whole here, as the check may be deleted before this is sent. */
  checkPage?: CheckPage & { monitorId: string };
  /** How the job ended. */
  end?: {
    status: JobStatus;
    documents: number;
    errors: number;
    creditsUsed: number;
    failure: Failure | null;
    counts?: OutcomeCounts;
    gone?: number;
    goneWarning?: string;
  } & Partial<Explanation>;
  /** With `end`: what became of the job's destination. */
  destination?: DestinationStatus;
  /** The budget when it ran low. */
  credits?: { balance: number; limit: number | null; used: number; resetAt: string };
}

export const subscriptions = pgTable(
  "subscriptions",
  {
    id: uuid().primaryKey().defaultRandom(),
    teamId: uuid().notNull(),
    name: text().notNull(),
    url: text().notNull(),
    endpointKey: uuid().notNull(),
    events: text().array().$type<SubscriptionEvent[]>().notNull(),
    credentials: json().$type<Sealed<Credentials>>().notNull(),
    active: boolean().notNull(),
    totalAttempts: bigint({ mode: "number" }).notNull().default(0),
    failedDeliveries: bigint({ mode: "number" }).notNull().default(0),
    lastDeliveryAt: moment(),
    lastDeliveryStatus: integer(),
    createdAt: moment().notNull().defaultNow(),
    updatedAt: moment().notNull().defaultNow(),
  },
  (subscription) => [index("subscriptions_team").on(subscription.teamId)],
);

/** One receiver of one job's events: the request's own webhook, or a subscription. */
export const hooks = pgTable(
  "hooks",
  {
    id: uuid().primaryKey().defaultRandom(),
    jobId: uuid().notNull(),
    subscriptionId: uuid(),
    endpointKey: uuid().notNull(),
    style: text().$type<WebhookStyle>().notNull(),
    url: text().notNull(),
    events: text().array().$type<SubscriptionEvent[]>().notNull(),
    credentials: json().$type<Sealed<Credentials>>().notNull(),
    metadata: json().$type<Webhook["metadata"]>().notNull(),
    batchSize: integer().notNull().default(1),
    active: boolean().notNull().default(true),
    /** When a delivery is next due. Null only while none is pending. */
    dueAt: moment(),
    /** When a delivery was last given up. Its job is kept for a while after that, so that it can be replayed. */
    gaveUpAt: moment(),
  },
  (hook) => [
    index("hooks_job").on(hook.jobId),
    index("hooks_subscription").on(hook.subscriptionId).where(sql`subscription_id is not null`),
    index("hooks_due").on(hook.endpointKey, hook.dueAt).where(sql`due_at is not null`),
  ],
);

/** The outbox, and afterwards the log. */
export const deliveries = pgTable(
  "deliveries",
  {
    id: uuid().primaryKey().defaultRandom(),
    sequence: bigserial({ mode: "number" }).notNull(),
    hookId: uuid().notNull(),
    jobId: uuid().notNull(),
    /** A hook's deliveries wait until none of a lower stage is pending. */
    stage: integer().notNull(),
    resultPosition: integer(),
    /** Pages that are sent as one event all have the first one's id here. See batches.ts. */
    batchId: uuid(),
    attempts: counter(),
    /** Attempts that failed while the receiver took other events. */
    rejections: counter(),
    lastStatusCode: integer(),
    createdAt: moment().notNull().defaultNow(),
    /** A replay resets this and `firstAttemptAt`. The time allowed for retries counts from `firstAttemptAt`. */
    queuedAt: moment().notNull().defaultNow(),
    firstAttemptAt: moment(),
    nextAttemptAt: moment().notNull().defaultNow(),
    lastAttemptAt: moment(),
    event: text().$type<SubscriptionEvent>().notNull(),
    status: text().$type<DeliveryStatus>().notNull().default("pending"),
    detail: json().$type<EventDetail>(),
    lastError: text(),
  },
  (delivery) => [
    index("deliveries_job").on(delivery.jobId, delivery.sequence),
    index("deliveries_batch").on(delivery.batchId).where(sql`batch_id is not null`),
    index("deliveries_pending")
      .on(delivery.hookId, delivery.stage, delivery.nextAttemptAt)
      .where(sql`status = 'pending'`),
  ],
);

/** A document that a retry has replaced, for the events that announced it. See event-pages.ts. */
export const replacedDocuments = pgTable(
  "replaced_documents",
  {
    // A courier of the previous release deletes a job without knowing of this table.
    jobId: uuid()
      .notNull()
      .references(() => jobs.id, { onDelete: "cascade" }),
    position: integer().notNull(),
    /** The job's `reopenings` when it was replaced. */
    run: integer().notNull(),
    id: uuid().notNull(),
    isCopy: boolean().notNull(),
    outcome: text().$type<StoredOutcome>(),
    statusCode: integer(),
    bytes: integer(),
    document: bytea(),
    body: bytea(),
  },
  (kept) => [primaryKey({ columns: [kept.jobId, kept.position, kept.run] })],
);

/** A literal, as in `deliveries_pending`, so that any plan can use that partial index. */
export const IS_PENDING = sql`${deliveries.status} = 'pending'`;

/** The health of a team's receiver. One courier at a time leases it, so a dead one gets one request at a time. */
export const endpoints = pgTable("endpoints", {
  key: uuid().primaryKey(),
  /** When its lease or its back-off ends. */
  availableAt: moment().notNull().defaultNow(),
  lease: uuid(),
  /** How often in a row it was found to be down. */
  failures: counter(),
  failingSince: moment(),
  lastSuccessAt: moment(),
});
