import type { Cookie, Engine, Label } from "@longline/core";
import { sql } from "drizzle-orm";
import { boolean, index, integer, json, pgTable, primaryKey, text, uuid } from "drizzle-orm/pg-core";
import { counter, moment } from "../columns.ts";
import type { Sealed } from "../vault.ts";
import type { BrowserReason, PageRole, PageState, Suspicion } from "./page.ts";
import type { SiteAccess } from "./site-access.ts";

// These tables have no foreign key to `jobs`: it would cost a look-up for every row,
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
    browserReason: text().$type<BrowserReason>(),
    domain: text().notNull(),
    /** A login in it is encrypted. See secrets/logins.ts. */
    url: text().notNull(),
    /** Once a second has been met: the URLs with this key, in order. Those before `url` were dead. */
    spellings: text().array(),
    /** Its URL gave no page, so another spelling of it may still be tried. See commit/spellings.ts. */
    dead: boolean().notNull().default(false),
    /** Where its redirects have led so far. */
    movedTo: text(),
    /** Where it was read, if it has links and that is not `url`. It holds no login. */
    finalUrl: text(),
    /** The key of the page or the sitemap from which it has its depth. */
    linkedFrom: uuid(),
    /** The position of the result that its retry replaces. */
    replaces: integer(),
    suspicion: text().$type<Suspicion>(),
    /** The start of its content's hash, for the pages that name it as canonical. */
    digest: text(),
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

/** How a job gets into each site that has met it with a block or a check. See passes.ts. */
export const passes = pgTable(
  "passes",
  {
    jobId: uuid().notNull(),
    /** A hash of the site's origin and of the way to it. */
    key: uuid().notNull(),
    revision: integer().notNull(),
    tryingPage: uuid(),
    access: text().$type<Sealed<SiteAccess>>().notNull(),
  },
  (pass) => [primaryKey({ columns: [pass.jobId, pass.key] })],
);

/** In the clear only while the first release is connected. */
export type StoredCookies = Sealed<Cookie[]> | Cookie[];

/** The cookies that a crawl's site has set, for its later pages on any worker. */
export const cookieJars = pgTable("cookie_jars", {
  jobId: uuid().primaryKey(),
  cookies: json().$type<StoredCookies>().notNull(),
});
