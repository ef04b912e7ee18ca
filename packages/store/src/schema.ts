import type {
  Asset,
  Cookie,
  Dialect,
  Engine,
  ErrorCode,
  Failure,
  Job,
  JobKind,
  JobSpec,
  JobStatus,
  Label,
  SeriesRun,
  StoredOutcome,
} from "@longline/core";
import { sql } from "drizzle-orm";
import {
  boolean,
  doublePrecision,
  index,
  integer,
  json,
  pgTable,
  primaryKey,
  text,
  timestamp,
  uniqueIndex,
  uuid,
} from "drizzle-orm/pg-core";
import { bytea, counter, moment } from "./columns.ts";
import type { PageRole, PageState } from "./frontier/page.ts";
import { teams } from "./teams/schema.ts";
import type { Sealed } from "./vault.ts";

export type JobSecrets = Pick<JobSpec["scrape"], "headers">;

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
    /** The request's headers, encrypted. The spec is stored without them. */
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
  },
  (job) => [
    index("jobs_running").on(job.teamId, job.createdAt).where(sql`ended_at is null`),
    index("jobs_listed").on(job.teamId, job.createdAt).where(sql`kind in ('batch', 'crawl')`),
    index("jobs_team_ended").on(job.teamId, job.endedAt).where(sql`kind in ('batch', 'crawl')`),
    index("jobs_awaited").on(job.teamId, job.createdAt).where(sql`kind in ('scrape', 'map')`),
    index("jobs_others").on(job.teamId, job.createdAt).where(sql`kind in ('search', 'extract')`),
    index("jobs_parts").on(job.parentId).where(sql`parent_id is not null`),
    index("jobs_handed_over").on(job.markedForErasureAt).where(sql`handed_over_at is not null`),
    index("jobs_ended").on(job.endedAt).where(sql`ended_at is not null`),
  ],
);

/** With literals, as in `jobs_listed` and `jobs_team_ended`, so that any plan can use those partial indexes. */
export const IS_BATCH_OR_CRAWL = sql`kind in ('batch', 'crawl')`;

// The tables below have no foreign key to `jobs`: it would cost a look-up for every row,
// and upkeep deletes them in small steps before their job.

/** The frontier. No lease column is indexed, so taking and renewing a lease touch no index. */
export const pages = pgTable(
  "pages",
  {
    jobId: uuid().notNull(),
    /** A hash of the page's identity, as a URL can be longer than an index entry. */
    key: uuid().notNull(),
    ordinal: integer().notNull(),
    depth: integer().notNull(),
    /** Counts leases. A commit must name the latest. */
    attempt: counter(),
    failures: counter(),
    crashes: counter(),
    redirects: counter(),
    /** When a lease expires or a back-off ends. */
    availableAt: moment().notNull().defaultNow(),
    leased: boolean().notNull().default(false),
    /** The site blocked it, so it now goes through the stealth proxies. */
    escalated: boolean().notNull().default(false),
    /** It has taken so long that its crawl goes deeper without it. */
    stuck: boolean().notNull().default(false),
    state: text().$type<PageState>().notNull(),
    role: text().$type<PageRole>().notNull(),
    engine: text().$type<Engine>().notNull().default("http"),
    domain: text().notNull(),
    url: text().notNull(),
    /** Where its redirects have led so far. */
    movedTo: text(),
    /** The position of the result that its retry replaces. */
    replaces: integer(),
    title: text(),
    description: text(),
  },
  (page) => [
    primaryKey({ columns: [page.jobId, page.key] }),
    index("pages_open_by_engine")
      .on(page.jobId, page.engine, page.domain, page.depth, page.ordinal)
      .where(sql`state = 'open'`),
    index("pages_held").on(page.jobId, page.depth, page.ordinal).where(sql`state = 'held'`),
  ],
);

/** A literal, as in `pages_open_by_engine`: a prepared statement's plan cannot use a partial index for a parameter. */
export const IS_OPEN = sql`${pages.state} = 'open'`;

