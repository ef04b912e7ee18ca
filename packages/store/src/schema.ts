import type { CrawlReport, Dialect, Failure, Job, JobKind, JobSpec, JobStatus, SeriesRun } from "@longline/core";
import { sql } from "drizzle-orm";
import { boolean, doublePrecision, index, json, pgTable, primaryKey, text, timestamp, uuid } from "drizzle-orm/pg-core";
import { counter, moment } from "./columns.ts";
import { teams } from "./teams/schema.ts";
import type { TrapState } from "./traps/types.ts";
import type { Sealed } from "./vault.ts";

export type JobSecrets = Pick<JobSpec["scrape"], "headers" | "actions">;

/** A transaction locks this row before it changes the job's pages or results. Only leasing a page does not. */
export const jobs = pgTable(
  "jobs",
  {
    id: uuid().primaryKey(),
    teamId: uuid()
      .notNull()
      .references(() => teams.id),
    kind: text().$type<JobKind>().notNull(),
    dialect: text().$type<Dialect>().notNull(),
    /** The API key that submitted the job. Null for `LONGLINE_API_KEY`. */
    keyId: uuid(),
    spec: json().$type<JobSpec>().notNull(),
    /** The request's headers and actions, encrypted. The spec is stored without them. */
    secrets: text().$type<Sealed<JobSecrets>>(),
    /** The API key for the caller's own model. Ending the job erases it. */
    modelKey: text().$type<Sealed<string>>(),
    parentId: uuid(),
    name: text(),
    metadata: json().$type<Record<string, unknown>>(),
    status: text().$type<JobStatus>().notNull().default("queued"),
    failure: json().$type<Failure>(),
    documents: counter(),
    errors: counter(),
    outcomes: json().$type<Job["outcomes"]>().notNull().default({}),
    /** Every result before this position has an outcome. See results/classify.ts. */
    classifiedBefore: counter(),
    fetchedBytes: doublePrecision().notNull().default(0),
    cacheHits: counter(),
    browserMs: doublePrecision().notNull().default(0),
    creditsUsed: counter(),
    /** Held against its team's budget, and not yet used. */
    creditsReserved: counter(),
    /** A float, because a large batch uses more tokens than an integer column holds. */
    tokensUsed: doublePrecision().notNull().default(0),
    openPages: counter(),
    /** Open pages that still have the result of an earlier run. */
    retryingPages: counter(),
    openCopies: counter(),
    /** Some of its pages have rows in `entries`. */
    hasEntries: boolean().notNull().default(false),
    openSitemaps: counter(),
    /** Pages that have given a result or may yet. It bounds a crawl's frontier and a map. */
    knownPages: counter(),
    knownSitemaps: counter(),
    /** A sitemap has been found, so no further places are guessed. */
    hasSitemap: boolean().notNull().default(false),
    /** The next page's place in the order of discovery. */
    nextOrdinal: counter(),
    /** The next result's place in the order of completion. */
    nextPosition: counter(),
    nextSequence: counter(),
    /** How often it was reopened, by a retry or by more URLs. */
    reopenings: counter(),
    hasHooks: boolean().notNull().default(false),
    /** Where the start URL's redirects ended. Scope follows it. */
    landedUrl: text(),
    /** A map stops following links when its time for that is up, and goes on reading sitemaps. */
    followsLinks: boolean().notNull().default(true),
    /** Only for a crawl with `onlyChanged`. */
    seriesRun: json().$type<SeriesRun>(),
    /** Only for a crawl or a map. */
    report: json().$type<CrawlReport>(),
    trapState: json().$type<TrapState>(),
    /** Set when a caller is waiting for the job. */
    deadlineAt: moment(),
    createdAt: moment().notNull().defaultNow(),
    startedAt: moment(),
    endedAt: moment(),
    /** Null unless the job is paused. Ending the job clears it. */
    pausedAt: moment(),
    /** When it was last retried, resumed or given more URLs. Only a later probe can find a domain dead for it. */
    requeuedAt: moment(),
    /**
     * For a job with zero data retention: when its caller had received all its results. It is erased a little later.
     */
    markedForErasureAt: timestamp("handed_over_at", { withTimezone: true }),
    /** Set when the deletion of an expired job begins. From then on it is not found. */
    purging: boolean().notNull().default(false),
    /**
     * How far upkeep has come with encrypting the job's secrets, or null if none is in the clear. The default marks the
     * jobs that the first release writes. See secrets/seal-jobs.ts.
     */
    sealCursor: text().default(""),
  },
  (job) => [
    index("jobs_running").on(job.teamId, job.createdAt).where(sql`ended_at is null`),
    index("jobs_listed").on(job.teamId, job.createdAt).where(sql`kind in ('batch', 'crawl')`),
    index("jobs_team_ended").on(job.teamId, job.endedAt).where(sql`kind in ('batch', 'crawl')`),
    index("jobs_awaited").on(job.teamId, job.createdAt).where(sql`kind in ('scrape', 'map')`),
    index("jobs_others").on(job.teamId, job.createdAt).where(sql`kind in ('search', 'extract')`),
    index("jobs_parts").on(job.parentId).where(sql`parent_id is not null`),
    index("jobs_handed_over").on(job.markedForErasureAt).where(sql`handed_over_at is not null`),
    index("jobs_unsealed").on(job.id).where(sql`seal_cursor is not null`),
    index("jobs_ended").on(job.endedAt).where(sql`ended_at is not null`),
  ],
);

/** With literals, as in `jobs_listed` and `jobs_team_ended`, so that any plan can use those partial indexes. */
export const IS_BATCH_OR_CRAWL = sql`kind in ('batch', 'crawl')`;

/** Facts about the whole cluster that must outlive Redis. */
export const clusterFacts = pgTable("cluster_facts", {
  name: text().$type<"renderer" | "secret" | "policy" | "sealing" | "id" | "first-release">().primaryKey(),
  value: text().notNull().default(""),
  updatedAt: moment().notNull().defaultNow(),
});

export const idempotencyKeys = pgTable(
  "idempotency_keys",
  {
    teamId: uuid().notNull(),
    /** A hash of the route and the caller's key. */
    key: uuid().notNull(),
    bodyHash: uuid().notNull(),
    jobId: uuid().notNull(),
    createdAt: moment().notNull().defaultNow(),
  },
  (row) => [primaryKey({ columns: [row.teamId, row.key] }), index("idempotency_keys_age").on(row.createdAt)],
);
