import type { ServerMetadata } from "@longline/core";
import { integer, json, pgTable, primaryKey, uuid } from "drizzle-orm/pg-core";
import { bytea, moment } from "../columns.ts";
import type { PageTags } from "../traps/types.ts";

/** What a result needs besides its body, and what revalidating it takes. */
export interface CachedFacts extends Pick<ServerMetadata, "statusCode" | "contentType" | "renderedWith" | "quality"> {
  proxyUsed: ServerMetadata["proxyUsed"];
  warnings: string[];
  /** Entries that an earlier release wrote lack it. */
  contentHash?: string | undefined;
  /** Entries that an earlier release wrote lack these too. */
  tags?: PageTags;
  /** Where redirects ended, if there were any. */
  movedTo?: string;
  /** The URLs of the frames whose content it holds. */
  frames?: string[];
  /** What its HTML said of scripts that were not run. Null if nothing. An earlier release's entries lack it. */
  scripts?: { signs: string[]; template: number; isShort: boolean; isSimple: boolean } | null;
  etag?: string;
  lastModified?: string;
}

/** A document's content, stored once for all the results and cache entries that have it. */
export const bodies = pgTable("bodies", {
  /** A hash of its team and its content. */
  id: uuid().primaryKey(),
  /** How many results and cache entries refer to it. */
  holders: integer().notNull(),
  /** Its size before compression. */
  bytes: integer().notNull(),
  data: bytea().notNull(),
});

/** No time is indexed, so a hit rewrites no index. Eviction scans the table instead. */
export const cacheEntries = pgTable(
  "cache_entries",
  {
    /** A hash of the team and the URL. */
    urlKey: uuid().notNull(),
    /** A hash of the options that change the result. */
    variant: uuid().notNull(),
    teamId: uuid().notNull(),
    bodyId: uuid().notNull(),
    /** The body that the last write replaced. Postgres before 18 cannot return it any other way. */
    replacedBodyId: uuid(),
    fetchedAt: moment().notNull(),
    usedAt: moment().notNull().defaultNow(),
    /** What it counts against the size limit. */
    storedBytes: integer().notNull(),
    hits: integer().notNull(),
    facts: json().$type<CachedFacts>().notNull(),
    /** The page's links, compressed, if a crawl has read them. */
    links: bytea(),
  },
  (entry) => [primaryKey({ columns: [entry.urlKey, entry.variant] })],
);
