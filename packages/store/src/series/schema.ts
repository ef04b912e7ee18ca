import { sql } from "drizzle-orm";
import { boolean, index, integer, json, pgTable, primaryKey, text, uniqueIndex, uuid } from "drizzle-orm/pg-core";
import { bytea, counter, moment } from "../columns.ts";

/** What a conditional request for a page says, and when its 304 can be trusted. */
export interface Validators {
  etag?: string | undefined;
  lastModified?: string | undefined;
  /** A hash of the URL that gave them, and of the options and headers that it was asked with. */
  request: string;
  /** The page's stored links are those of this version, so a crawl can go on from them. */
  coverLinks: boolean;
  /** What a 304 stands for. */
  statusCode: number;
  contentHash: string;
}

/** The runs that `onlyChanged` names. A transaction locks this row, after its job's, before it changes the pages. */
export const series = pgTable(
  "series",
  {
    id: uuid().primaryKey().defaultRandom(),
    teamId: uuid().notNull(),
    /** Null once it is deleted. Upkeep then removes its pages. */
    name: text(),
    /** Its pages that are `isDelivered`. */
    pages: counter(),
    lastRunAt: moment().notNull().defaultNow(),
  },
  (row) => [uniqueIndex("series_names").on(row.teamId, row.name)],
);

/** What a series last gave its team under one URL and id. No column that every run changes is indexed. */
export const seriesPages = pgTable(
  "series_pages",
  {
    seriesId: uuid().notNull(),
    /** A hash that all spellings of the URL share. */
    urlKey: uuid().notNull(),
    /** A hash of the URL's exact spelling, and of the id. */
    key: uuid().notNull(),
    /** A hash of the content and the options. Null when the page has to be delivered, whatever it says. */
    digest: uuid(),
    /** Rises with each result that is not `unchanged`. It shows that another run has come in between. */
    version: counter(),
    /** The team has had its content, and has not been told since that it is gone. */
    isDelivered: boolean().notNull(),
    /** Null when its last answer was 404 or 410. */
    seenAt: moment(),
    failingSince: moment(),
    goneAt: moment(),
    /** The crawl that listed it as gone. */
    goneBy: uuid(),
    /** Hashes of the scopes of the crawls that have reached it. */
    scopes: uuid().array().notNull(),
    /** Those of them that may list it as gone: the last to see it, and any that has missed it since. */
    sureScopes: uuid().array().notNull(),
    /** Only for a page that a crawl has reached. */
    url: text(),
    validators: json().$type<Validators>(),
    /** Where it led when a crawl last read it, as compressed JSON. */
    links: bytea(),
  },
  (page) => [
    primaryKey({ columns: [page.seriesId, page.urlKey, page.key] }),
    index("series_pages_gone").on(page.seriesId, page.key).where(sql`gone_at is not null`),
  ],
);

/** A crawl's failures that may have kept it from pages of its series. A retry that succeeds removes its row. */
export const crawlGaps = pgTable(
  "crawl_gaps",
  { jobId: uuid().notNull(), pageKey: uuid().notNull(), url: text().notNull(), reason: text().notNull() },
  (gap) => [primaryKey({ columns: [gap.jobId, gap.pageKey] })],
);

/** The pages that a crawl found gone. Positions have no gaps, so `skip` is an index look-up. */
export const gonePages = pgTable(
  "gone_pages",
  { jobId: uuid().notNull(), position: integer().notNull(), url: text().notNull() },
  (page) => [primaryKey({ columns: [page.jobId, page.position] })],
);
