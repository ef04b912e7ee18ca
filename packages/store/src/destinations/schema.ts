import type { BucketKeys, DestinationFormat } from "@longline/core";
import { sql } from "drizzle-orm";
import { boolean, index, integer, json, pgTable, primaryKey, text, uniqueIndex, uuid } from "drizzle-orm/pg-core";
import { counter, moment } from "../columns.ts";
import type { EventDetail } from "../outbox/schema.ts";
import type { UntriedCursor } from "../results/untried.ts";
import type { Sealed } from "../vault.ts";

/** A request to the bucket that was begun, and is not known to have ended. It could still take effect. */
export interface OpenRequest {
  /** The file's name. */
  name: string;
  /** While the destination still has this revision, the request can do no harm. */
  revision: number;
  /** When its signature has run out, in milliseconds by Postgres's clock. */
  untilMs: number;
}

/** Where a job's results go, and how far they have come. Lock the job's row first, if it is needed too. */
export const destinations = pgTable(
  "destinations",
  {
    jobId: uuid().primaryKey(),
    /** A hash of the endpoint and the URL, so that no two jobs share a prefix. */
    prefixKey: uuid().notNull(),
    /** A hash of the endpoint and the bucket, whose jobs share a limit on concurrency. */
    bucketKey: uuid().notNull(),
    /** For one that the operator has set up. Its keys stay in the settings. */
    name: text(),
    url: text().notNull(),
    format: text().$type<DestinationFormat>().notNull(),
    endpoint: text(),
    region: text().notNull(),
    keys: text().$type<Sealed<BucketKeys>>(),

    lease: uuid(),
    /** When its lease or its back-off ends. Null while there is nothing to do. */
    availableAt: moment().defaultNow(),
    /** While its job runs: when to look again whether a part is due. */
    lookAt: moment().notNull().defaultNow(),
    failures: counter(),
    failingSince: moment(),
    error: text(),
    /** When the manifest was written, or it was abandoned. The job's retention counts from here too. */
    finishedAt: moment(),
    isAbandoned: boolean().notNull().default(false),
    /** The job's final event, until the manifest is written. */
    heldEvent: json().$type<EventDetail>(),

    /** The job's `reopenings`, as a courier last saw them. */
    run: counter(),
    nextPart: counter(),
    /** For each kind of part, where the next one starts. */
    planned: json()
      .$type<Record<PartKind, number> & { untriedAfter?: UntriedCursor | undefined }>()
      .notNull()
      .default({ results: 0, unchanged: 0, untried: 0 }),
    /** Rises whenever a file that may have been written is to be changed or removed. */
    revision: counter(),
    /** The revision of the manifest that is, or may be, in the bucket. */
    manifestRevision: integer(),
    /** Every result that was replaced before this sequence has had its part outdated. */
    checkedSequence: counter(),
    openRequests: json().$type<OpenRequest[]>().notNull().default([]),
  },
  (destination) => [
    uniqueIndex("destinations_prefix").on(destination.prefixKey),
    index("destinations_due").on(destination.availableAt).where(sql`available_at is not null`),
  ],
);

/** What a part's range counts: results by position, unchanged ones by -1 - position, untried URLs in their order. */
export type PartKind = "results" | "unchanged" | "untried";

/** A part's range is stored before its file is written, and its number gives the file's name. */
export const destinationParts = pgTable(
  "destination_parts",
  {
    jobId: uuid().notNull(),
    number: integer().notNull(),
    kind: text().$type<PartKind>().notNull(),
    /** From `start` up to, and not including, `stop`. */
    start: integer().notNull(),
    stop: integer().notNull(),
    /** For untried URLs: the last one before its range. */
    after: json().$type<UntriedCursor>(),
    /** Its file lacks no change that the job made before this sequence. */
    sequence: integer().notNull(),
    state: text().$type<"toWrite" | "written" | "toRemove" | "removed">().notNull().default("toWrite"),
    rows: counter(),
    bytes: counter(),
  },
  (part) => [
    primaryKey({ columns: [part.jobId, part.number] }),
    index("destination_parts_pending").on(part.jobId, part.number).where(sql`state in ('toWrite', 'toRemove')`),
  ],
);