/** The ids under which a batch's page was sent. Each gets a result. A page with no row here gets one, with no label. */
export const entries = pgTable(
  "entries",
  {
    jobId: uuid().notNull(),
    pageKey: uuid().notNull(),
    /** A hash of the id, or of the metadata if there is no id. */
    key: uuid().notNull(),
    label: json().$type<Label>(),
  },
  (entry) => [primaryKey({ columns: [entry.jobId, entry.pageKey, entry.key] })],
);

/** Only the previous release's processes use this table, during a rolling upgrade. Its rows expire with their jobs. */
export const lanes = pgTable(
  "lanes",
  {
    jobId: uuid().notNull(),
    domain: text().notNull(),
    engine: text().$type<Engine>().notNull(),
    tier: text(),
    readyAt: moment().notNull().defaultNow(),
  },
  (lane) => [
    primaryKey({ columns: [lane.jobId, lane.domain, lane.engine] }),
    index("lanes_active").on(lane.jobId, lane.domain, lane.engine).where(sql`tier is not null`),
    index("lanes_waiting").on(lane.jobId, lane.readyAt).where(sql`tier is null`),
  ],
);

/** What became of each page, or of each of its entries. Both orders are gapless, so `skip` is an index look-up. */
export const results = pgTable(
  "results",
  {
    jobId: uuid().notNull(),
    /** Its place among the job's documents and errors. An unchanged page's is negative. */
    position: integer().notNull(),
    /** Its place among the job's documents. Null if it has none. */
    documentPosition: integer(),
    /** Rises each time that one of the job's results is stored or replaced. */
    sequence: counter(),
    statusCode: integer(),
    id: uuid().notNull(),
    pageKey: uuid().notNull(),
    createdAt: moment().notNull().defaultNow(),
    /** The size of the document's JSON, before compression. */
    bytes: integer(),
    url: text().notNull(),
    errorCode: text().$type<ErrorCode>(),
    errorMessage: text(),
    /** The whole document, compressed. With a `bodyId`, only the plain JSON that is not in that body. */
    document: bytea(),
    bodyId: uuid(),
    /** Null if a release without outcomes stored it. */
    outcome: text().$type<StoredOutcome>(),
    entryKey: uuid(),
    /** For a page's further entries: the position of the result that holds the document. */
    copyOf: integer(),
    /** Only for an unchanged page. */
    contentHash: text(),
  },
  (result) => [
    primaryKey({ columns: [result.jobId, result.position] }),
    uniqueIndex("results_documents")
      .on(result.jobId, result.documentPosition)
      .where(sql`document_position is not null`),
    index("results_sequence").on(result.jobId, result.sequence),
    index("results_errors").on(result.jobId, result.position).where(sql`error_code is not null`),
    index("results_not_ok").on(result.jobId, result.sequence, result.outcome).where(sql`outcome <> 'ok'`),
    index("results_of_entries").on(result.jobId, result.pageKey).where(sql`entry_key is not null`),
  ],
);

/** Each job reads a site's robots.txt once, whichever workers serve it. */
export const robotsFiles = pgTable(
  "robots_files",
  {
    jobId: uuid().notNull(),
    origin: text().notNull(),
    body: text().notNull(),
    fetchedAt: moment().notNull().defaultNow(),
  },
  (file) => [primaryKey({ columns: [file.jobId, file.origin] })],
);

/** The cookies that a crawl's site has set, for its later pages on any worker. */
export const cookieJars = pgTable("cookie_jars", {
  jobId: uuid().primaryKey(),
  cookies: json().$type<Cookie[]>().notNull(),
});

/** Screenshots and PDFs. */
export const assets = pgTable(
  "assets",
  {
    id: uuid().primaryKey(),
    jobId: uuid().notNull(),
    contentType: text().$type<Asset["contentType"]>().notNull(),
    data: bytea().notNull(),
  },
  (asset) => [index("assets_job").on(asset.jobId)],
);

/** Facts about the whole cluster that must outlive Redis. */
export const clusterFacts = pgTable("cluster_facts", {
  name: text().$type<"renderer" | "secret" | "policy">().primaryKey(),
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
